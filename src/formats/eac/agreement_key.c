#include "formats/eac/agreement_key.h"

#include <openssl/ec.h>
#include <openssl/objects.h>

#include "base/tlv.h"
#include "formats/eac/oid.h"
#include "formats/x509/spki.h"

bool agreement_curve_parts(struct view *fields, struct view parts[DOMAIN_PART_COUNT])
{
	struct view field;
	struct view type;
	struct view curve;
	uint32_t version = 0;

	if (!tlv_take_number(fields, &version) || !tlv_take(fields, TAG_SEQUENCE, &field) ||
	    !tlv_take(&field, TAG_OID, &type) || !view_equal(type, OID_PRIME_FIELD) ||
	    !tlv_take(&field, TAG_INTEGER, &parts[DOMAIN_PRIME]) ||
	    !tlv_take(fields, TAG_SEQUENCE, &curve) ||
	    !tlv_take(&curve, TAG_OCTET_STRING, &parts[DOMAIN_A]) ||
	    !tlv_take(&curve, TAG_OCTET_STRING, &parts[DOMAIN_B]) ||
	    !tlv_take(fields, TAG_OCTET_STRING, &parts[DOMAIN_GENERATOR]) ||
	    !tlv_take(fields, TAG_INTEGER, &parts[DOMAIN_ORDER]))
		return false;
	tlv_take(fields, TAG_INTEGER, &parts[DOMAIN_COFACTOR]);
	return true;
}

static struct group *explicit_curve(struct view fields)
{
	struct view parts[DOMAIN_PART_COUNT] = { 0 };

	return agreement_curve_parts(&fields, parts) ? group_from_curve(parts) : NULL;
}

static struct group *explicit_field(struct view fields, bool has_order)
{
	struct view prime;
	struct view generator;
	struct view order = NO_BYTES;
	uint32_t secret_bits = 0;

	if (!tlv_take(&fields, TAG_INTEGER, &prime) || !tlv_take(&fields, TAG_INTEGER, &generator))
		return NULL;
	if (has_order)
		tlv_take(&fields, TAG_INTEGER, &order);
	else
		tlv_take_number(&fields, &secret_bits);
	return group_from_field(prime, generator, order, secret_bits);
}

struct group *agreement_parameters_decode(struct view algorithm)
{
	const struct named_group *name = NULL;
	struct view oid = NO_BYTES;
	struct view value;
	uint32_t id = 0;

	tlv_take(&algorithm, TAG_OID, &oid);
	bool curve = view_equal(oid, OID_EC_PUBLIC_KEY);
	bool x942 = view_equal(oid, OID_DH_X942);
	if (curve && tlv_take(&algorithm, TAG_SEQUENCE, &value))
		return explicit_curve(value);
	if ((x942 || view_equal(oid, OID_DH_PKCS3)) && tlv_take(&algorithm, TAG_SEQUENCE, &value))
		return explicit_field(value, x942);
	if (curve && tlv_take(&algorithm, TAG_OID, &value))
		name = named_group_by_name(OBJ_nid2sn(OBJ_txt2nid(oid_label(value).text)));
	else if (view_equal(oid, OID_STANDARDIZED_PARAMETERS) && tlv_take_number(&algorithm, &id))
		name = named_group_by_id(id);
	return name ? group_from_name(name) : NULL;
}

static bool names_other_curve(struct view oid, struct error *error)
{
	int number = OBJ_txt2nid(oid_label(oid).text);
	EC_GROUP *curve = EC_GROUP_new_by_curve_name(number);
	bool is_other = curve && !named_group_by_name(OBJ_nid2sn(number));

	if (is_other && EC_GROUP_get_field_type(curve) == NID_X9_62_characteristic_two_field)
		error_set(error, "its curve %s, over the binary field GF(2^%d), is not supported",
			  OBJ_nid2sn(number), EC_GROUP_get_degree(curve));
	else if (is_other)
		error_set(error, "its curve %s is not supported", OBJ_nid2sn(number));
	EC_GROUP_free(curve);
	return is_other;
}

bool agreement_key_is_unsupported(struct view info, struct error *error)
{
	struct view algorithm;
	struct view value;
	struct view field;
	struct view oid;
	uint32_t number = 0;

	if (!tlv_take(&info, TAG_SEQUENCE, &algorithm) || !tlv_take(&algorithm, TAG_OID, &oid) ||
	    !view_equal(oid, OID_EC_PUBLIC_KEY))
		return false;
	if (tlv_take(&algorithm, TAG_OID, &oid))
		return names_other_curve(oid, error);
	if (!tlv_take(&algorithm, TAG_SEQUENCE, &value) || !tlv_take_number(&value, &number) ||
	    !tlv_take(&value, TAG_SEQUENCE, &field) || !tlv_take(&field, TAG_OID, &oid) ||
	    !view_equal(oid, OID_BINARY_FIELD) || !tlv_take(&field, TAG_SEQUENCE, &field) ||
	    !tlv_take_number(&field, &number))
		return false;
	error_set(error,
		  "its curve is over the binary field GF(2^%u) (characteristic-two-field), which "
		  "is not supported",
		  number);
	return true;
}

struct group *agreement_key_decode(struct view info, struct view *element, struct error *error)
{
	struct view algorithm;
	struct view bits;
	struct group *group = NULL;

	if (agreement_key_is_unsupported(info, error))
		return NULL;
	if (tlv_take(&info, TAG_SEQUENCE, &algorithm) && tlv_take(&info, TAG_BIT_STRING, &bits))
		group = agreement_parameters_decode(algorithm);
	if (!group) {
		error_set(error, "its domain parameters are malformed or unknown");
		return NULL;
	}
	*element = view_after(bits, 1);
	if (!group_is_curve(group))
		tlv_unwrap(*element, TAG_INTEGER, element);
	if (group_contains(group, *element))
		return group;
	error_set(error, "its public value does not lie in its group");
	group_free(group);
	return NULL;
}

static void put_part(const struct group *group, enum domain_part part, uint32_t tag,
		     struct buffer *out)
{
	size_t width = (group_bits(group) + 7) / 8;
	struct buffer value = { 0 };

	group_put_part(group, part, &value);
	while (tag == TAG_OCTET_STRING && value.size < width) /* field elements have full width */
		buffer_insert(&value, 0, BYTES(0));
	if (tag == TAG_INTEGER)
		tlv_put_integer(out, buffer_view(&value));
	else
		tlv_put(out, tag, buffer_view(&value));
	buffer_free(&value);
}

static void put_curve(const struct group *group, struct buffer *out)
{
	tlv_put_number(out, 1);
	size_t start = out->size;
	tlv_put(out, TAG_OID, OID_PRIME_FIELD);
	put_part(group, DOMAIN_PRIME, TAG_INTEGER, out);
	tlv_wrap(out, start, TAG_SEQUENCE);
	start = out->size;
	put_part(group, DOMAIN_A, TAG_OCTET_STRING, out);
	put_part(group, DOMAIN_B, TAG_OCTET_STRING, out);
	tlv_wrap(out, start, TAG_SEQUENCE);
	put_part(group, DOMAIN_GENERATOR, TAG_OCTET_STRING, out);
	put_part(group, DOMAIN_ORDER, TAG_INTEGER, out);
	put_part(group, DOMAIN_COFACTOR, TAG_INTEGER, out);
}

static void put_parameters(const struct group *group, bool with_order, struct buffer *out)
{
	struct view field_oid = with_order ? OID_DH_X942 : OID_DH_PKCS3;

	tlv_put(out, TAG_OID, group_is_curve(group) ? OID_EC_PUBLIC_KEY : field_oid);
	size_t parameters = out->size;
	if (group_is_curve(group)) {
		put_curve(group, out);
	} else {
		put_part(group, DOMAIN_PRIME, TAG_INTEGER, out);
		put_part(group, DOMAIN_GENERATOR, TAG_INTEGER, out);
		if (with_order)
			put_part(group, DOMAIN_ORDER, TAG_INTEGER, out);
	}
	tlv_wrap(out, parameters, TAG_SEQUENCE);
}

void agreement_parameters_encode(const struct group *group, struct buffer *algorithm)
{
	put_parameters(group, true, algorithm);
}

void agreement_key_encode(const struct group *group, struct view element, struct buffer *info)
{
	bool curve = group_is_curve(group);
	size_t algorithm = info->size;

	put_parameters(group, false, info);
	tlv_wrap(info, algorithm, TAG_SEQUENCE);
	size_t bits = info->size;
	buffer_put_byte(info, 0); /* no unused bits */
	(curve ? buffer_put : tlv_put_integer)(info, element);
	tlv_wrap(info, bits, TAG_BIT_STRING);
}
