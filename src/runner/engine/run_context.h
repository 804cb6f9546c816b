/* An execution in progress, for the run and for the driver of the sample's application. */
#ifndef RUNNER_ENGINE_RUN_CONTEXT_H
#define RUNNER_ENGINE_RUN_CONTEXT_H

#include "runner/engine/run.h"
#include "runner/ledger/ledger_guard.h"

struct case_state {
	bool is_settled;
	bool is_unsafe; /* an earlier engine has begun it, and the replay could not tell how far */
	char *skipped_after; /* the reason of an inconclusive try, if the case was left out since */
	struct progress *progress; /* of an irreversible case, once it has been tried */
};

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

/* Of an entry. It is made when it is first asked for. */
struct progress *run_progress(struct run *run, size_t index);

/* Halts the link unless `found` is the fingerprint that the run knows. `mark` is its source. */
bool run_is_same_chip(struct run_context *context, struct label found, bool is_telling,
		      const char *mark);

/* True, with a verdict in `result`, if what has happened so far stands in the case's way. */
bool run_holds_back(struct run_context *context, const struct entry *entry,
		    struct case_result *result);

#endif
