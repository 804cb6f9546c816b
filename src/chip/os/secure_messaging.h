/* The chip's end of secure messaging (Doc 9303-11, 9.8). */
#ifndef CHIP_OS_SECURE_MESSAGING_H
#define CHIP_OS_SECURE_MESSAGING_H

#include "formats/iso7816/sm.h"
#include "formats/iso7816/status.h"

struct chip;

/* The data of `plain` points into `storage`. */
enum sm_fault chip_unwrap_command(struct chip *chip, const struct apdu *wrapped, struct apdu *plain,
				  struct buffer *storage);

/* Gives the data field of the response, without the status word that follows it. */
void chip_protect_response(struct chip *chip, uint8_t ins, struct view reply, enum status status,
			   struct buffer *response);

/* The session's next channel takes over. */
void chip_switch_channel(struct chip *chip);

#endif
