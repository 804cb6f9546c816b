/* The private keys that reference data has beside its files, as *.pkcs8 without a passphrase. */
#ifndef CHIP_PERSO_SAVED_KEYS_H
#define CHIP_PERSO_SAVED_KEYS_H

#include "crypto/group.h"
#include "crypto/key.h"

/* Finds the one for a public key of Chip Authentication, and replaces `secret` with it. */
bool saved_keys_find_secret(const char *folder, const struct group *group, struct view element,
			    struct buffer *secret);

/* The one for a SubjectPublicKeyInfo, which the caller frees, or NULL. */
struct key *saved_keys_find_signing_key(const char *folder, struct view public_info);

#endif
