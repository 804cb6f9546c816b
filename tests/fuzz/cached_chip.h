/* Simulated chips that last from one input to the next, since making one takes long. */
#ifndef TESTS_CACHED_CHIP_H
#define TESTS_CACHED_CHIP_H

#include "chip/os/files.h"
#include "chip/os/state.h"
#include "runner/suite/catalogue.h"

struct cached_chip {
	struct ics ics;
	struct certset set;
	const struct certset *certificates; /* `set`, or NULL without Terminal Authentication */
	struct chip *chip;
	const struct catalogue *catalogue;
	struct trust_store as_issued;      /* only its date and names are used */
	struct passwords issued_passwords; /* which has no key */
};

/* Any number chooses one. Its chip is as it was issued, and its randomness starts again. */
struct cached_chip *cached_chip_take(size_t choice);

/* The same bytes after each cached_chip_take(). */
extern const struct entropy cached_chip_entropy;

#endif
