/* Loads the certificates and CRLs that a user names. */
#ifndef SEAL_KEYRING_FILES_H
#define SEAL_KEYRING_FILES_H

#include "seal/rules/keyring.h"

/*
 * A file must hold certificates or CRLs, or, if it is trusted, master lists. A folder must hold
 * some, itself or in a folder directly inside it. Its other files are passed over, but not broken
 * PEM, a broken master list or a .crl file that is no CRL.
 */
bool keyring_load(struct keyring *keyring, const char *path, bool is_trusted, struct error *error);

#endif
