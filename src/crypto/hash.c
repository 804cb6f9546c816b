#include "crypto/hash.h"

#include <openssl/err.h>
#include <openssl/objects.h>

#include "base/memory.h"
#include "base/system/lazy.h"
#include "base/text.h"
#include "crypto/openssl.h"

/* OpenSSL knows them by these names too. */
static const char *const names[HASH_COUNT] = {
	[HASH_SHA1] = "SHA-1",     [HASH_SHA224] = "SHA-224", [HASH_SHA256] = "SHA-256",
	[HASH_SHA384] = "SHA-384", [HASH_SHA512] = "SHA-512",
};

static void *new_library(const void *unused)
{
	(void)unused;
	return memory_require(OSSL_LIB_CTX_new());
}

/* A system's configuration may hide a hash that documents use. It applies to no other context. */
static void *fetch_method(const void *name)
{
	static struct lazy unconfigured;
	EVP_MD *method = EVP_MD_fetch(NULL, name, NULL);

	if (!method) {
		ERR_clear_error();
		method = EVP_MD_fetch(lazy_get(&unconfigured, new_library, NULL), name, NULL);
	}
	openssl_require(method != NULL);
	return method;
}

/* Looking a method up takes longer than hashing an APDU. */
const EVP_MD *hash_method(enum hash hash)
{
	static struct lazy methods[HASH_COUNT];

	return lazy_get(&methods[hash], fetch_method, names[hash]);
}

const char *hash_name(enum hash hash)
{
	return names[hash];
}

bool hash_from_name(const char *name, enum hash *hash)
{
	for (enum hash each = 0; each < HASH_COUNT; each++) {
		if (text_equal(name, hash_name(each))) {
			*hash = each;
			return true;
		}
	}
	return false;
}

struct view hash_oid(enum hash hash)
{
	const ASN1_OBJECT *oid = OBJ_nid2obj(EVP_MD_get_type(hash_method(hash)));

	return (struct view){ OBJ_get0_data(oid), OBJ_length(oid) };
}

bool hash_from_oid(struct view oid, enum hash *hash)
{
	for (enum hash each = 0; each < HASH_COUNT; each++) {
		if (view_equal(oid, hash_oid(each))) {
			*hash = each;
			return true;
		}
	}
	return false;
}

size_t hash_size(enum hash hash)
{
	return (size_t)EVP_MD_get_size(hash_method(hash));
}

void hash_put(struct buffer *out, enum hash hash, struct view data)
{
	uint8_t *digest = buffer_extend(out, hash_size(hash));

	openssl_require(EVP_Digest(data.at, data.size, digest, NULL, hash_method(hash), NULL) == 1);
}
