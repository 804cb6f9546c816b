/* The SubjectPublicKeyInfo of a Chip Authentication key, without its outer SEQUENCE. */
#ifndef FORMATS_EAC_AGREEMENT_KEY_H
#define FORMATS_EAC_AGREEMENT_KEY_H

#include "base/error.h"
#include "crypto/group.h"

/*
 * Returns the key's group, which the caller frees, and points `element` into `info`. Reads
 * explicit, standardized and named parameters, and DH by PKCS #3 or X9.42.
 */
struct group *agreement_key_decode(struct view info, struct view *element, struct error *error);

/* True, with the name of the curve or field, if that is why the key cannot be decoded. */
bool agreement_key_is_unsupported(struct view info, struct error *error);

/* Writes explicit parameters, and PKCS #3 for DH, as version 1 of the protocol demands. */
void agreement_key_encode(const struct group *group, struct view element, struct buffer *info);

/* The content of an AlgorithmIdentifier. Encoding is explicit, and X9.42 for DH, as in PACE. */
struct group *agreement_parameters_decode(struct view algorithm);
void agreement_parameters_encode(const struct group *group, struct buffer *algorithm);

/* Takes the fields of ECParameters (TR-03111, 5.1.1), without judging the numbers. */
bool agreement_curve_parts(struct view *fields, struct view parts[DOMAIN_PART_COUNT]);

#endif
