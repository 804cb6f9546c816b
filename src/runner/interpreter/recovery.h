/* What a sample needs after a glitch, before its work is done again. */
#ifndef RUNNER_INTERPRETER_RECOVERY_H
#define RUNNER_INTERPRETER_RECOVERY_H

#include "runner/sample/sample.h"

/* What the sample remembers of its tries, at the start of some work. */
struct sample_memory {
	struct attempt reading[FILE_COUNT];
	struct attempt survey;
	struct attempt opening[ACCESS_COUNT];
	struct attempt chip_authentication;
};

/* Also starts a new watch for irregular answers. The caller frees the result. */
struct sample_memory *recovery_begin(struct sample *sample);

/*
 * For work that has just failed, with the cause in the terminal. True if a glitch may be the cause:
 * the sample has then forgotten the failure, and the work is to be done again.
 */
bool recovery_after_failure(struct sample *sample, const struct sample_memory *memory);

/* Also forgets the files that were read since, but for those of the survey. */
void recovery_forget_files(struct sample *sample, const struct sample_memory *memory);

/* If the card has been away, sees that it is the same one. If not, the link is halted. */
bool sample_confirm_identity(struct sample *sample);

#endif
