/* Text and bytes as editors, mail programs and other tools save them. */
#ifndef BASE_ENCODING_H
#define BASE_ENCODING_H

#include "base/bytes.h"

#define UTF8_MARK BYTES(0xEF, 0xBB, 0xBF)
#define PEM_BEGIN "-----BEGIN "

/* Appends `text` as UTF-8. If it is not in the encoding `from`, only up to the first flaw. */
bool encoding_convert(const char *from, struct view text, struct buffer *out);

/* "UTF-16LE", "UTF-32BE" and so on, by the byte order mark or the first character; else NULL. */
const char *encoding_wide_form(struct view text);

/* Appends `text` without a byte order mark, and converted if it is UTF-16 or UTF-32. */
void encoding_to_utf8(struct view text, struct buffer *out);

/* Appends the bytes of base64 text, which may hold white space and may lack its padding. */
bool encoding_decode_base64(struct view text, struct buffer *out);

/* The same for text that is hex or base64. Text that could be either counts as hex. */
bool encoding_decode_bare(struct view text, struct buffer *out);

/* From the first `part` on; absent if there is none. */
struct view encoding_find(struct view text, const char *part);

/* Takes `end` and returns what comes before it. If there is none, takes nothing and is absent. */
struct view encoding_take_until(struct view *text, const char *end);

struct pem_block {
	struct view before; /* the text that was passed over */
	struct view label;
	struct view base64; /* absent if the block has no end */
};

/* False if no further block begins. */
bool encoding_next_pem(struct view *text, struct pem_block *block);

/*
 * Replaces hex, base64 or one PEM block by its bytes, and leaves a binary file as it is. False,
 * with the file unchanged, for any other text. formats/x509/armor.h reads files of several objects.
 */
bool encoding_unwrap(struct buffer *file);

#endif
