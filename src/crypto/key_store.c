#include "crypto/key_store.h"

#include <openssl/err.h>
#include <openssl/pkcs12.h>
#include <openssl/provider.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

bool key_store_open(struct key_store *store, struct error *error)
{
	/* The legacy provider finds its hashes only if the default one has started before it. */
	OSSL_PROVIDER_available(NULL, "default");
	*store = (struct key_store){ .legacy = OSSL_PROVIDER_try_load(NULL, "legacy", 1) };
	ERR_clear_error();
	bool ok = passphrases_from_environment(&store->passphrases, error);
	passphrases_add(&store->passphrases, "");
	return ok;
}

static void drop_keys(struct key_store *store, size_t kept)
{
	while (store->count > kept)
		key_free(store->keys[--store->count]);
}

void key_store_close(struct key_store *store)
{
	drop_keys(store, 0);
	free(store->keys);
	passphrases_free(&store->passphrases);
	if (store->legacy)
		OSSL_PROVIDER_unload(store->legacy);
	*store = (struct key_store){ 0 };
}

/* These return false if the passphrase does not open what they are given. */
static bool add_key(struct key_store *store, struct view encoded, const char *passphrase)
{
	bool is_locked = false;
	struct key *key = key_unlock_private(encoded, passphrase, &is_locked);

	if (key) {
		store->keys = memory_grow(store->keys, store->count, sizeof(struct key *));
		store->keys[store->count++] = key;
	}
	return !is_locked;
}

/* Takes NULL. */
static void add_info(struct key_store *store, const PKCS8_PRIV_KEY_INFO *info)
{
	uint8_t *der = NULL;
	int size = info ? i2d_PKCS8_PRIV_KEY_INFO(info, &der) : 0;

	if (size > 0) {
		add_key(store, (struct view){ der, (size_t)size }, NULL);
		OPENSSL_clear_free(der, (size_t)size);
	}
}

static bool add_encrypted(struct key_store *store, const X509_SIG *encrypted,
			  const char *passphrase)
{
	PKCS8_PRIV_KEY_INFO *info =
		PKCS8_decrypt(encrypted, passphrase, passphrase ? (int)strlen(passphrase) : 0);
	bool ok = info != NULL;

	add_info(store, info);
	PKCS8_PRIV_KEY_INFO_free(info);
	return ok;
}

static bool add_bag(struct key_store *store, const PKCS12_SAFEBAG *bag, const char *passphrase)
{
	if (PKCS12_SAFEBAG_get_nid(bag) == NID_pkcs8ShroudedKeyBag)
		return add_encrypted(store, PKCS12_SAFEBAG_get0_pkcs8(bag), passphrase);
	add_info(store, PKCS12_SAFEBAG_get0_p8inf(bag));
	return true;
}

/* An encrypted safe mostly holds X.509 certificates, so it may stay shut if there are keys. */
static bool add_safes(struct key_store *store, const PKCS12 *file, const char *passphrase)
{
	STACK_OF(PKCS7) *safes = PKCS12_unpack_authsafes(file);
	const size_t before = store->count;
	bool has_shut_safe = false;
	bool ok = true;

	for (int i = 0; ok && i < sk_PKCS7_num(safes); i++) {
		PKCS7 *safe = sk_PKCS7_value(safes, i);
		STACK_OF(PKCS12_SAFEBAG) *bags = NULL;

		if (PKCS7_type_is_encrypted(safe))
			bags = PKCS12_unpack_p7encdata(safe, passphrase, -1);
		else
			bags = PKCS12_unpack_p7data(safe);
		has_shut_safe |= !bags;
		for (int j = 0; ok && j < sk_PKCS12_SAFEBAG_num(bags); j++)
			ok = add_bag(store, sk_PKCS12_SAFEBAG_value(bags, j), passphrase);
		sk_PKCS12_SAFEBAG_pop_free(bags, PKCS12_SAFEBAG_free);
	}
	sk_PKCS7_pop_free(safes, PKCS7_free);
	if (!ok)
		drop_keys(store, before);
	return ok && (store->count > before || !has_shut_safe);
}

static bool try_passphrase(struct key_store *store, struct view encoded, const char *passphrase)
{
	const uint8_t *at = encoded.at;
	PKCS12 *file = d2i_PKCS12(NULL, &at, (long)encoded.size);
	bool ok = false;

	at = encoded.at;
	X509_SIG *encrypted = d2i_X509_SIG(NULL, &at, (long)encoded.size);
	if (encrypted)
		ok = add_encrypted(store, encrypted, passphrase);
	else if (!file)
		ok = add_key(store, encoded, passphrase);
	else /* PKCS #12 derives other keys from an empty passphrase than from none */
		ok = add_safes(store, file, passphrase) ||
		     (!*passphrase && add_safes(store, file, NULL));
	X509_SIG_free(encrypted);
	PKCS12_free(file);
	ERR_clear_error();
	return ok;
}

static bool ask(struct key_store *store, const char *name)
{
	char *shown = text_clean(name);
	char *prompt = text_format("Passphrase of %s (Enter to go without): ", shown);

	if (!store->has_stopped_asking)
		store->has_stopped_asking = !passphrases_ask(&store->passphrases, prompt);
	free(prompt);
	free(shown);
	return !store->has_stopped_asking;
}

bool key_store_add(struct key_store *store, struct view encoded, const char *name,
		   struct error *error)
{
	for (size_t i = 0; i < store->passphrases.count || ask(store, name); i++) {
		if (try_passphrase(store, encoded, passphrases_at(&store->passphrases, i)))
			return true;
	}
	if (store->passphrases.count == 1)
		return error_set(error, "it has a passphrase; " PASSPHRASE_ADVICE);
	return error_set(error, "the passphrase does not open it%s",
			 store->legacy ? "" : ", or its cipher needs OpenSSL's legacy provider");
}
