/* Keys as files hold them. */
#include <openssl/core_names.h>
#include <openssl/decoder.h>
#include <openssl/x509.h>

#include "base/memory.h"
#include "crypto/key.h"
#include "crypto/openssl.h"

/* Without this, OpenSSL would ask for a passphrase on the terminal. */
static int note_passphrase(char *passphrase, int size, int writing, void *wanted)
{
	(void)writing;
	memory_wipe(passphrase, (size_t)size);
	*(bool *)wanted = true;
	return -1;
}

struct key *key_decode_private(struct view encoded, struct error *error)
{
	EVP_PKEY *handle = NULL;
	bool is_utf16 = view_starts_with(encoded, BYTES(0xFF, 0xFE)) ||
			view_starts_with(encoded, BYTES(0xFE, 0xFF));
	bool encrypted = false;
	OSSL_DECODER_CTX *decoder = memory_require(OSSL_DECODER_CTX_new_for_pkey(
		&handle, NULL, NULL, NULL, OSSL_KEYMGMT_SELECT_PRIVATE_KEY, NULL, NULL));
	bool more = true;

	OSSL_DECODER_CTX_set_pem_password_cb(decoder, note_passphrase, &encrypted);
	/* "openssl ecparam -genkey" puts a block of parameters before the key. */
	while (more && !handle && encoded.size > 0) {
		const char *text = (const char *)encoded.at;
		struct view attempt = encoded;

		OSSL_DECODER_from_data(decoder, &attempt.at, &attempt.size);
		const char *next = memmem(text + 1, encoded.size - 1, "-----BEGIN", 10);
		more = next != NULL;
		encoded = view_after(encoded, more ? (size_t)(next - text) : 0);
	}
	OSSL_DECODER_CTX_free(decoder);
	struct key *key = key_adopt(handle);
	if (!key && encrypted)
		error_set(error,
			  "the key has a passphrase; save it without one with 'openssl pkey'");
	else if (!key && is_utf16)
		error_set(error, "the file is saved as UTF-16; save it as ASCII or UTF-8");
	else if (!key)
		error_set(
			error,
			"not an RSA or EC private key (PKCS #8, SEC 1 or PKCS #1, as DER or PEM)");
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

struct key *key_decode_public(struct view info)
{
	return key_adopt(d2i_PUBKEY(NULL, &info.at, (long)info.size));
}

void key_encode_public(const struct key *key, struct buffer *info)
{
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
