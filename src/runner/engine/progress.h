/*
 * How far an irreversible case has come, so that a later execution can take it up without changing
 * the chip twice. It is never stored: playing the trace back restores it.
 */
#ifndef RUNNER_ENGINE_PROGRESS_H
#define RUNNER_ENGINE_PROGRESS_H

#include "runner/engine/execution.h"

enum step_effect {
	STEP_CHANGES_NOTHING,
	STEP_SETS_DATE, /* a second time, that changes nothing more */
	STEP_ADDS_TRUST_POINT,
	STEP_MAY_CHANGE_ANYTHING,
};

/* If the chip takes the step's command. `set` may be NULL. */
enum step_effect step_effect(const struct certset *set, const struct step *step);
bool step_allows_success(const struct step *step);

/* Starts zero-initialised. */
struct progress {
	bool is_begun; /* a command that changes the chip has been sent */
	bool is_stuck; /* there is no safe way to go on */

	const struct preconditions *given; /* of the session in which to go on */
	const char *primary;               /* the certificate of the trust point by now, or NULL */
	size_t restart;                    /* the index of the step with which to go on */
	bool is_mid_session;
	size_t reached;                /* the steps before this index have passed once */
	const struct step *unanswered; /* sent a link certificate, and got no answer; or NULL */

	struct case_result kept; /* the controls before the case, and its one pass */
	struct buffer cvca;
	struct buffer remembered[STEP_NUMBER_LIMIT];
};

/* Where a pass has ended. */
struct step_cursor {
	size_t passed;  /* the number of steps, resets included */
	bool next_sent; /* the command of the step after those went out */
};

void progress_note(struct progress *progress, const struct command_case *test,
		   struct step_cursor cursor, const struct execution *execution,
		   const struct case_result *result);

/* These give a new result the controls, and a new pass the results of steps `from` to before `to`.
 */
void progress_restore_controls(const struct progress *progress, struct case_result *result);
void progress_restore_steps(const struct progress *progress, const struct command_case *test,
			    size_t from, size_t to, struct pass_result *pass);
void progress_restore_memory(const struct progress *progress, struct execution *execution);

/* Takes NULL. */
void progress_free(struct progress *progress);

#endif
