/* Signatures as TR-03110 uses them: plain ECDSA, and PSS with a salt as long as the hash. */
#ifndef CRYPTO_SIGNATURE_H
#define CRYPTO_SIGNATURE_H

#include "base/text.h"
#include "crypto/hash.h"
#include "crypto/key.h"

enum signature_kind {
	SIGNATURE_ECDSA,
	SIGNATURE_RSA,
	SIGNATURE_RSA_PSS,
	SIGNATURE_KIND_COUNT
};

struct scheme {
	enum signature_kind kind;
	enum hash hash;
};

/* Names are spelt "ECDSA", "RSA" and "RSA-PSS". */
const char *signature_kind_name(enum signature_kind kind);
bool signature_kind_from_name(const char *name, enum signature_kind *kind);

bool scheme_equal(struct scheme a, struct scheme b);
struct label scheme_label(struct scheme scheme);

size_t signature_size(const struct key *key);

/* Turns r || s into a SEQUENCE of two INTEGERs. `der` starts empty. */
void signature_put_der(struct view plain, struct buffer *der);

/* Appends the signature. Fails if the key is of another kind, or too small for the scheme. */
bool signature_make(const struct key *key, struct scheme scheme, struct view message,
		    struct buffer *signature, struct error *error);
bool signature_make_from_digest(const struct key *key, struct scheme scheme, struct view digest,
				struct buffer *signature, struct error *error);

/* For an encoding that the caller has made, as wide as the modulus. */
bool signature_make_raw_rsa(const struct key *key, struct view encoded, struct buffer *signature);

/* False is the signature's fault: what OpenSSL refuses is verified in another way. */
bool signature_verify(const struct key *key, struct scheme scheme, struct view message,
		      struct view signature);

/* A scheme with the kind of key to use it with: what an ICS declares. */
struct algorithm {
	struct scheme scheme;
	const struct named_group *curve; /* NULL for RSA, or for a curve that has no name */
	unsigned bits;
};

struct algorithm algorithm_of(const struct key *key, struct scheme scheme);
bool algorithm_equal(const struct algorithm *a, const struct algorithm *b);
struct label algorithm_label(const struct algorithm *algorithm);

/* An ECDSA algorithm must name its curve. */
struct key *algorithm_generate_key(const struct algorithm *algorithm);

#endif
