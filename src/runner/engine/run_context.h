/* An execution in progress, for the run and for the checks that come before its cases. */
#ifndef RUNNER_ENGINE_RUN_CONTEXT_H
#define RUNNER_ENGINE_RUN_CONTEXT_H

#include "runner/engine/run.h"
#include "runner/ledger/ledger_guard.h"

struct run_context {
	struct run *run;
	const struct run_options *options;
	struct sample *sample;
	struct link *link;
	struct ledger_guard guard;
	struct results earlier; /* of the execution before */
	double start;
	const char *to_repeat; /* the first case that a second try could bring to a verdict */
};

/* run.c. True if this execution is to run the catalogue's entry. */
bool run_is_due(const struct run *run, size_t index);

/* run_checks.c. Takes the sample into custody, and halts the link if the run must not go on. */
void run_check_sample(struct run_context *context);

#endif
