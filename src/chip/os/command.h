/* The way from a command to its handler. */
#ifndef CHIP_OS_COMMAND_H
#define CHIP_OS_COMMAND_H

#include "formats/iso7816/apdu.h"
#include "formats/iso7816/status.h"

struct chip;

/* A command without its protection. The handler appends to `reply` and returns the status. */
struct request {
	struct apdu apdu;
	size_t room; /* for the reply, within what the response APDU can carry */
	struct buffer *reply;
};

/* One whole command to one whole response, with its status word. */
void chip_process(struct chip *chip, struct view command, struct buffer *response);
/* The status for a certificate, signature or key that is refused, where 6300 is allowed too. */
enum status chip_failure(const struct chip *chip, enum status usual);

#endif
