/* What the engine asks about a list of preconditions. The files of types/ read their elements. */
#ifndef RUNNER_STEPS_GIVEN_H
#define RUNNER_STEPS_GIVEN_H

#include "runner/sample/access.h"
#include "runner/sample/card_demand.h"
#include "runner/steps/step.h"

/* The arguments of <open>. */
struct opening {
	enum access access; /* ACCESS_ANY leaves it to the pass */
	bool allows_can;
	bool stays_in_master_file;
};

/* These two are NULL without such a precondition. */
const struct opening *given_opening(const struct step_list *given);
const struct gap *given_gap(const struct step_list *given);

/* All DEMAND_NOTHING without <card>. */
struct card_demand given_card_demand(const struct step_list *given);

/* The certificate that the first trust point must come from, or NULL. */
const char *given_primary(const struct step_list *given);

/*
 * A copy that demands another `primary`, or none for NULL. With `must_read` it reads the trust
 * points even if `given` does not. It borrows from `given`, and the caller frees `each` alone.
 */
struct step_list given_with_primary(const struct step_list *given, const char *primary,
				    bool must_read);

#endif
