/* A simulated passport that serves files which were saved from another chip. */
#ifndef CHIP_PERSO_FROM_FILES_H
#define CHIP_PERSO_FROM_FILES_H

#include "base/error.h"
#include "formats/lds/lds.h"

struct certset;
struct chip;
struct ics;

struct chip_source {
	const char *folder;         /* for messages, and for any private keys in it */
	const struct buffer *files; /* by enum lds_file; `at` is NULL for one that is absent */
	const struct ics *ics;      /* these two may be NULL */
	const struct certset *set;
};

/*
 * The chip is for chip_save(). `remarks` gets a line for each thing in which it cannot be like the
 * original, and for each guess.
 */
struct chip *chip_from_files(const struct chip_source *source, struct buffer *remarks,
			     struct error *error);

#endif
