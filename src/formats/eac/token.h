/* The authentication token of PACE and of Chip Authentication 2 (TR-03110-3, A.2.4). */
#ifndef FORMATS_EAC_TOKEN_H
#define FORMATS_EAC_TOKEN_H

#include "crypto/cipher.h"

enum token_form {
	TOKEN_SOUND,
	TOKEN_WITHOUT_TEMPLATE /* wrong: the MAC leaves out the 7F49 around the key */
};

/* Appends the MAC over a public key. `protocol` is the OID, with its tag and length. */
void token_put(const struct cipher_key *key, struct view protocol, bool elliptic,
	       struct view element, struct buffer *token);
void token_put_in_form(const struct cipher_key *key, struct view protocol, bool elliptic,
		       struct view element, enum token_form form, struct buffer *token);

#endif
