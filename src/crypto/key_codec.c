/* Keys as files hold them. */
#include <openssl/core_names.h>
#include <openssl/decoder.h>
#include <openssl/x509.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/system/stream.h"
#include "base/system/thread.h"
#include "base/text.h"
#include "crypto/key.h"
#include "crypto/openssl.h"

enum {
	PASSPHRASE_LIMIT = 1024
};

/* OpenSSL asks once for each form that it tries; the user is asked once. */
struct passphrase {
	bool wanted;
	bool given;
	struct buffer text;
	struct error failure;
};

/* Its first line, whichever editor wrote it. */
static bool read_passphrase_file(const char *path, struct passphrase *passphrase)
{
	struct buffer file = { 0 };
	bool ok = file_read(path, 4 * (size_t)PASSPHRASE_LIMIT, &file, &passphrase->failure);

	encoding_to_utf8(buffer_view(&file), &passphrase->text);
	buffer_put_byte(&passphrase->text, 0);
	buffer_truncate(&passphrase->text, strcspn((const char *)passphrase->text.at, "\r\n"));
	buffer_free(&file);
	return ok || error_locate(&passphrase->failure, "EMRTD_PASSPHRASE_FILE");
}

static bool obtain(struct passphrase *passphrase)
{
	const char *path = getenv("EMRTD_PASSPHRASE_FILE");
	const char *text = getenv("EMRTD_PASSPHRASE");
	char typed[PASSPHRASE_LIMIT] = "";

	error_set(&passphrase->failure, "the key has a passphrase; put it in EMRTD_PASSPHRASE, or "
					"name its file in EMRTD_PASSPHRASE_FILE");
	if (path && *path)
		return read_passphrase_file(path, passphrase);
	if (!text && stream_can_ask_user() &&
	    EVP_read_pw_string(typed, sizeof(typed) - 1, "Passphrase of the key: ", 0) == 0)
		text = typed;
	if (text)
		buffer_put(&passphrase->text, view_of_text(text));
	memory_wipe(typed, sizeof(typed));
	return text != NULL;
}

static int supply_passphrase(char *out, int room, int writing, void *context)
{
	struct passphrase *passphrase = context;

	(void)writing;
	if (!passphrase->wanted)
		passphrase->given = obtain(passphrase);
	passphrase->wanted = true;
	if (!passphrase->given || passphrase->text.size > (size_t)room)
		return -1;
	memcpy(out, passphrase->text.at, passphrase->text.size);
	return (int)passphrase->text.size;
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

struct key *key_decode_private(struct view encoded, struct error *error)
{
	struct passphrase passphrase = { 0 };
	struct buffer file = { 0 };

	encoding_to_utf8(encoded, &file);
	EVP_PKEY *handle = decode(buffer_view(&file), &passphrase);
	if (!handle && !passphrase.wanted && encoding_unwrap(&file))
		handle = decode(buffer_view(&file), &passphrase);
	bool locked = !handle && passphrase.wanted;
	struct key *key = key_adopt(handle);
	if (locked && passphrase.given)
		error_set(error,
			  "the passphrase does not open the key (or its cipher is single DES, "
			  "RC2 or RC4, which are not supported)");
	else if (locked)
		*error = passphrase.failure;
	else if (!key)
		error_set(error,
			  "not an RSA or EC private key (PKCS #8, SEC 1 or PKCS #1; as DER, or "
			  "as PEM, base64 or hex in UTF-8 or UTF-16)");
	buffer_free(&passphrase.text);
	buffer_free(&file);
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
