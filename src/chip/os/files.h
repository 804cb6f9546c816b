/* The file system. */
#ifndef CHIP_OS_FILES_H
#define CHIP_OS_FILES_H

#include "chip/os/command.h"

enum status chip_select(struct chip *chip, const struct request *request);
enum status chip_read_binary(struct chip *chip, const struct request *request);

#endif
