/* The lists of commands, and what to say about words that name none. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/arguments.h"

/* The manual page and the completion read this: a command's line starts with two spaces. */
void help_print_overview(FILE *out);

/*
 * For one word or two that are no command; `second` may be NULL. If the first begins some, such as
 * "certs", those are listed: as an answer with `is_asked_for`, and otherwise as a correction.
 */
enum exit_status help_explain(const char *first, const char *second, bool is_asked_for);

#endif
