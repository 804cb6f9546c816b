/* What the parts of preflight_try() share. */
#ifndef RUNNER_SAMPLE_TRIALS_H
#define RUNNER_SAMPLE_TRIALS_H

#include "runner/sample/preflight.h"

struct trials {
	struct preflight *preflight;
	struct sample *sample;
	struct terminal *terminal;
	const struct inventory *inventory;
};

/* Keeps the session that is open, if its last answer was sound, or else opens one. */
bool trials_have_session(const struct trials *trials);

void trials_note(const struct trials *trials, const char *name, enum check_outcome outcome,
		 const char *format, ...) PRINTF_LIKE(4);

/* True if a plan of the run has a profile of that name. */
bool preflight_plans_ask_for(const struct preflight *preflight, enum feature feature);

/* Whether the reader and the sample carry the longest command and answer of the run. */
void trials_try_lengths(const struct trials *trials);

/* What the statement declares beyond the inventory. */
void trials_try_declarations(const struct trials *trials);

#endif
