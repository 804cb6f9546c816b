/* The chip's end of Active Authentication. */
#ifndef CHIP_PROTOCOLS_ACTIVE_AUTHENTICATION_H
#define CHIP_PROTOCOLS_ACTIVE_AUTHENTICATION_H

#include "chip/os/command.h"

enum status chip_active_authentication(struct chip *chip, const struct request *request);

#endif
