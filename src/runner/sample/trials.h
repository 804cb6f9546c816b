/* What the parts of preflight_try() share. */
#ifndef RUNNER_SAMPLE_TRIALS_H
#define RUNNER_SAMPLE_TRIALS_H

#include "runner/sample/preflight.h"

struct trials {
	struct preflight *preflight;
	struct sample *sample;
	struct terminal *terminal;
	struct inventory *inventory;
};

void trials_note(const struct trials *trials, const char *name, enum check_outcome outcome,
		 const char *format, ...) PRINTF_LIKE(4);

/*
 * The files that only a plan with a profile for them compares, since statements that were written
 * for other plans do not name them. FEATURE_NONE for any other file, or without such a plan.
 */
enum feature preflight_plan_feature(const struct preflight *preflight, enum lds_file file);

/* Whether the reader and the sample carry the longest command and answer of the run. */
void trials_try_lengths(const struct trials *trials);

/* What the statement declares beyond the inventory. */
void trials_try_declarations(const struct trials *trials);

#endif
