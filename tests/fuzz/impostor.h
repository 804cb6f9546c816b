/*
 * A chip that answers anything: the simulated one, with its responses changed by a script. It has
 * the session keys, so what it makes up can pass secure messaging and reach the parsers behind.
 */
#ifndef TESTS_IMPOSTOR_H
#define TESTS_IMPOSTOR_H

#include "chip/os/command.h"
#include "chip/os/state.h"

/* A script is a row of: responses to leave alone, a trick, two bytes of length, and its bytes. */
enum trick {
	TRICK_WIRE,      /* the bytes are the response */
	TRICK_PLAIN,     /* they are the response before protection, with its status */
	TRICK_OVERWRITE, /* the first is an offset in that, and the others are written there */
	TRICK_INSERT,    /* the same, but they are put in */
	TRICK_CUT,       /* the first is how much data to keep */
	TRICK_STATUS,    /* they replace the status word */
	TRICK_FILE,      /* the first names a file, and the others are its content from now on */
	TRICK_FAIL,      /* the reader fails, and is lost if there are bytes */
	TRICK_COUNT,
	TRICK_FOR_EVER = 0x80, /* a flag: all later responses get the same */
};

struct impostor {
	struct chip *chip;
	struct view script;
	size_t left_alone; /* since the last trick */
	struct buffer true_files[FILE_COUNT];
	bool is_replaced[FILE_COUNT];
};

/* `impostor` starts with a chip and a script. Closing gives the chip its own files back. */
struct transport impostor_transport(struct impostor *impostor);

#endif
