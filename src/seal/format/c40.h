/* C40 as Doc 9303-13 section 2.6 restricts it. The space is written as the filler "<" here. */
#ifndef SEAL_FORMAT_C40_H
#define SEAL_FORMAT_C40_H

#include "base/bytes.h"
#include "base/error.h"

enum {
	C40_MOST_CHARACTERS = 384
};

struct c40_text {
	char text[C40_MOST_CHARACTERS + 1];
	size_t size;
};

/* Padding counts only at the end. On failure `decoded` has the characters before the fault. */
bool c40_decode(struct view bytes, struct c40_text *decoded, struct error *error);

/* `text` has only A to Z, 0 to 9 and "<". */
void c40_put(struct buffer *out, const char *text);

/* How many bytes that many characters take. */
size_t c40_size(size_t characters);

#endif
