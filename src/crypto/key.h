/* Signature keys: RSA of up to 8192 bits, or a point on a prime curve. */
#ifndef CRYPTO_KEY_H
#define CRYPTO_KEY_H

#include "base/error.h"
#include "crypto/group.h"

enum {
	SMALLEST_RSA_BITS = 512,
	LARGEST_RSA_BITS = 8192
};

struct key;

struct key *key_generate_rsa(unsigned bits);
struct key *key_generate_ec(const struct group *curve);

/* Public keys. NULL if the values are unusable. */
struct key *key_from_modulus(struct view modulus, struct view exponent);
struct key *key_from_point(const struct group *curve, struct view point);

void key_free(struct key *key);

/* NULL for RSA. */
const struct group *key_curve(const struct key *key);

/* The size of the modulus or of the curve's field. */
unsigned key_bits(const struct key *key);

/* Appends the modulus or the uncompressed point. */
void key_put_public(const struct key *key, struct buffer *out);
void key_put_exponent(const struct key *key, struct buffer *out);
bool key_same_public(const struct key *a, const struct key *b);

/*
 * Reads PKCS #8, SEC 1 or PKCS #1, as DER, PEM, base64 or hex. A passphrase comes from
 * EMRTD_PASSPHRASE_FILE, from EMRTD_PASSPHRASE, or from the terminal.
 */
struct key *key_decode_private(struct view encoded, struct error *error);
void key_encode_private(const struct key *key, struct buffer *pkcs8);

/* SubjectPublicKeyInfo. Curves are written with explicit parameters, as Doc 9303 demands. */
struct key *key_decode_public(struct view info);
void key_encode_public(const struct key *key, struct buffer *info);

/*
 * After key_decode_public() has given NULL: a phrase such as "a curve over a binary field" if the
 * key may be sound and only cannot be used here, or NULL if the key is at fault.
 */
const char *key_unsupported(struct view info);

#endif
