/* ISO/IEC 9796-2 scheme 1 as Active Authentication uses it (Doc 9303-11, 6.1.2.2). */
#ifndef CRYPTO_ISO9796_H
#define CRYPTO_ISO9796_H

#include "crypto/hash.h"
#include "crypto/key.h"

/* Appends the signature. False if the key is too small for the hash. */
bool iso9796_sign(const struct key *key, enum hash hash, struct view challenge,
		  const struct entropy *entropy, struct buffer *signature);

/* The signature's trailer names the hash. */
bool iso9796_verify(const struct key *key, struct view challenge, struct view signature);

/* The same, and replaces `nonce` by the signer's own part of the message. */
bool iso9796_recover_nonce(const struct key *key, struct view challenge, struct view signature,
			   struct buffer *nonce);

#endif
