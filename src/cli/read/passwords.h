/* The passwords of a sample that may have no statement. */
#ifndef CLI_READ_PASSWORDS_H
#define CLI_READ_PASSWORDS_H

#include "cli/cli.h"

struct ics;

extern const struct cli_option option_mrz, option_number, option_birth, option_expiry, option_can;

#define PASSWORD_OPTIONS &option_mrz, &option_number, &option_birth, &option_expiry, &option_can

/* Gives `found` a password and a sample id, from those options or from --ics, which goes into
 * `declared`. */
bool passwords_identify(const struct arguments *arguments, struct ics *declared, struct ics *found,
			struct error *error);

#endif
