#include "formats/cvc/cvc_key.h"

#include "base/tlv.h"
#include "formats/eac/oid.h"

struct cvc_key cvc_key_parse(struct view field)
{
	struct cvc_key parts = { 0 };

	tlv_take(&field, TAG_OID, &parts.oid);
	for (uint32_t i = 0; i < PART_COUNT; i++)
		tlv_take(&field, CVC_FIRST_PART_TAG + i, &parts.part[i]);
	parts.stray = field;
	return parts;
}

void cvc_key_encode(const struct cvc_key *parts, struct buffer *field)
{
	if (parts->oid.at)
		tlv_put(field, TAG_OID, parts->oid);
	for (uint32_t i = 0; i < PART_COUNT; i++) {
		if (parts->part[i].at)
			tlv_put(field, CVC_FIRST_PART_TAG + i, parts->part[i]);
	}
	buffer_put(field, parts->stray);
}

static size_t index_of(enum domain_part part)
{
	return part == DOMAIN_COFACTOR ? PART_COFACTOR : part;
}

void cvc_key_describe_point(struct view oid, const struct group *curve, struct view point,
			    struct buffer *field)
{
	struct buffer values[DOMAIN_PART_COUNT] = { 0 };
	struct cvc_key parts = { .oid = oid, .part[PART_POINT] = point };

	for (enum domain_part part = 0; curve && part < DOMAIN_PART_COUNT; part++) {
		group_put_part(curve, part, &values[part]);
		parts.part[index_of(part)] = buffer_view(&values[part]);
	}
	cvc_key_encode(&parts, field);
	for (size_t i = 0; i < DOMAIN_PART_COUNT; i++)
		buffer_free(&values[i]);
}

void cvc_key_describe(const struct key *key, struct scheme scheme, bool with_curve,
		      struct buffer *field)
{
	struct buffer value = { 0 };
	struct buffer exponent = { 0 };
	struct buffer oid = { 0 };

	key_put_public(key, &value);
	oid_from_scheme(scheme, &oid);
	if (key_curve(key)) {
		cvc_key_describe_point(buffer_view(&oid), with_curve ? key_curve(key) : NULL,
				       buffer_view(&value), field);
	} else {
		key_put_exponent(key, &exponent);
		const struct cvc_key parts = { .oid = buffer_view(&oid),
					       .part = { buffer_view(&value),
							 buffer_view(&exponent) } };
		cvc_key_encode(&parts, field);
	}
	buffer_free(&oid);
	buffer_free(&exponent);
	buffer_free(&value);
}

static size_t count_parts(const struct cvc_key *parts)
{
	size_t count = 0;

	for (size_t i = 0; i < PART_COUNT; i++)
		count += parts->part[i].at != NULL;
	return count;
}

bool cvc_key_has_curve(const struct cvc_key *parts)
{
	return parts->part[PART_POINT].at && count_parts(parts) > 1;
}

static struct key *load_rsa(const struct cvc_key *parts, struct error *error)
{
	struct key *key = NULL;

	if (parts->part[PART_MODULUS].size && parts->part[PART_EXPONENT].size &&
	    count_parts(parts) == 2)
		key = key_from_modulus(parts->part[PART_MODULUS], parts->part[PART_EXPONENT]);
	if (!key)
		error_set(error,
			  "the RSA key is not just a modulus of 512 to 8192 bits and an exponent");
	return key;
}

struct group *cvc_key_own_curve(const struct cvc_key *parts)
{
	struct view domain[DOMAIN_PART_COUNT];

	for (enum domain_part part = 0; part < DOMAIN_PART_COUNT; part++) {
		domain[part] = parts->part[index_of(part)];
		if (!domain[part].at && part != DOMAIN_COFACTOR)
			return NULL;
	}
	return group_from_curve(domain);
}

/* A generator may be compressed. */
static bool part_equals(enum domain_part part, struct view given, struct view due)
{
	if (part != DOMAIN_GENERATOR)
		return given.size > 0 && view_equal(view_strip_zeros(given), view_strip_zeros(due));
	uint8_t form = 0x02 | (due.at[due.size - 1] & 1);
	return view_equal(given, due) ||
	       (view_starts_with(given, BYTES(form)) &&
		view_equal(view_after(given, 1), view_slice(due, 1, due.size / 2)));
}

const char *cvc_key_find_other_part(const struct cvc_key *parts, const struct group *curve)
{
	static const char *const names[DOMAIN_PART_COUNT] = { "prime",         "coefficient a",
							      "coefficient b", "base point",
							      "order",         "cofactor" };
	struct buffer due = { 0 };
	const char *other = NULL;

	for (enum domain_part part = 0; part < DOMAIN_PART_COUNT && !other; part++) {
		struct view given = parts->part[index_of(part)];

		buffer_truncate(&due, 0);
		group_put_part(curve, part, &due);
		if (given.at && !part_equals(part, given, buffer_view(&due)))
			other = names[part];
	}
	buffer_free(&due);
	return other;
}

static struct key *load_ec(const struct cvc_key *parts, const struct group *inherited,
			   struct error *error)
{
	struct group *own = cvc_key_has_curve(parts) ? cvc_key_own_curve(parts) : NULL;
	const struct group *curve = cvc_key_has_curve(parts) ? own : inherited;
	struct key *key = curve ? key_from_point(curve, parts->part[PART_POINT]) : NULL;

	if (!parts->part[PART_POINT].at)
		error_set(error, "the key has no public point");
	else if (!curve)
		error_set(error, "the key's domain parameters are missing or unusable");
	else if (!key)
		error_set(error, "the public point does not lie on its curve");
	group_free(own);
	return key;
}

struct key *cvc_key_load(const struct cvc_key *parts, const struct group *inherited,
			 struct scheme *scheme, struct error *error)
{
	if (!oid_to_scheme(parts->oid, scheme))
		error_set(error, "the key has no OID of Terminal Authentication");
	else if (parts->stray.size > 0)
		error_set(error, "the key holds the stray bytes %s", label_hex(parts->stray).text);
	else if (scheme->kind == SIGNATURE_ECDSA)
		return load_ec(parts, inherited, error);
	else
		return load_rsa(parts, error);
	return NULL;
}

struct group *cvc_key_guess_curve(const struct cvc_key *parts)
{
	struct view point = parts->part[PART_POINT];

	for (size_t i = 0; named_group_at(i); i++) {
		const struct named_group *name = named_group_at(i);

		if (name->family == FAMILY_MODP ||
		    point.size != 1 + 2 * (size_t)((name->bits + 7) / 8))
			continue;
		struct group *curve = group_from_curve_name(name);
		if (curve && group_contains(curve, point))
			return curve;
		group_free(curve);
	}
	return NULL;
}
