#include "crypto/public_key.h"

#include <limits.h>
#include <openssl/core_names.h>
#include <openssl/dsa.h>
#include <openssl/err.h>
#include <openssl/objects.h>
#include <openssl/rsa.h>

#include "base/memory.h"
#include "crypto/arithmetic.h"
#include "crypto/binary_curve.h"
#include "crypto/key_builder.h"
#include "crypto/openssl.h"
#include "crypto/signature.h"

size_t number_bits(struct view magnitude)
{
	struct view digits = view_strip_zeros(magnitude);
	size_t bits = digits.size * 8;

	for (unsigned mask = 0x80; digits.size > 0 && !(digits.at[0] & mask); mask >>= 1)
		bits--;
	return bits;
}

size_t curve_field_bits(const struct curve_values *curve)
{
	return curve->field == FIELD_PRIME ? number_bits(curve->prime) : curve->degree;
}

size_t public_key_largest_bits(const struct public_key *key)
{
	const struct curve_values *curve = &key->curve;
	const struct view numbers[] = {
		key->family == KEY_EC ? NO_BYTES : key->value,
		key->exponent,
		key->dsa.p,
		key->dsa.q,
		key->dsa.g,
		curve->a,
		curve->b,
		curve->order,
		curve->cofactor,
	};
	size_t largest = curve_field_bits(curve);

	for (size_t i = 0; i < COUNT_OF(numbers); i++) {
		if (number_bits(numbers[i]) > largest)
			largest = number_bits(numbers[i]);
	}
	return largest;
}

static void add_point(struct key_builder *builder, const char *name, struct view point)
{
	if (point.size > 0 && point.size <= LARGEST_KEY_BITS / 4)
		key_builder_add_octets(builder, name, point);
}

static void add_curve(struct key_builder *builder, const struct curve_values *curve)
{
	bool prime = curve->field == FIELD_PRIME;

	if (curve->name.at) {
		key_builder_add_text(builder, OSSL_PKEY_PARAM_GROUP_NAME,
				     OBJ_nid2sn(openssl_nid(curve->name)));
		return;
	}
	key_builder_add_text(builder, OSSL_PKEY_PARAM_EC_FIELD_TYPE,
			     prime ? SN_X9_62_prime_field : SN_X9_62_characteristic_two_field);
	key_builder_add_bignum(builder, OSSL_PKEY_PARAM_EC_P,
			       prime ? bignum_from(curve->prime) : binary_curve_polynomial(curve));
	key_builder_add_number(builder, OSSL_PKEY_PARAM_EC_A, curve->a);
	key_builder_add_number(builder, OSSL_PKEY_PARAM_EC_B, curve->b);
	key_builder_add_number(builder, OSSL_PKEY_PARAM_EC_ORDER, curve->order);
	add_point(builder, OSSL_PKEY_PARAM_EC_GENERATOR, curve->base);
	if (curve->cofactor.at)
		key_builder_add_number(builder, OSSL_PKEY_PARAM_EC_COFACTOR, curve->cofactor);
}

static const char *add_key(struct key_builder *builder, const struct public_key *key)
{
	if (key->family == KEY_RSA) {
		key_builder_add_number(builder, OSSL_PKEY_PARAM_RSA_N, key->value);
		key_builder_add_number(builder, OSSL_PKEY_PARAM_RSA_E, key->exponent);
		return "RSA";
	}
	if (key->family == KEY_DSA) {
		key_builder_add_number(builder, OSSL_PKEY_PARAM_FFC_P, key->dsa.p);
		key_builder_add_number(builder, OSSL_PKEY_PARAM_FFC_Q, key->dsa.q);
		key_builder_add_number(builder, OSSL_PKEY_PARAM_FFC_G, key->dsa.g);
		key_builder_add_number(builder, OSSL_PKEY_PARAM_PUB_KEY, key->value);
		return "DSA";
	}
	add_curve(builder, &key->curve);
	add_point(builder, OSSL_PKEY_PARAM_PUB_KEY, key->value);
	return "EC";
}

static EVP_PKEY *import_key(const struct public_key *key)
{
	struct key_builder builder = key_builder_start();
	const char *type = add_key(&builder, key);

	return key_builder_finish(&builder, type, EVP_PKEY_PUBLIC_KEY);
}

static bool set_pss(EVP_PKEY_CTX *context, struct signing_method method)
{
	return method.salt_size <= INT_MAX &&
	       EVP_PKEY_CTX_set_rsa_padding(context, RSA_PKCS1_PSS_PADDING) > 0 &&
	       EVP_PKEY_CTX_set_rsa_mgf1_md(context, hash_method(method.mask_hash)) > 0 &&
	       EVP_PKEY_CTX_set_rsa_pss_saltlen(context, (int)method.salt_size) > 0;
}

/* Undecided if OpenSSL refuses the key or the method. */
static enum proof ask_openssl(const struct public_key *key, struct signing_method method,
			      struct view digest, struct view signature)
{
	EVP_PKEY *handle = import_key(key);
	EVP_PKEY_CTX *context = handle ? EVP_PKEY_CTX_new(handle, NULL) : NULL;
	int answer = -1;

	if (context && EVP_PKEY_verify_init(context) > 0 &&
	    EVP_PKEY_CTX_set_signature_md(context, hash_method(method.hash)) > 0 &&
	    (!method.pss || set_pss(context, method)))
		answer = EVP_PKEY_verify(context, signature.at, signature.size, digest.at,
					 digest.size);
	EVP_PKEY_CTX_free(context);
	EVP_PKEY_free(handle);
	ERR_clear_error();
	if (answer < 0)
		return PROOF_UNDECIDED;
	return answer == 1 ? PROOF_VALID : PROOF_INVALID;
}

struct verification verification_of(bool valid)
{
	if (valid)
		return (struct verification){ PROOF_VALID, "a valid signature" };
	return (struct verification){ PROOF_INVALID, "a signature that does not verify" };
}

const struct verification verification_without_null = {
	PROOF_INVALID, "the right hash in a DigestInfo without the NULL that PKCS #1 demands"
};

const struct verification verification_unusable_key = { PROOF_INVALID,
							"a public key that cannot be used" };

bool verification_only_lacks_null(struct verification verification)
{
	return verification.detail == verification_without_null.detail;
}

static struct verification verify_digest(const struct public_key *key, struct signing_method method,
					 struct view digest, struct view signature)
{
	if (key->curve.field == FIELD_NORMAL)
		return verification_of(
			binary_curve_verify(&key->curve, key->value, digest, signature));
	enum proof answer = ask_openssl(key, method, digest, signature);
	if (answer == PROOF_VALID)
		return verification_of(true);
	struct verification result = arithmetic_verify(key, method, digest, signature);
	if (result.proof == PROOF_UNDECIDED && answer == PROOF_INVALID)
		return verification_of(false);
	return result;
}

static bool is_beyond_limits(const struct public_key *key)
{
	size_t bits = public_key_largest_bits(key);

	/* A long exponent on a long modulus would take seconds. */
	if (key->family == KEY_RSA)
		return bits > LARGEST_KEY_BITS || (bits > 3072 && number_bits(key->exponent) > 64);
	if (key->family == KEY_DSA)
		return bits > OPENSSL_DSA_MAX_MODULUS_BITS ||
		       number_bits(key->dsa.q) > LARGEST_FIELD_BITS;
	return bits > LARGEST_FIELD_BITS;
}

/* OpenSSL verifies with the neutral element as a key, although anybody can sign for it. */
static bool is_neutral(const struct public_key *key)
{
	if (key->family == KEY_DSA)
		return number_bits(key->value) <= 1 || number_bits(key->dsa.g) <= 1;
	return key->family == KEY_EC && view_is_zero(key->value);
}

struct verification public_key_verify(const struct public_key *key, struct signing_method method,
				      struct view message, struct view signature)
{
	if (key->family == KEY_UNKNOWN || key->value.size == 0)
		return (struct verification){ PROOF_UNDECIDED, "a public key that cannot be read" };
	if (key->family != method.family)
		return (struct verification){ PROOF_INVALID,
					      "an algorithm for another kind of key" };
	if (is_beyond_limits(key))
		return (struct verification){ PROOF_UNDECIDED, "a key beyond the limits of size" };
	if (is_neutral(key))
		return verification_unusable_key;
	if (signature.size == 0 || signature.size > LARGEST_KEY_BITS / 8)
		return verification_of(false);
	struct buffer digest = { 0 };
	struct buffer sequence = { 0 };

	hash_put(&digest, method.hash, message);
	if (method.plain) {
		signature_put_der(signature, &sequence);
		signature = buffer_view(&sequence);
	}
	struct verification result = verify_digest(key, method, buffer_view(&digest), signature);
	buffer_free(&sequence);
	buffer_free(&digest);
	return result;
}
