/* The SubjectPublicKeyInfo of a Chip Authentication key, without its outer SEQUENCE. */
#ifndef FORMATS_AGREEMENT_KEY_H
#define FORMATS_AGREEMENT_KEY_H

#include "base/error.h"
#include "crypto/group.h"

/*
 * Returns the key's group, which the caller frees, and points `element` into `info`. Reads
 * explicit, standardized and named parameters, and DH by PKCS #3 or X9.42.
 */
struct group *agreement_key_decode(struct view info, struct view *element, struct error *error);

/* Writes explicit parameters, and PKCS #3 for DH, as version 1 of the protocol demands. */
void agreement_key_encode(const struct group *group, struct view element, struct buffer *info);

#endif
