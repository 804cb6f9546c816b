/* Private keys from many files, which may share passphrases, and from PKCS #12. */
#ifndef CRYPTO_KEY_STORE_H
#define CRYPTO_KEY_STORE_H

#include "crypto/key.h"
#include "crypto/passphrase.h"

struct ossl_provider_st;

struct key_store {
	struct key **keys;
	size_t count;
	struct passphrases passphrases;
	bool has_stopped_asking;
	struct ossl_provider_st
		*legacy; /* for RC2, RC4 and single DES; NULL if it is not installed */
};

/* The caller closes `store` in either case. */
bool key_store_open(struct key_store *store, struct error *error);
void key_store_close(struct key_store *store);

/*
 * Adds the keys of one DER object or PEM block. If no passphrase so far opens it, one is asked for
 * under `name`. False if it stays locked; an object without a key adds nothing.
 */
bool key_store_add(struct key_store *store, struct view encoded, const char *name,
		   struct error *error);

/* As key_decode_private(), but with this passphrase, which may be NULL. */
struct key *key_unlock_private(struct view encoded, const char *text, bool *is_locked);

#endif
