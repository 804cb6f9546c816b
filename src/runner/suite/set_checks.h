/* What suites must hold beyond their schema, once the certificate set is known. */
#ifndef RUNNER_SUITE_SET_CHECKS_H
#define RUNNER_SUITE_SET_CHECKS_H

#include "certset/certset.h"
#include "runner/suite/catalogue.h"

/*
 * Every certificate and key must be one of the set's, and only a case that is marked irreversible
 * may expect the chip to take a certificate that changes it. `set` may be NULL.
 */
bool catalogue_check_against_set(const struct catalogue *catalogue, const struct certset *set,
				 struct error *error);

#endif
