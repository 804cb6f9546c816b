/* One pass through a command case: its state, and what step types can do with it. */
#ifndef RUNNER_INTERPRETER_PASS_H
#define RUNNER_INTERPRETER_PASS_H

#include "runner/interpreter/progress.h"
#include "runner/sample/sample.h"
#include "runner/steps/step_type.h"

/* A case that runs inside another. */
struct inner_case {
	const char *id; /* NULL while there is none */
	unsigned step;
	unsigned outer_step;
};

/* What some step types keep between their steps. One static instance names each kind. */
struct state_kind {
	size_t size;
	void (*release)(void *state); /* may be NULL; the memory is wiped afterwards */
};

/* Whether the answers so far are the chip's. */
struct pass_doubts {
	size_t apdus_before_step;
	bool has_session;       /* the latest step's answer had a valid MAC */
	bool has_plain_refusal; /* in this session; a loss of power would explain it too */
	bool is_confirmed;      /* the latest answer was in doubt, and has come again */
	const char *untested;   /* what a break has kept the case from showing, or NULL */
	bool is_abandoned;      /* the pass has stopped at a doubt, to be repeated */
};

struct pass_context {
	const struct command_case *test;
	const struct variant *variant;
	struct sample *sample;
	struct terminal *terminal;
	struct pass_result *result;

	/* Where it stands. */
	struct trace_place place;
	struct step_cursor cursor;
	const struct step *step;
	struct inner_case inner;
	struct pass_doubts doubts;
	bool skips_rest;

	/* For a case of a run. `guard` is NULL for procedures, controls and signature cards. */
	struct ledger_guard *guard;
	const struct progress *resumed; /* if an earlier execution has begun the case */

	/* What steps have learnt. */
	struct step_memory memory;
	struct sm_channel other_keys; /* the old or the new ones, whichever are not in use */
	enum session_keys keys_in_use;
	enum pin_state pin_at_start; /* of the innermost case */
	bool sent_late_certificate;
	struct session_state *states;
	size_t state_count;
};

void pass_free(struct pass_context *pass);

/* Zero-filled when it is first asked for, and again after each power cycle. */
void *pass_state(struct pass_context *pass, const struct state_kind *kind)
	__attribute__((returns_nonnull));

/* The trace files what follows under this step. */
void pass_move_to(struct pass_context *pass, unsigned step);

/* The verdict on the present step, for the results and the trace. */
void pass_record(struct pass_context *pass, enum verdict verdict, const char *action,
		 const char *expected, const char *observed);

/* A power cycle and the preconditions. If one fails, the pass is inconclusive. */
void pass_establish(struct pass_context *pass, const struct step_list *given);

void pass_run_step(struct pass_context *pass, const struct step *step);

/* True until a step has failed or was inconclusive. */
bool pass_goes_on(const struct pass_context *pass);

/* The holder's name in a certificate of the set. */
struct view pass_holder(const struct pass_context *pass, const char *certificate);

#endif
