#include "crypto/key.h"

#include <openssl/core_names.h>
#include <openssl/err.h>
#include <openssl/rsa.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/system/lazy.h"
#include "base/text.h"
#include "crypto/key_builder.h"
#include "crypto/openssl.h"
#include "crypto/public_key.h"

struct key {
	EVP_PKEY *handle; /* NULL for a public key that OpenSSL refuses */
	struct group *curve;
	struct buffer value; /* the modulus or the uncompressed point */
	struct buffer exponent;
};

static const char *const curve_parameters[DOMAIN_PART_COUNT] = {
	[DOMAIN_PRIME] = OSSL_PKEY_PARAM_EC_P,
	[DOMAIN_A] = OSSL_PKEY_PARAM_EC_A,
	[DOMAIN_B] = OSSL_PKEY_PARAM_EC_B,
	[DOMAIN_GENERATOR] = OSSL_PKEY_PARAM_EC_GENERATOR,
	[DOMAIN_ORDER] = OSSL_PKEY_PARAM_EC_ORDER,
	[DOMAIN_COFACTOR] = OSSL_PKEY_PARAM_EC_COFACTOR,
};

static void put_number(const EVP_PKEY *handle, const char *name, struct buffer *out)
{
	BIGNUM *number = NULL;

	if (EVP_PKEY_get_bn_param(handle, name, &number))
		bignum_put(out, number, 0);
	BN_free(number);
}

static void put_octets(const EVP_PKEY *handle, const char *name, struct buffer *out)
{
	uint8_t octets[256];
	size_t size = 0;

	if (EVP_PKEY_get_octet_string_param(handle, name, octets, sizeof(octets), &size))
		buffer_put(out, view_head(VIEW_OF(octets), size));
}

static struct group *curve_of(const EVP_PKEY *handle)
{
	struct buffer values[DOMAIN_PART_COUNT] = { 0 };
	struct view parts[DOMAIN_PART_COUNT];
	struct label name = { "" };

	EVP_PKEY_get_group_name(handle, name.text, sizeof(name.text), NULL);
	if (named_group_by_name(name.text))
		return group_from_name(named_group_by_name(name.text));
	for (size_t i = 0; i < DOMAIN_PART_COUNT; i++) {
		(i == DOMAIN_GENERATOR ? put_octets : put_number)(handle, curve_parameters[i],
								  &values[i]);
		parts[i] = buffer_view(&values[i]);
	}
	struct group *curve = group_from_curve(parts);
	for (size_t i = 0; i < DOMAIN_PART_COUNT; i++)
		buffer_free(&values[i]);
	return curve;
}

static struct key *wrap(EVP_PKEY *handle, struct group *curve)
{
	struct key *key = memory_alloc(1, sizeof(*key));

	*key = (struct key){ .handle = handle, .curve = curve };
	if (handle && curve) {
		put_octets(handle, OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY, &key->value);
	} else if (handle) {
		put_number(handle, OSSL_PKEY_PARAM_RSA_N, &key->value);
		put_number(handle, OSSL_PKEY_PARAM_RSA_E, &key->exponent);
	}
	return key;
}

struct key *key_adopt(EVP_PKEY *handle)
{
	struct group *curve = NULL;

	if (handle && EVP_PKEY_is_a(handle, "RSA") &&
	    EVP_PKEY_get_bits(handle) >= SMALLEST_RSA_BITS &&
	    EVP_PKEY_get_bits(handle) <= LARGEST_RSA_BITS)
		return wrap(handle, NULL);
	if (handle && EVP_PKEY_is_a(handle, "EC") &&
	    EVP_PKEY_set_utf8_string_param(handle, OSSL_PKEY_PARAM_EC_POINT_CONVERSION_FORMAT,
					   OSSL_PKEY_EC_POINT_CONVERSION_FORMAT_UNCOMPRESSED))
		curve = curve_of(handle);
	if (curve)
		return wrap(handle, curve);
	EVP_PKEY_free(handle);
	ERR_clear_error();
	return NULL;
}

/* The builder borrows `generator`. */
static void add_curve(struct key_builder *builder, const struct group *curve,
		      struct buffer *generator)
{
	if (group_name(curve)) {
		key_builder_add_text(builder, OSSL_PKEY_PARAM_GROUP_NAME,
				     group_name(curve)->openssl_name);
		return;
	}
	key_builder_add_text(builder, OSSL_PKEY_PARAM_EC_FIELD_TYPE, SN_X9_62_prime_field);
	group_put_part(curve, DOMAIN_GENERATOR, generator);
	key_builder_add_octets(builder, curve_parameters[DOMAIN_GENERATOR], buffer_view(generator));
	for (enum domain_part part = 0; part < DOMAIN_PART_COUNT; part++) {
		struct buffer value = { 0 };

		if (part == DOMAIN_GENERATOR)
			continue;
		group_put_part(curve, part, &value);
		key_builder_add_number(builder, curve_parameters[part], buffer_view(&value));
		buffer_free(&value);
	}
}

static EVP_PKEY *build(struct key_builder *builder, const char *type, int selection)
{
	EVP_PKEY *handle = key_builder_finish(builder, type, selection);

	if (!handle)
		ERR_clear_error();
	return handle;
}

struct key *key_from_modulus(struct view modulus, struct view exponent)
{
	if (number_bits(modulus) < SMALLEST_RSA_BITS || number_bits(modulus) > LARGEST_RSA_BITS)
		return NULL;
	struct key_builder builder = key_builder_start();

	key_builder_add_number(&builder, OSSL_PKEY_PARAM_RSA_N, modulus);
	key_builder_add_number(&builder, OSSL_PKEY_PARAM_RSA_E, exponent);
	struct key *key = wrap(build(&builder, "RSA", EVP_PKEY_PUBLIC_KEY), NULL);
	if (!key->handle) {
		buffer_put(&key->value, view_strip_zeros(modulus));
		buffer_put(&key->exponent, view_strip_zeros(exponent));
	}
	return key;
}

static EVP_PKEY *build_domain(const struct group *curve)
{
	struct key_builder builder = key_builder_start();
	struct buffer generator = { 0 };

	add_curve(&builder, curve, &generator);
	EVP_PKEY *handle = build(&builder, "EC", EVP_PKEY_KEY_PARAMETERS);
	buffer_free(&generator);
	return handle;
}

struct model {
	EVP_PKEY *domain; /* NULL if OpenSSL refuses the curve */
};

static void *build_model(const void *curve)
{
	struct model *model = memory_alloc(1, sizeof(*model));

	model->domain = build_domain(curve);
	return model;
}

/* A key with parameters only, or NULL. Copying one is several times faster than building it. */
static EVP_PKEY *new_domain(const struct group *curve)
{
	static struct lazy models[NAMED_GROUP_COUNT];
	const struct named_group *name = group_name(curve);

	if (!name)
		return build_domain(curve);
	const struct model *model = lazy_get(&models[named_group_index(name)], build_model, curve);
	return model->domain ? EVP_PKEY_dup(model->domain) : NULL;
}

struct key *key_from_point(const struct group *curve, struct view point)
{
	if (!group_contains(curve, point))
		return NULL;
	struct key *key = wrap(NULL, group_copy(curve));

	buffer_put(&key->value, point);
	key->handle = new_domain(curve);
	if (key->handle &&
	    EVP_PKEY_set1_encoded_public_key(key->handle, point.at, point.size) <= 0) {
		EVP_PKEY_free(key->handle);
		key->handle = NULL;
	}
	ERR_clear_error();
	return key;
}

struct key *key_generate_rsa(unsigned bits)
{
	EVP_PKEY *handle = EVP_PKEY_Q_keygen(NULL, NULL, "RSA", (size_t)bits);

	openssl_require(handle != NULL);
	return wrap(handle, NULL);
}

struct key *key_generate_ec(const struct group *curve)
{
	EVP_PKEY *handle = NULL;
	EVP_PKEY *domain = new_domain(curve);
	EVP_PKEY_CTX *context = domain ? EVP_PKEY_CTX_new_from_pkey(NULL, domain, NULL) : NULL;

	openssl_require(context && EVP_PKEY_keygen_init(context) > 0 &&
			EVP_PKEY_keygen(context, &handle) > 0);
	EVP_PKEY_CTX_free(context);
	EVP_PKEY_free(domain);
	return wrap(handle, group_copy(curve));
}

void key_free(struct key *key)
{
	if (!key)
		return;
	EVP_PKEY_free(key->handle);
	group_free(key->curve);
	buffer_free(&key->value);
	buffer_free(&key->exponent);
	free(key);
}

EVP_PKEY *key_handle(const struct key *key)
{
	return key->handle;
}

const struct group *key_curve(const struct key *key)
{
	return key->curve;
}

unsigned key_bits(const struct key *key)
{
	return key->curve ? group_bits(key->curve)
			  : (unsigned)number_bits(buffer_view(&key->value));
}

void key_put_public(const struct key *key, struct buffer *out)
{
	buffer_put(out, buffer_view(&key->value));
}

void key_put_exponent(const struct key *key, struct buffer *out)
{
	buffer_put(out, buffer_view(&key->exponent));
}

bool key_same_public(const struct key *a, const struct key *b)
{
	return view_equal(buffer_view(&a->value), buffer_view(&b->value)) &&
	       view_equal(buffer_view(&a->exponent), buffer_view(&b->exponent));
}
