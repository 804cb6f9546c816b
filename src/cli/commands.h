/* Every subcommand of this build, grouped by the job that it serves. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/arguments.h"

/* NULL beyond the last. The commands of a group follow each other. */
const struct subcommand *command_at(size_t index);

/* The title of that command's group. */
const char *command_group_at(size_t index);

/* What configure has left out. */
struct absent_part {
	const char *word; /* the first of its commands' names */
	const char *what;
	const char *needs;
};

/* The last one has no word. */
extern const struct absent_part absent_parts[];

#endif
