/* The two encodings that RSA signs (RFC 8017, 9), for where OpenSSL refuses to make or read them.
 */
#ifndef CRYPTO_RSA_PADDING_H
#define CRYPTO_RSA_PADDING_H

#include "crypto/public_key.h"

/* Each appends a number as wide as a modulus of `bits` bits. False if that has no room for it. */
bool rsa_put_pkcs1(size_t bits, enum hash hash, bool with_null, struct view digest,
		   struct buffer *out);
bool rsa_put_pss(size_t bits, struct signing_method method, struct view digest, struct view salt,
		 struct buffer *out);

/* Appends the salt that `encoded` holds, if it is a sound encoding, and else any bytes. */
void rsa_put_pss_salt(size_t bits, struct signing_method method, struct view encoded,
		      struct buffer *salt);

#endif
