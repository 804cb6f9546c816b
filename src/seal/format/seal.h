/* A visible digital seal (Doc 9303-13), taken apart as far as it goes. Nothing is judged here. */
#ifndef SEAL_FORMAT_SEAL_H
#define SEAL_FORMAT_SEAL_H

#include "base/date.h"
#include "crypto/signature.h"
#include "seal/format/c40.h"

enum {
	SEAL_MAGIC = 0xDC,
	SEAL_VERSION_3 = 0x02,
	SEAL_VERSION_4 = 0x03,
	SEAL_HEADER_3_SIZE = 18,
	SEAL_SIGNATURE_TAG = 0xFF,
	SEAL_MOST_BYTES = 4096, /* more than any of the symbologies holds */
};

enum field_status {
	FIELD_ABSENT,
	FIELD_WHOLE,
	FIELD_BAD_LENGTH, /* cut off, or not a definite length of at most five bytes */
	FIELD_CUT_SHORT,  /* `value` is all that follows, which is less than `length` */
};

/* A document feature, or the signature. */
struct seal_field {
	enum field_status status;
	uint8_t tag;
	size_t offset;
	size_t length; /* as declared */
	struct view length_bytes;
	struct view value;
	bool is_shortest; /* no shorter form of the length exists */
};

/* An element of the header is empty if the seal ends before it, or its place is unknown. */
struct seal {
	struct view bytes;
	bool has_layout_4; /* by the version; for an unknown one, whichever layout fits */
	struct view magic, version, country, signer, issued, signed_on, definition, category;
	bool is_unmeasurable; /* the header goes on, but its count of digits cannot be read */
	size_t header_size;   /* 0 if the header is not whole */
	struct seal_field *features; /* the last may be broken */
	size_t feature_count;
	struct seal_field signature;
	struct view signed_part, trailing;
};

/* Borrows `bytes`. */
void seal_parse(struct view bytes, struct seal *seal);
void seal_free(struct seal *seal);

/* False if a broken header or feature keeps the end of the message zone unknown. */
bool seal_message_is_whole(const struct seal *seal);

/* True if features and a signature fill the bytes from `offset` exactly. */
bool seal_body_starts_at(const struct seal *seal, size_t offset);

/* The first with this tag, or NULL. */
const struct seal_field *seal_find(const struct seal *seal, uint8_t tag);
struct label seal_field_label(const struct seal_field *field);

/* Where reading stopped: at the signature, a broken feature or the end of the bytes. */
struct label seal_end_label(const struct seal *seal);

/* Where the seal stops being features and a signature, as a sentence; empty if it does not. */
struct label seal_damage_label(const struct seal *seal);

struct signer_reference {
	char signer[5];   /* the country, and two characters */
	char serial[256]; /* hex digits */
};

/* Checks the form, not the country. */
bool seal_read_reference(const struct seal *seal, struct signer_reference *reference,
			 struct error *error);

/* Three bytes for MMDDYYYY. The date may be an impossible one. */
struct date seal_read_date(struct view bytes);
void seal_put_date(struct buffer *out, struct date date);

/* The hash follows from the size of the curve's order. Fails for RSA, and beyond 512 bits. */
bool seal_scheme(const struct key *key, struct scheme *scheme, struct error *error);
bool seal_verify(const struct seal *seal, const struct key *key, struct error *error);

#endif
