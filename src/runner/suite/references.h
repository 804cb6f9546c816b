/* Finds the cases, procedures and controls that a case names. */
#ifndef RUNNER_SUITE_REFERENCES_H
#define RUNNER_SUITE_REFERENCES_H

#include "runner/suite/catalogue.h"

/* They must be in the catalogue by now. */
bool references_resolve(const struct catalogue *catalogue, struct command_case *test,
			struct error *error);

#endif
