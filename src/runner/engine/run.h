/*
 * A run: the planned cases, one after the other, on one sample. It takes one execution, and one
 * more each time that it is resumed.
 */
#ifndef RUNNER_ENGINE_RUN_H
#define RUNNER_ENGINE_RUN_H

#include "link/replay.h"
#include "runner/engine/date_probe.h"
#include "runner/sample/sample.h"
#include "runner/suite/selection.h"

struct case_state;

struct run {
	const struct catalogue *catalogue;
	const struct decision *decisions;
	struct results results;
	json_t *repeats; /* of the executions before; NULL while none has kept a list */
	json_t *checks;  /* those before the latest execution */
	struct buffer files[FILE_COUNT]; /* as last read; `at` is NULL for one that was not */
	struct buffer atr;
	struct label chip; /* its fingerprint, once it has been opened */

	struct case_state *states; /* by entry */
	unsigned executions;
	bool ignored_checks;
	bool has_left_out_repeats;
	struct features undeclared; /* what the sample has and its statement denies */
	struct date_finding date;
	bool has_changed_chip;
	struct label esign_pins; /* a fingerprint of those that the latest execution was given */
	size_t open_from;        /* cases before this entry can no longer be repeated */
};

struct run_observer {
	/* Called once the checks are done, and as each case gets its verdict. */
	void (*checked)(void *self, const json_t *checks);
	void (*case_done)(void *self, const struct results *results,
			  const struct decision *decision);

	/* Asked between cases. */
	bool (*interrupted)(void *self);
	void *self;
};

struct run_options {
	struct sample *sample;
	bool through_reader;
	bool ignores_checks;
	bool retries_password; /* these two for a signature card */
	bool resets_card;
	const char *ledger_dir;              /* of ledgers, or NULL to keep none */
	const struct run_observer *observer; /* exactly one of these two is set */
	const struct replay *replay;
	const struct results *stored; /* for a replay: the folder's results, or NULL */
};

void run_init(struct run *run, const struct catalogue *catalogue, const struct decision *decisions);
void run_free(struct run *run);

/*
 * Gives every case of the catalogue a verdict, whatever happens to the reader. Those that an
 * earlier execution has settled keep theirs.
 */
void run_execute(struct run *run, const struct run_options *options);

/* False for an entry that has its verdict, or has begun to change the chip. */
bool run_may_decide_anew(const struct run *run, size_t index);

/* True if another execution would have a case to run. */
bool run_has_work(const struct run *run);

/* The last events of a case and of an execution. run_end() also keeps what the sample has shown. */
void run_trace_verdict(struct trace *trace, const struct case_result *result);
void run_end(struct run *run, const struct sample *sample);

#endif
