/* A CV certificate, and perhaps its private key, from files that the user names. */
#ifndef CERTSET_PARTY_FILE_H
#define CERTSET_PARTY_FILE_H

#include "formats/cvc/cvc_party.h"

/* `key_path` may be NULL. The caller frees `party` in either case. */
bool party_file_read(const char *certificate_path, const char *key_path, struct cvc_party *party,
		     struct error *error);

#endif
