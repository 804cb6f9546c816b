/* certs import: make the set, and list what it has and lacks. */
#ifndef CLI_CERTS_IMPORT_H
#define CLI_CERTS_IMPORT_H

#include "certset/generate.h"
#include "cli/cli.h"

struct ics;

enum exit_status import_perform(const struct arguments *arguments, const struct ics *ics,
				const struct set_order *order);

#endif
