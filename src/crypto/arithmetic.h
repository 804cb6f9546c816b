/*
 * Signatures verified with OpenSSL's numbers and points alone, to which no policy applies. Its
 * signature functions refuse what a system should no longer trust, such as SHA-1 or a curve without
 * a name, and do not always tell a refusal from a bad signature. Documents in circulation have
 * both, so each "no" of theirs is checked here.
 */
#ifndef CRYPTO_ARITHMETIC_H
#define CRYPTO_ARITHMETIC_H

#include <openssl/ec.h>

#include "crypto/public_key.h"

/* Appends signature ^ exponent at the width of the modulus. False if the numbers do not fit. */
bool arithmetic_rsa_recover(struct view modulus, struct view exponent, struct view signature,
			    struct buffer *out);

/* The signature of DSA and ECDSA is a SEQUENCE. The key is within the limits of public_key.h. */
struct verification arithmetic_verify(const struct public_key *key, struct signing_method method,
				      struct view digest, struct view signature);
struct verification arithmetic_verify_ecdsa(const EC_GROUP *curve, struct view point,
					    struct view digest, struct view signature);

#endif
