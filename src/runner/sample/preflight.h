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

struct plans;

/* The outcome of one of the commands that preflight_try() sends. */
struct trial {
	const char *name;
	enum check_outcome outcome;
	struct error reason;
};

enum {
	TRIAL_LIMIT = 8
};

struct preflight {
	/* What the run is about to do. */
	const struct plans *plans; /* may be NULL */
	size_t longest_certificate;
	bool has_command_cases;
	bool authenticates_actively;
	bool through_reader;
	bool only_notes;                       /* no check stops it or holds a case back */
	bool knows_trust_point;                /* it has changed the chip itself */
	bool sends_certificates;               /* which need extended length, as a rule */
	const struct set_certificate *primary; /* the trust point that it starts from, or NULL */

	struct trial trials[TRIAL_LIMIT];
	size_t trial_count;

	struct link *link;
	json_t *checks;             /* gets the name, outcome and reason of each */
	struct features undeclared; /* what the sample has and its statement denies */
	struct error stop;          /* the first cause that stops the run */
};

/* Notes what a case that is due will ask of the reader. `set` may be NULL. */
void preflight_expect(struct preflight *preflight, const struct certset *set,
		      const struct command_case *test);

/* The commands that depend on the run or on the statement's details. They change nothing. */
void preflight_try(struct preflight *preflight, struct sample *sample, struct inventory *inventory);

/* Sends nothing. */
void preflight_judge(struct preflight *preflight, const struct sample *sample,
		     const struct inventory *inventory);

/* Records a check in `checks` and in the trace. */
void preflight_note(struct preflight *preflight, const char *name, enum check_outcome outcome,
		    const char *format, ...) PRINTF_LIKE(4);

#endif
