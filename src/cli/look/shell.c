/* shell: send single commands and steps to a sample. */
#include "cli/cli.h"

const struct subcommand shell_commands[] = {
	{ 0 },
};
