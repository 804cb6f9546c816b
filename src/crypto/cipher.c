#include "crypto/cipher.h"

#include <openssl/core_names.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/lazy.h"
#include "base/text.h"
#include "crypto/openssl.h"

enum {
	DES_BLOCK = 8
};

static const struct {
	const char *name;
	const char *openssl_name;
	size_t key_size;
	enum hash derivation;
} ciphers[] = {
	[CIPHER_3DES] = { "3DES", "DES-EDE-CBC", 16, HASH_SHA1 },
	[CIPHER_AES128] = { "AES-128", "AES-128-CBC", 16, HASH_SHA1 },
	[CIPHER_AES192] = { "AES-192", "AES-192-CBC", 24, HASH_SHA256 },
	[CIPHER_AES256] = { "AES-256", "AES-256-CBC", 32, HASH_SHA256 },
};

const char *cipher_name(enum cipher cipher)
{
	return ciphers[cipher].name;
}

bool cipher_from_name(const char *name, enum cipher *cipher)
{
	for (*cipher = CIPHER_3DES; *cipher <= CIPHER_AES256; (*cipher)++) {
		if (text_equal(name, cipher_name(*cipher)))
			return true;
	}
	return false;
}

bool ciphers_from_names(const char *names, enum cipher *first, unsigned *set)
{
	enum cipher cipher = CIPHER_3DES;
	struct label name;

	for (*set = 0; text_next_word(&names, &name); *set |= 1U << cipher) {
		if (!cipher_from_name(name.text, &cipher))
			return false;
		if (*set == 0)
			*first = cipher;
	}
	return *set != 0;
}

size_t cipher_block_size(enum cipher cipher)
{
	return cipher == CIPHER_3DES ? DES_BLOCK : LARGEST_BLOCK;
}

static uint8_t with_odd_parity(uint8_t byte)
{
	return (uint8_t)(byte ^ !__builtin_parity(byte));
}

void cipher_derive_key(enum cipher cipher, struct view secret, enum key_use use,
		       struct cipher_key *key)
{
	struct buffer input = { 0 };
	struct buffer digest = { 0 };

	buffer_put(&input, secret);
	buffer_put_number(&input, use, 4);
	hash_put(&digest, ciphers[cipher].derivation, buffer_view(&input));
	*key = (struct cipher_key){ .cipher = cipher };
	for (size_t i = 0; i < ciphers[cipher].key_size; i++)
		key->bytes[i] =
			cipher == CIPHER_3DES ? with_odd_parity(digest.at[i]) : digest.at[i];
	buffer_free(&digest);
	buffer_free(&input);
}

struct view cipher_key_view(const struct cipher_key *key)
{
	return (struct view){ key->bytes, ciphers[key->cipher].key_size };
}

static void *fetch_method(const void *name)
{
	EVP_CIPHER *method = EVP_CIPHER_fetch(NULL, name, NULL);

	openssl_require(method != NULL);
	return method;
}

static void run_cbc(const struct cipher_key *key, struct view iv, struct view data, bool encrypt,
		    struct buffer *out)
{
	static const uint8_t zeros[LARGEST_BLOCK];
	static struct lazy methods[COUNT_OF(ciphers)];
	const EVP_CIPHER *method =
		lazy_get(&methods[key->cipher], fetch_method, ciphers[key->cipher].openssl_name);
	EVP_CIPHER_CTX *context = memory_require(EVP_CIPHER_CTX_new());
	uint8_t *result = buffer_extend(out, data.size);

	openssl_require(
		EVP_CipherInit_ex2(context, method, key->bytes, iv.size ? iv.at : zeros, encrypt,
				   NULL) &&
		data.size % cipher_block_size(key->cipher) == 0 &&
		(data.size == 0 || EVP_Cipher(context, result, data.at, (unsigned)data.size) > 0));
	EVP_CIPHER_CTX_free(context);
}

void cipher_encrypt(const struct cipher_key *key, struct view iv, struct view data,
		    struct buffer *out)
{
	run_cbc(key, iv, data, true, out);
}

void cipher_decrypt(const struct cipher_key *key, struct view iv, struct view data,
		    struct buffer *out)
{
	run_cbc(key, iv, data, false, out);
}

/* Single DES lives in OpenSSL's legacy provider, but 3DES with equal key halves is the same. */
static void retail_mac(const struct cipher_key *key, struct view data, struct buffer *out)
{
	struct cipher_key single = *key;
	struct buffer chain = { 0 };
	size_t last = data.size - DES_BLOCK;

	memcpy(single.bytes + DES_BLOCK, single.bytes, DES_BLOCK);
	buffer_extend(&chain, DES_BLOCK);
	cipher_encrypt(&single, NO_BYTES, view_head(data, last), &chain);
	cipher_encrypt(key, view_after(buffer_view(&chain), last), view_after(data, last), out);
	buffer_free(&chain);
	memory_wipe(&single, sizeof(single));
}

/* A context to copy, which saves two look-ups for each MAC. OpenSSL copies none without a key. */
static void *make_cmac_model(const void *cipher)
{
	const struct cipher_key blank = { .cipher = *(const enum cipher *)cipher };
	struct label name = label_format("%s", ciphers[blank.cipher].openssl_name);
	const OSSL_PARAM parameters[] = {
		OSSL_PARAM_construct_utf8_string(OSSL_MAC_PARAM_CIPHER, name.text, 0),
		OSSL_PARAM_END,
	};
	EVP_MAC *method = EVP_MAC_fetch(NULL, "CMAC", NULL);
	EVP_MAC_CTX *model = method ? EVP_MAC_CTX_new(method) : NULL;

	openssl_require(model &&
			EVP_MAC_init(model, blank.bytes, cipher_key_view(&blank).size, parameters));
	EVP_MAC_free(method);
	return model;
}

static void cmac(const struct cipher_key *key, struct view data, struct buffer *out)
{
	static struct lazy models[COUNT_OF(ciphers)];
	EVP_MAC_CTX *context =
		EVP_MAC_CTX_dup(lazy_get(&models[key->cipher], make_cmac_model, &key->cipher));
	struct view bytes = cipher_key_view(key);
	uint8_t mac[LARGEST_BLOCK];
	size_t size = 0;

	openssl_require(context && EVP_MAC_init(context, bytes.at, bytes.size, NULL) &&
			EVP_MAC_update(context, data.at, data.size) &&
			EVP_MAC_final(context, mac, &size, sizeof(mac)));
	EVP_MAC_CTX_free(context);
	buffer_put(out, view_head(VIEW_OF(mac), MAC_SIZE));
}

void cipher_mac(const struct cipher_key *key, struct view data, struct buffer *out)
{
	if (key->cipher == CIPHER_3DES)
		retail_mac(key, data, out);
	else
		cmac(key, data, out);
}

void cipher_pad(enum cipher cipher, struct buffer *data)
{
	size_t block = cipher_block_size(cipher);

	*buffer_extend(data, block - data->size % block) = 0x80;
}

bool cipher_unpad(enum cipher cipher, struct buffer *data)
{
	size_t end = data->size;

	while (end > 0 && data->at[end - 1] == 0)
		end--;
	if (end == 0 || data->at[end - 1] != 0x80 || data->size - end >= cipher_block_size(cipher))
		return false;
	buffer_truncate(data, end - 1);
	return true;
}
