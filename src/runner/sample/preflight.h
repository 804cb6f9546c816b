/*
 * The checks before a run. They stop it only for a cause that would make its verdicts meaningless:
 * what is wrong with the sample itself is left to the cases.
 */
#ifndef RUNNER_SAMPLE_PREFLIGHT_H
#define RUNNER_SAMPLE_PREFLIGHT_H

#include "runner/sample/inventory.h"

/* In the trace, where every exchange has a case. */
#define CHECKS_ID "checks"

enum check_outcome {
	CHECK_OK,
	CHECK_NOTICE, /* what the run will use up */
	CHECK_UNDECIDED,
	CHECK_DIFFERS,
	CHECK_STOPS,
};

struct preflight {
	/* What the run is about to do. */
	bool through_reader;
	bool only_notes;                       /* no check stops it or holds a case back */
	bool knows_trust_point;                /* it has changed the chip itself */
	bool sends_certificates;               /* which need extended length, as a rule */
	const struct set_certificate *primary; /* the trust point that it starts from, or NULL */

	struct link *link;
	json_t *checks;             /* gets the name, outcome and reason of each */
	struct features undeclared; /* what the sample has and its statement denies */
	struct error stop;          /* the first cause that stops the run */
};

void preflight_judge(struct preflight *preflight, const struct sample *sample,
		     const struct inventory *inventory);

/* Records a check in `checks` and in the trace. */
void preflight_note(struct preflight *preflight, const char *name, enum check_outcome outcome,
		    const char *format, ...) PRINTF_LIKE(4);

#endif
