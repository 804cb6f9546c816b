/* Public keys from a SubjectPublicKeyInfo, also those that OpenSSL refuses to decode. */
#include <openssl/err.h>
#include <openssl/objects.h>
#include <openssl/x509.h>

#include "base/tlv.h"
#include "crypto/group_internal.h"
#include "crypto/key.h"
#include "crypto/openssl.h"
#include "crypto/public_key.h"

struct key_info {
	int algorithm; /* a NID */
	struct view parameters, key;
};

static struct key_info parse(struct view info)
{
	struct key_info parsed = { .algorithm = NID_undef };
	struct view oid;

	if (tlv_take(&info, TAG_SEQUENCE, &info) &&
	    tlv_take(&info, TAG_SEQUENCE, &parsed.parameters) &&
	    tlv_take(&parsed.parameters, TAG_OID, &oid) &&
	    tlv_unwrap(info, TAG_BIT_STRING, &parsed.key) && view_starts_with(parsed.key, BYTES(0)))
		parsed.algorithm = openssl_nid(oid);
	parsed.key = view_after(parsed.key, 1);
	return parsed;
}

static bool parse_rsa(struct view key, struct view *modulus, struct view *exponent)
{
	return tlv_unwrap(key, TAG_SEQUENCE, &key) && tlv_take(&key, TAG_INTEGER, modulus) &&
	       tlv_unwrap(key, TAG_INTEGER, exponent);
}

/* Takes ECParameters up to the type of their field, whose NID it returns. */
static int take_field(struct view *parameters, struct view *field)
{
	uint32_t version = 0;
	struct view type;

	if (tlv_unwrap(*parameters, TAG_SEQUENCE, parameters) &&
	    tlv_take_number(parameters, &version) && tlv_take(parameters, TAG_SEQUENCE, field) &&
	    tlv_take(field, TAG_OID, &type))
		return openssl_nid(type);
	return NID_undef;
}

static struct group *curve_of(struct view parameters)
{
	struct view parts[DOMAIN_PART_COUNT] = { 0 };
	struct view field;
	struct view inner;

	if (tlv_unwrap(parameters, TAG_OID, &inner))
		return curve_from_nid(openssl_nid(inner));
	if (take_field(&parameters, &field) != NID_X9_62_prime_field ||
	    !tlv_unwrap(field, TAG_INTEGER, &parts[DOMAIN_PRIME]) ||
	    !tlv_take(&parameters, TAG_SEQUENCE, &inner) ||
	    !tlv_take(&inner, TAG_OCTET_STRING, &parts[DOMAIN_A]) ||
	    !tlv_take(&inner, TAG_OCTET_STRING, &parts[DOMAIN_B]) ||
	    !tlv_take(&parameters, TAG_OCTET_STRING, &parts[DOMAIN_GENERATOR]) ||
	    !tlv_take(&parameters, TAG_INTEGER, &parts[DOMAIN_ORDER]))
		return NULL;
	tlv_take(&parameters, TAG_INTEGER, &parts[DOMAIN_COFACTOR]);
	return parameters.size == 0 ? group_from_curve(parts) : NULL;
}

static struct key *key_from_info(struct key_info info)
{
	struct view modulus;
	struct view exponent;

	if (info.algorithm == NID_rsaEncryption && parse_rsa(info.key, &modulus, &exponent))
		return key_from_modulus(modulus, exponent);
	struct group *curve =
		info.algorithm == NID_X9_62_id_ecPublicKey ? curve_of(info.parameters) : NULL;
	struct buffer point = { 0 };
	struct key *key = NULL;

	if (curve && curve_put_uncompressed(curve, info.key, &point))
		key = key_from_point(curve, buffer_view(&point));
	buffer_free(&point);
	group_free(curve);
	return key;
}

struct key *key_decode_public(struct view info)
{
	const uint8_t *der = info.at;
	EVP_PKEY *handle = d2i_PUBKEY(NULL, &der, (long)info.size);

	ERR_clear_error();
	return handle ? key_adopt(handle) : key_from_info(parse(info));
}

static const char *curve_unsupported(struct view parameters)
{
	struct view inner;

	if (tlv_unwrap(parameters, TAG_OID, &inner)) {
		struct group *curve = curve_from_nid(openssl_nid(inner));
		bool is_known = curve != NULL;

		group_free(curve);
		return is_known ? NULL
				: "a named curve that is none of this OpenSSL's prime curves";
	}
	if (take_field(&parameters, &inner) == NID_X9_62_characteristic_two_field)
		return "a curve over a binary field";
	return NULL;
}

const char *key_unsupported(struct view info)
{
	struct key_info parsed = parse(info);
	struct view modulus;
	struct view exponent;

	if (parsed.algorithm == NID_X9_62_id_ecPublicKey)
		return curve_unsupported(parsed.parameters);
	if (parsed.algorithm == NID_rsaEncryption && parse_rsa(parsed.key, &modulus, &exponent) &&
	    number_bits(modulus) > LARGEST_RSA_BITS)
		return "an RSA key of more than 8192 bits";
	return NULL;
}
