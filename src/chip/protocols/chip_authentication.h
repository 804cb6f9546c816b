/* The chip's end of Chip Authentication. */
#ifndef CHIP_PROTOCOLS_CHIP_AUTHENTICATION_H
#define CHIP_PROTOCOLS_CHIP_AUTHENTICATION_H

#include "chip/os/check.h"
#include "chip/os/command.h"

struct group;

/* A point is read one coordinate at a time; `x` and `y` are their DATA_ places. */
void chip_read_element(const struct chip *chip, const struct group *group, struct view sent,
		       enum check x, enum check y, struct buffer *key);

enum status chip_set_kat(struct chip *chip, const struct request *request);
enum status chip_select_ca(struct chip *chip, const struct request *request);
enum status chip_continue_ca(struct chip *chip, const struct request *request);

/* Version 2. */
enum status chip_select_ca2(struct chip *chip, const struct request *request);
enum status chip_continue_ca2(struct chip *chip, const struct request *request);

#endif
