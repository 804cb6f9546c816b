/* What a laboratory's own suites must hold beyond their schema. */
#ifndef RUNNER_SUITE_OWN_CASES_H
#define RUNNER_SUITE_OWN_CASES_H

#include "certset/certset.h"
#include "runner/suite/catalogue.h"

/*
 * Every certificate and key must be one of the set's, and only a case that is marked irreversible
 * may expect the chip to take a certificate that changes it. `set` may be NULL.
 */
bool own_cases_check(const struct catalogue *catalogue, const struct certset *set,
		     struct error *error);

#endif
