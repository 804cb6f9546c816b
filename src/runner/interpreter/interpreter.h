/* Runs command cases on a sample. */
#ifndef RUNNER_INTERPRETER_INTERPRETER_H
#define RUNNER_INTERPRETER_INTERPRETER_H

#include "runner/sample/sample.h"

/* What a case means for the rest of the run. */
struct case_effects {
	bool sent_late_certificate; /* one that could have moved the date */
	bool worth_repeating;       /* a file of the set or the reader kept it from a verdict */
	bool is_abandoned; /* at a doubt, on a signature card; the caller starts it again */
};

/*
 * Runs each pass from a power cycle and gives the case its verdict. `case_id` is the case that the
 * trace files it under.
 */
struct case_effects interpret_case(struct sample *sample, const struct command_case *test,
				   const char *case_id, struct case_result *result);

struct ledger_guard;
struct progress;

/*
 * The same for a case of a run, which changes the chip on the record and never twice. An
 * irreversible one has `progress`, and is taken up where an earlier execution left it. `guard` is
 * NULL for a signature card, whose steps keep the ledger themselves.
 */
struct case_effects interpret_on_record(struct sample *sample, const struct command_case *test,
					struct ledger_guard *guard, struct progress *progress,
					struct case_result *result);

/* Turns what the terminal got past while it prepared a case into a finding of that case. */
void report_remark(struct terminal *terminal, struct case_result *result);

#endif
