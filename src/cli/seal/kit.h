/* seal make and seal grade, for the table in seal.c. */
#ifndef CLI_SEAL_KIT_H
#define CLI_SEAL_KIT_H

#include "cli/arguments.h"

extern const struct cli_option option_symbology, option_verifier_profile, option_as_printed,
	option_verifier, option_time_limit, option_answers;

enum exit_status cli_seal_make(const struct arguments *arguments);
enum exit_status cli_seal_grade(const struct arguments *arguments);

#endif
