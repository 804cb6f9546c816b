/*
 * How far an irreversible case has come, so that a later execution can take it up without changing
 * the chip twice. It is never stored: playing the trace back restores it.
 */
#ifndef RUNNER_INTERPRETER_PROGRESS_H
#define RUNNER_INTERPRETER_PROGRESS_H

#include "runner/sample/card.h"
#include "runner/suite/suite.h"

/* What later steps of a case may name. Starts zero-initialised. */
struct step_memory {
	struct buffer cvca;                       /* EF.CVCA as the preconditions last read it */
	struct buffer by_step[STEP_NUMBER_LIMIT]; /* such as a key's name, or a challenge */
};

/* Of a step that `from` has nothing for, `to` keeps what it has. */
void step_memory_copy(const struct step_memory *from, struct step_memory *to);
void step_memory_free(struct step_memory *memory);

/* Starts zero-initialised. */
struct progress {
	bool is_begun; /* a command that changes the chip has been sent */
	bool is_stuck; /* there is no safe way to go on */

	const struct step_list *given; /* of the session in which to go on */
	const char *primary;           /* the certificate of the trust point by now, or NULL */
	size_t restart;                /* the index of the step with which to go on */
	bool is_mid_session;
	size_t reached;                /* the steps before this index have passed once */
	const struct step *unanswered; /* changes the chip, and got no clear answer; or NULL */

	struct label answer; /* the one in doubt */
	bool is_after_doubt; /* the break was a doubt about an answer, not the end of an execution
			      */

	enum pin_state pin; /* that a signature card had at the break */

	struct case_result kept; /* the controls before the case, and its one pass */
	struct step_memory memory;
};

/* Where a pass has ended. */
struct step_cursor {
	size_t passed;  /* the number of steps, resets included */
	bool next_sent; /* the command of the step after those went out */
};

struct pass_context;

void progress_note(struct progress *progress, const struct pass_context *pass,
		   const struct case_result *result);

/* For a reversible case: only if its last step has sent a link certificate that must be refused. */
void progress_note_refused_link(struct progress *progress, const struct pass_context *pass);

/* Keeps the controls and the steps of the last pass of `result`. */
void progress_keep(struct progress *progress, const struct pass_context *pass,
		   const struct case_result *result);

/*
 * These give a new result the controls, and a new pass the results of steps `from` to before `to`.
 */
void progress_restore_controls(const struct progress *progress, struct case_result *result);
void progress_restore_steps(const struct progress *progress, const struct command_case *test,
			    size_t from, size_t to, struct pass_result *pass);

/* Takes NULL. */
void progress_free(struct progress *progress);

#endif
