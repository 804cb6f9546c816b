/*
 * A chip that answers anything: the simulated one, with its responses changed by a script. It has
 * the session keys, so what it makes up can pass secure messaging and reach the parsers behind.
 */
#ifndef TESTS_SCRIPTED_CHIP_H
#define TESTS_SCRIPTED_CHIP_H

#include "chip/os/files.h"
#include "chip/os/state.h"

/*
 * A script is a row of: responses to leave alone, an alteration, two bytes of length, and its
 * bytes.
 */
enum alteration {
	ALTER_WIRE,      /* the bytes are the response */
	ALTER_PLAIN,     /* they are the response before protection, with its status */
	ALTER_OVERWRITE, /* the first is an offset in that, and the others are written there */
	ALTER_INSERT,    /* the same, but they are put in */
	ALTER_CUT,       /* the first is how much data to keep */
	ALTER_STATUS,    /* they replace the status word */
	ALTER_FILE,      /* the first names a file, and the others are its content from now on */
	ALTER_FAIL,      /* the reader fails, and is lost if there are bytes */
	ALTER_COUNT,
	ALTER_FOR_EVER = 0x80, /* a flag: all later responses get the same */
};

struct scripted_chip {
	struct chip *chip;
	struct view script;
	size_t left_alone; /* since the last alteration */
	struct buffer true_files[FILE_COUNT];
	bool is_replaced[FILE_COUNT];
};

/* `scripted` starts with a chip and a script. Closing gives the chip its own files back. */
struct transport scripted_chip_transport(struct scripted_chip *scripted);

#endif
