/* Other people's public keys, as the numbers that they wrote, and signatures made with them. */
#ifndef CRYPTO_PUBLIC_KEY_H
#define CRYPTO_PUBLIC_KEY_H

#include "crypto/hash.h"

enum {
	LARGEST_KEY_BITS = 16384,
	LARGEST_FIELD_BITS = 661, /* of a curve: as far as OpenSSL goes */
};

enum key_family {
	KEY_UNKNOWN,
	KEY_RSA,
	KEY_DSA,
	KEY_EC
};

enum field_kind {
	FIELD_UNKNOWN,
	FIELD_PRIME,
	FIELD_TRINOMIAL,
	FIELD_PENTANOMIAL,
	FIELD_NORMAL, /* characteristic two, in a Gaussian normal basis */
};

/* Here and below, integers are the content octets of an ASN.1 INTEGER. */
struct curve_values {
	struct view name; /* an OID, instead of all the rest */
	enum field_kind field;
	struct view prime;
	uint32_t degree;
	uint32_t terms[3]; /* the middle exponents of the polynomial, rising */
	struct view a, b, base, order, cofactor;
};

struct dsa_values {
	struct view p, q, g;
};

struct public_key {
	enum key_family family;
	struct view value;    /* the modulus, y or the point */
	struct view exponent; /* RSA */
	struct dsa_values dsa;
	struct curve_values curve;
};

struct signing_method {
	enum key_family family;
	enum hash hash;
	bool plain; /* ECDSA as r || s instead of a SEQUENCE */
	bool pss;
	enum hash mask_hash;
	uint32_t salt_size;
};

enum proof {
	PROOF_VALID,
	PROOF_INVALID,
	PROOF_UNDECIDED /* it could not be verified, which is never the signer's failure */
};

struct verification {
	enum proof proof;
	const char *detail; /* a static phrase that says why */
};

struct verification verification_of(bool valid);
extern const struct verification verification_unusable_key;

/* An invalid RSA signature that real signers make: right, but for the NULL in its DigestInfo. */
extern const struct verification verification_without_null;
bool verification_only_lacks_null(struct verification verification);

size_t number_bits(struct view magnitude);

/* 0 for a named curve or an unknown field. */
size_t curve_field_bits(const struct curve_values *curve);

/* The size of the largest number in the key, which LARGEST_KEY_BITS limits. */
size_t public_key_largest_bits(const struct public_key *key);

/* What OpenSSL refuses is verified in another way, or else is undecided. */
struct verification public_key_verify(const struct public_key *key, struct signing_method method,
				      struct view message, struct view signature);

#endif
