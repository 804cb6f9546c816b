/* Runs one typed step or precondition in the shell's session. */
#ifndef RUNNER_SHELL_STEPS_H
#define RUNNER_SHELL_STEPS_H

#include "runner/shell/shell.h"

/* Anything but SHELL_DONE comes with an error. */
enum shell_outcome shell_run_step(struct shell *shell, const char *line, bool is_plain,
				  struct error *error);

/* After a function of the terminal or the sample has failed. */
enum shell_outcome shell_failure(const struct shell *shell, struct error *error);

#endif
