/* The shell's own commands, which are short for steps or do what no step does. */
#ifndef RUNNER_SHELL_COMMANDS_H
#define RUNNER_SHELL_COMMANDS_H

#include "runner/shell/shell.h"

struct shell_command {
	const char *name;
	const char *operands; /* for the help */
	const char *help;
	enum shell_outcome (*run)(struct shell *shell, const char *rest, struct error *error);
};

/* The last has no name. */
extern const struct shell_command own_commands[];

/* Any line that is whole. Anything but SHELL_DONE comes with an error. */
enum shell_outcome command_carry_out(struct shell *shell, const char *line, struct error *error);

#endif
