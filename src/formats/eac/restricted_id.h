/* Restricted Identification with ECDH and SHA-256 (TR-03110-2, 3.6, and TR-03110-3, B.4). */
#ifndef FORMATS_EAC_RESTRICTED_ID_H
#define FORMATS_EAC_RESTRICTED_ID_H

#include "crypto/group.h"

/* Appends the public key object 7F49 of a sector. */
void restricted_id_put_key(const struct group *curve, struct view point, struct buffer *out);

/* The domain parameters of such an object, for ECDH; NULL if it is not sound. */
struct group *restricted_id_read_key(struct view object);

/* Appends the uncompressed point secret * point. False if `point` is invalid. */
bool restricted_id_multiply(const struct group *curve, struct view secret, struct view point,
			    struct buffer *out);

/* Appends a sector-specific identifier, the hash of the agreed secret. */
bool restricted_id_put(const struct group *curve, struct view secret, struct view point,
		       struct buffer *out);

/* True if the object is one for Diffie-Hellman over a prime field, with all its parts. */
bool restricted_id_is_field_key(struct view object);

#endif
