/* The chip's end of BAC. */
#ifndef CHIP_PROTOCOLS_BAC_H
#define CHIP_PROTOCOLS_BAC_H

#include "chip/os/command.h"

enum status chip_get_challenge(struct chip *chip, const struct request *request);
enum status chip_bac(struct chip *chip, const struct request *request);

#endif
