/* The data groups about the holder of a specimen: all but DG14 and DG15 (Doc 9303-10, 4.7). */
#ifndef CHIP_PERSO_HOLDER_FILES_H
#define CHIP_PERSO_HOLDER_FILES_H

struct chip;
struct ics;

/* Writes those that the statement declares. */
void perso_add_holder_files(struct chip *chip, const struct ics *ics);

#endif
