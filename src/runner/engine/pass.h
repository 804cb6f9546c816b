/* A pass in progress, for the interpreter and for what watches over its changes to the chip. */
#ifndef RUNNER_ENGINE_PASS_H
#define RUNNER_ENGINE_PASS_H

#include "runner/engine/interpreter.h"
#include "runner/engine/progress.h"

/* A case that runs inside another. */
struct inner_case {
	const char *id; /* NULL while there is none */
	unsigned step;
	unsigned outer_step;
};

struct walk {
	const struct command_case *test;
	const struct watch *watch; /* NULL for procedures and controls */
	struct execution execution;
	struct terminal *terminal;
	struct pass_result *pass;
	struct trace_place place;
	struct step_cursor cursor;
	struct inner_case inner;
	enum pin_state pin_at_start; /* of the innermost case */
	bool takes_up;               /* an earlier execution has begun the case */
	bool skips_rest;
};

/* walk.c */
void walk_move_to(struct walk *walk, unsigned step);
void walk_record(struct walk *walk, enum verdict verdict, const char *action, const char *expected,
		 const char *observed);
void walk_establish(struct walk *walk, const struct preconditions *given);
void walk_step(struct walk *walk, const struct step *step);
void walk_free(struct walk *walk);

/* step_esign.c, for the kinds after STEP_RUN_CASE. */
void walk_esign_step(struct walk *walk, const struct step *step);

/* nested.c. The second leaves the cause of a failure in the terminal. */
void walk_run_case(struct walk *walk, const struct step *step);
bool walk_require_case(struct walk *walk, const struct command_case *inner);

/* watch.c. These two go around each step's command. */
void watch_before(struct walk *walk, const struct step *step);
void watch_after(struct walk *walk, const struct step *step, bool answered);

/*
 * Opens a session for a case that was begun, and sets `standstill.passed` to the step with which it
 * goes on. False, with the cause in the pass, if nothing new was learnt.
 */
bool watch_take_up(struct walk *walk);

#endif
