/* The seam for randomness, so that it can be recorded, or replaced by a published vector. */
#ifndef CRYPTO_ENTROPY_H
#define CRYPTO_ENTROPY_H

#include "base/bytes.h"

struct entropy {
	void (*fill)(void *self, uint8_t *bytes, size_t count);
	void *self;
};

extern const struct entropy system_entropy;

/* Appends `count` random bytes. */
void entropy_put(const struct entropy *entropy, size_t count, struct buffer *out);

#endif
