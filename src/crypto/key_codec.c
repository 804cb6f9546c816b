/* Keys as files hold them. */
#include <openssl/core_names.h>
#include <openssl/decoder.h>
#include <openssl/x509.h>
#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "base/system/thread.h"
#include "base/text.h"
#include "crypto/key.h"
#include "crypto/key_store.h"
#include "crypto/openssl.h"
#include "crypto/passphrase.h"

struct passphrase {
	const char *text; /* NULL for none */
	bool wanted;
};

static int supply_passphrase(char *out, int room, int writing, void *context)
{
	struct passphrase *passphrase = context;
	struct view text = view_of_text(passphrase->text ? passphrase->text : "");

	(void)writing;
	passphrase->wanted = true;
	if (!passphrase->text || text.size > (size_t)room)
		return -1;
	memcpy(out, text.at, text.size);
	return (int)text.size;
}

/* Setting a decoder up costs ten times as much as using it, and a set has dozens of keys. */
static struct {
	struct mutex lock;
	OSSL_DECODER_CTX *context;
	EVP_PKEY *result;
} decoder;

static EVP_PKEY *decode_one(struct view encoded, struct passphrase *passphrase)
{
	mutex_lock(&decoder.lock);
	if (!decoder.context)
		decoder.context = memory_require(
			OSSL_DECODER_CTX_new_for_pkey(&decoder.result, NULL, NULL, NULL,
						      OSSL_KEYMGMT_SELECT_PRIVATE_KEY, NULL, NULL));
	OSSL_DECODER_CTX_set_pem_password_cb(decoder.context, supply_passphrase, passphrase);
	OSSL_DECODER_from_data(decoder.context, &encoded.at, &encoded.size);
	EVP_PKEY *handle = decoder.result;
	decoder.result = NULL;
	mutex_unlock(&decoder.lock);
	return handle;
}

static EVP_PKEY *decode(struct view encoded, struct passphrase *passphrase)
{
	EVP_PKEY *handle = NULL;
	bool more = true;

	/* "openssl ecparam -genkey" puts a block of parameters before the key. */
	while (more && !handle && encoded.size > 0) {
		size_t next = 0;

		handle = decode_one(encoded, passphrase);
		encoded = view_after(encoded, 1);
		more = view_find(encoded, view_of_text("-----BEGIN"), &next);
		encoded = view_after(encoded, next);
	}
	return handle;
}

/* A key that is marked for PSS alone has the same numbers as any RSA key. */
static EVP_PKEY *without_pss_mark(EVP_PKEY *handle)
{
	if (!handle || !EVP_PKEY_is_a(handle, "RSA-PSS"))
		return handle;
	EVP_PKEY_CTX *context = memory_require(EVP_PKEY_CTX_new_from_name(NULL, "RSA", NULL));
	OSSL_PARAM *numbers = NULL;
	EVP_PKEY *plain = NULL;

	if (EVP_PKEY_todata(handle, OSSL_KEYMGMT_SELECT_KEYPAIR, &numbers) > 0 &&
	    EVP_PKEY_fromdata_init(context) > 0)
		EVP_PKEY_fromdata(context, &plain, OSSL_KEYMGMT_SELECT_KEYPAIR, numbers);
	for (OSSL_PARAM *number = numbers; number && number->key; number++)
		memory_wipe(number->data, number->data_size);
	OSSL_PARAM_free(numbers);
	EVP_PKEY_CTX_free(context);
	EVP_PKEY_free(handle);
	return plain;
}

struct key *key_unlock_private(struct view encoded, const char *text, bool *is_locked)
{
	struct passphrase passphrase = { .text = text };
	struct buffer file = { 0 };

	encoding_to_utf8(encoded, &file);
	EVP_PKEY *handle = decode(buffer_view(&file), &passphrase);
	if (!handle && !passphrase.wanted && encoding_unwrap(&file))
		handle = decode(buffer_view(&file), &passphrase);
	*is_locked = !handle && passphrase.wanted;
	buffer_free(&file);
	return key_adopt(without_pss_mark(handle));
}

static struct key *decode_locked(struct view encoded, struct error *error)
{
	struct passphrases list = { 0 };
	struct key *key = NULL;
	bool is_locked = true;

	if (!passphrases_from_environment(&list, error))
		return NULL;
	if (list.count == 0)
		passphrases_ask(&list, "Passphrase of the key: ");
	for (size_t i = 0; is_locked && i < list.count; i++)
		key = key_unlock_private(encoded, passphrases_at(&list, i), &is_locked);
	if (list.count == 0)
		error_set(error, "the key has a passphrase; " PASSPHRASE_ADVICE);
	else if (is_locked)
		error_set(error,
			  "the passphrase does not open the key (or its cipher is single DES, "
			  "RC2 or RC4, which are not supported)");
	passphrases_free(&list);
	return key;
}

struct key *key_decode_private(struct view encoded, struct error *error)
{
	struct error cause = {
		"not an RSA or EC private key (PKCS #8, SEC 1 or PKCS #1; as DER, or "
		"as PEM, base64 or hex in UTF-8 or UTF-16)"
	};
	bool is_locked = false;
	struct key *key = key_unlock_private(encoded, NULL, &is_locked);

	if (is_locked)
		key = decode_locked(encoded, &cause);
	if (!key)
		*error = cause;
	return key;
}

static void put_and_free(struct buffer *out, uint8_t *der, int size)
{
	openssl_require(size > 0);
	buffer_put(out, (struct view){ der, (size_t)size });
	OPENSSL_clear_free(der, (size_t)size);
}

void key_encode_private(const struct key *key, struct buffer *pkcs8)
{
	PKCS8_PRIV_KEY_INFO *info = EVP_PKEY2PKCS8(key_handle(key));
	uint8_t *der = NULL;
	int size = info ? i2d_PKCS8_PRIV_KEY_INFO(info, &der) : 0;

	put_and_free(pkcs8, der, size);
	PKCS8_PRIV_KEY_INFO_free(info);
}

void key_encode_public(const struct key *key, struct buffer *info)
{
	openssl_require(key_handle(key) != NULL);
	EVP_PKEY *copy = memory_require(EVP_PKEY_dup(key_handle(key)));
	uint8_t *der = NULL;

	if (key_curve(key))
		openssl_require(EVP_PKEY_set_utf8_string_param(copy, OSSL_PKEY_PARAM_EC_ENCODING,
							       OSSL_PKEY_EC_ENCODING_EXPLICIT) ==
				1);
	int size = i2d_PUBKEY(copy, &der);
	put_and_free(info, der, size);
	EVP_PKEY_free(copy);
}
