/*
 * Whose answer an answer is. A reader makes status words of its own, and a radio link loses and
 * damages the chip's. Only a MAC proves that an answer is the chip's.
 */
#ifndef LINK_ANSWER_H
#define LINK_ANSWER_H

#include "base/text.h"

#define NO_ANSWER "no answer from the chip"

enum answer_origin {
	ORIGIN_PLAIN,       /* an ordinary answer to a plain command */
	ORIGIN_PROTECTED,   /* its MAC verifies */
	ORIGIN_UNPROTECTED, /* an ordinary status for a protected command, as after a loss of power
			     */
	ORIGIN_DAMAGED,     /* its MAC does not verify */
	ORIGIN_UNCLEAR,     /* a status that readers make too, or that damage would explain */
	ORIGIN_READER,      /* a status that only readers make, or no answer at all */
};

/* The latest exchange of a link, without its data. */
struct link_answer {
	const char *command; /* its name */
	enum answer_origin origin;
	uint16_t status;
	struct label words; /* such as "6F00 (no precise diagnosis) in plain" */
};

/* For a whole response APDU. An answer with data to a protected command counts as protected. */
struct link_answer answer_classify(struct view command, bool is_protected, struct view response);

/* 6F01 to 6FFF from readers' firmware, and 6400 and 6401 from libccid. */
bool answer_is_readers_status(uint16_t status);

#endif
