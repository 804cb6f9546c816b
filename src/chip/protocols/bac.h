/* The chip's end of BAC. */
#ifndef CHIP_PROTOCOLS_BAC_H
#define CHIP_PROTOCOLS_BAC_H

#include "chip/os/command.h"

/* Of the forms of EXTERNAL AUTHENTICATE, only BAC expects an answer. */
bool chip_is_bac(const struct chip *chip, const struct apdu *apdu);
enum status chip_bac(struct chip *chip, const struct request *request);

#endif
