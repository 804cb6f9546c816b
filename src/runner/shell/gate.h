/*
 * Lets a typed step change the chip only if the user has allowed that, and only on the ledger's
 * record. A suite is trusted to mark its cases; here the bytes of each command decide as well.
 */
#ifndef RUNNER_SHELL_GATE_H
#define RUNNER_SHELL_GATE_H

#include "runner/ledger/ledger_guard.h"
#include "runner/steps/step_type.h"
#include "runner/suite/catalogue.h"

/* Starts zero-initialised. */
struct gate {
	/* The caller sets these, and in `guard` the folder of ledgers and the run. */
	bool is_allowed; /* by --irreversible */
	bool retries_password;
	struct ledger_guard guard;

	bool knows_ledger;   /* or needs none */
	bool has_refused;    /* the latest step; the cause is in the terminal */
	struct buffer chain; /* the data of a chained command so far */
	size_t chain_end;    /* the count of APDUs after its latest link */
};

/* A step type whose commands pass the gate. */
struct gated_type {
	struct step_type type; /* first, so that a step leads to its gate */
	struct gate *gate;
};

void gate_init(struct gate *gate, struct sample *sample);

/* After the sample's survey. It may send commands that change nothing. */
void gate_open_ledger(struct gate *gate, const struct catalogue *catalogue, const char *case_id);
void gate_free(struct gate *gate);

/* By the effects that the types of its steps and preconditions declare. */
bool gate_admits(const struct gate *gate, const struct command_case *test, struct error *error);

struct gated_type gate_wrap(struct gate *gate, const struct step_type *type);

#endif
