#include "crypto/signature.h"

#include <openssl/err.h>
#include <openssl/rsa.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "crypto/arithmetic.h"
#include "crypto/group_internal.h"
#include "crypto/openssl.h"
#include "crypto/rsa_padding.h"

const char *signature_kind_name(enum signature_kind kind)
{
	static const char *const names[SIGNATURE_KIND_COUNT] = { "ECDSA", "RSA", "RSA-PSS" };

	return names[kind];
}

bool signature_kind_from_name(const char *name, enum signature_kind *kind)
{
	for (*kind = 0; *kind < SIGNATURE_KIND_COUNT; (*kind)++) {
		if (text_equal(name, signature_kind_name(*kind)))
			return true;
	}
	return false;
}

bool scheme_equal(struct scheme a, struct scheme b)
{
	return a.kind == b.kind && a.hash == b.hash;
}

struct label scheme_label(struct scheme scheme)
{
	return label_format("%s with %s", signature_kind_name(scheme.kind), hash_name(scheme.hash));
}

size_t signature_size(const struct key *key)
{
	const struct group *curve = key_curve(key);

	return curve ? 2 * (size_t)BN_num_bytes(curve->secret_bound) : (key_bits(key) + 7) / 8;
}

static bool suits(const struct key *key, struct scheme scheme)
{
	return (key_curve(key) != NULL) == (scheme.kind == SIGNATURE_ECDSA);
}

/* ECDSA takes a digest as it is, whichever hash made it. */
static bool set_scheme(EVP_PKEY_CTX *context, struct scheme scheme)
{
	if (scheme.kind == SIGNATURE_ECDSA)
		return true;
	return EVP_PKEY_CTX_set_signature_md(context, hash_method(scheme.hash)) > 0 &&
	       (scheme.kind != SIGNATURE_RSA_PSS ||
		(EVP_PKEY_CTX_set_rsa_padding(context, RSA_PKCS1_PSS_PADDING) > 0 &&
		 EVP_PKEY_CTX_set_rsa_pss_saltlen(context, RSA_PSS_SALTLEN_DIGEST) > 0));
}

static void put_plain(struct view der, size_t width, struct buffer *plain)
{
	struct view numbers = NO_BYTES;
	struct view number;

	openssl_require(tlv_unwrap(der, TAG_SEQUENCE, &numbers));
	while (tlv_take(&numbers, TAG_INTEGER, &number)) {
		number = view_strip_zeros(number);
		buffer_extend(plain, width - number.size);
		buffer_put(plain, number);
	}
}

void signature_put_der(struct view plain, struct buffer *der)
{
	tlv_put_integer(der, view_head(plain, plain.size / 2));
	tlv_put_integer(der, view_after(plain, plain.size / 2));
	tlv_wrap(der, 0, TAG_SEQUENCE);
}

static struct signing_method rsa_method(struct scheme scheme)
{
	return (struct signing_method){ .family = KEY_RSA,
					.hash = scheme.hash,
					.pss = scheme.kind == SIGNATURE_RSA_PSS,
					.mask_hash = scheme.hash,
					.salt_size = (uint32_t)hash_size(scheme.hash) };
}

static bool sign_by_openssl(const struct key *key, struct scheme scheme, struct view digest,
			    struct buffer *raw)
{
	EVP_PKEY_CTX *context = memory_require(EVP_PKEY_CTX_new(key_handle(key), NULL));
	size_t size = (size_t)EVP_PKEY_get_size(key_handle(key));
	uint8_t *bytes = buffer_extend(raw, size);
	bool ok = EVP_PKEY_sign_init(context) > 0 && set_scheme(context, scheme) &&
		  EVP_PKEY_sign(context, bytes, &size, digest.at, digest.size) > 0;

	buffer_truncate(raw, ok ? size : 0);
	EVP_PKEY_CTX_free(context);
	return ok;
}

bool signature_make_raw_rsa(const struct key *key, struct view encoded, struct buffer *signature)
{
	EVP_PKEY_CTX *context = memory_require(EVP_PKEY_CTX_new(key_handle(key), NULL));
	size_t size = signature_size(key);
	uint8_t *bytes = buffer_extend(signature, size);
	bool ok = EVP_PKEY_sign_init(context) > 0 &&
		  EVP_PKEY_CTX_set_rsa_padding(context, RSA_NO_PADDING) > 0 &&
		  EVP_PKEY_sign(context, bytes, &size, encoded.at, encoded.size) > 0;

	ERR_clear_error();
	EVP_PKEY_CTX_free(context);
	return ok;
}

/* A chip may demand SHA-1 of a terminal whose system forbids to sign with it. */
static bool sign_with_own_padding(const struct key *key, struct scheme scheme, struct view digest,
				  struct buffer *raw)
{
	struct signing_method method = rsa_method(scheme);
	struct buffer encoded = { 0 };
	struct buffer salt = { 0 };
	bool ok = false;

	if (method.pss) {
		entropy_put(&system_entropy, method.salt_size, &salt);
		ok = rsa_put_pss(key_bits(key), method, digest, buffer_view(&salt), &encoded);
	} else {
		ok = rsa_put_pkcs1(key_bits(key), method.hash, true, digest, &encoded);
	}
	ok = ok && signature_make_raw_rsa(key, buffer_view(&encoded), raw);
	buffer_free(&salt);
	buffer_free(&encoded);
	return ok;
}

bool signature_make_from_digest(const struct key *key, struct scheme scheme, struct view digest,
				struct buffer *signature, struct error *error)
{
	if (!suits(key, scheme))
		return error_set(error, "the key is not one for %s", scheme_label(scheme).text);
	if (digest.size != hash_size(scheme.hash))
		return error_set(error, "a digest of %zu bytes is not one by %s", digest.size,
				 hash_name(scheme.hash));
	if (!key_handle(key))
		return error_set(error, "a public key cannot sign");
	struct buffer raw = { 0 };
	bool ok = sign_by_openssl(key, scheme, digest, &raw) ||
		  (!key_curve(key) && sign_with_own_padding(key, scheme, digest, &raw));

	if (!ok)
		error_set(error, "a key of %u bits cannot sign by %s: %s", key_bits(key),
			  scheme_label(scheme).text, openssl_reason());
	else if (key_curve(key))
		put_plain(buffer_view(&raw), signature_size(key) / 2, signature);
	else
		buffer_put(signature, buffer_view(&raw));
	buffer_free(&raw);
	return ok;
}

bool signature_make(const struct key *key, struct scheme scheme, struct view message,
		    struct buffer *signature, struct error *error)
{
	struct buffer digest = { 0 };

	hash_put(&digest, scheme.hash, message);
	bool ok = signature_make_from_digest(key, scheme, buffer_view(&digest), signature, error);
	buffer_free(&digest);
	return ok;
}

static bool openssl_accepts(const struct key *key, struct scheme scheme, struct view digest,
			    struct view raw)
{
	EVP_PKEY_CTX *context = key_handle(key) ? EVP_PKEY_CTX_new(key_handle(key), NULL) : NULL;
	bool ok = context && EVP_PKEY_verify_init(context) > 0 && set_scheme(context, scheme) &&
		  EVP_PKEY_verify(context, raw.at, raw.size, digest.at, digest.size) == 1;

	ERR_clear_error();
	EVP_PKEY_CTX_free(context);
	return ok;
}

static bool arithmetic_accepts(const struct key *key, struct scheme scheme, struct view digest,
			       struct view raw)
{
	struct buffer value = { 0 };
	struct buffer exponent = { 0 };
	struct verification result;

	key_put_public(key, &value);
	key_put_exponent(key, &exponent);
	if (key_curve(key)) {
		result = arithmetic_verify_ecdsa(key_curve(key)->curve, buffer_view(&value), digest,
						 raw);
	} else {
		const struct public_key numbers = { .family = KEY_RSA,
						    .value = buffer_view(&value),
						    .exponent = buffer_view(&exponent) };

		result = arithmetic_verify(&numbers, rsa_method(scheme), digest, raw);
	}
	buffer_free(&exponent);
	buffer_free(&value);
	return result.proof == PROOF_VALID;
}

bool signature_verify(const struct key *key, struct scheme scheme, struct view message,
		      struct view signature)
{
	if (!suits(key, scheme) || signature.size != signature_size(key))
		return false;
	struct buffer digest = { 0 };
	struct buffer raw = { 0 };

	hash_put(&digest, scheme.hash, message);
	if (key_curve(key))
		signature_put_der(signature, &raw);
	else
		buffer_put(&raw, signature);
	bool ok = openssl_accepts(key, scheme, buffer_view(&digest), buffer_view(&raw)) ||
		  arithmetic_accepts(key, scheme, buffer_view(&digest), buffer_view(&raw));
	buffer_free(&raw);
	buffer_free(&digest);
	return ok;
}

struct algorithm algorithm_of(const struct key *key, struct scheme scheme)
{
	const struct group *curve = key_curve(key);

	return (struct algorithm){ scheme, curve ? group_name(curve) : NULL, key_bits(key) };
}

bool algorithm_equal(const struct algorithm *a, const struct algorithm *b)
{
	return scheme_equal(a->scheme, b->scheme) && a->curve == b->curve && a->bits == b->bits;
}

struct label algorithm_label(const struct algorithm *algorithm)
{
	struct label scheme = scheme_label(algorithm->scheme);

	if (algorithm->curve)
		return label_format("%s on %s", scheme.text, algorithm->curve->name);
	return label_format("%s and %u bits", scheme.text, algorithm->bits);
}

struct key *algorithm_generate_key(const struct algorithm *algorithm)
{
	if (!algorithm->curve)
		return key_generate_rsa(algorithm->bits);
	struct group *curve = group_from_name(algorithm->curve);
	struct key *key = key_generate_ec(curve);
	group_free(curve);
	return key;
}
