/* The control centre of read --tcc. A build without services refuses that option. */
#ifndef CLI_READ_CONTROL_CENTRE_H
#define CLI_READ_CONTROL_CENTRE_H

#include "cli/arguments.h"

struct control_centre;

extern const struct cli_option option_tcc, option_tcc_tls;

/* Leaves `centre` alone without --tcc. Call read_centre_close() in either case. */
bool read_centre_open(const struct arguments *arguments, struct control_centre *centre,
		      struct error *error);
void read_centre_close(struct control_centre *centre);

#endif
