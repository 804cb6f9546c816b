/* Elliptic curves over prime fields. */
#include <openssl/err.h>
#include <openssl/objects.h>

#include "base/memory.h"
#include "base/text.h"
#include "crypto/group_internal.h"
#include "crypto/openssl.h"

enum {
	UNCOMPRESSED = 0x04,
	SMALLEST_ORDER_BITS = 64
};

/* NULL unless it is an uncompressed point on the curve. */
static EC_POINT *point_from(const EC_GROUP *curve, struct view bytes)
{
	EC_POINT *point = memory_require(EC_POINT_new(curve));

	if (view_starts_with(bytes, BYTES(UNCOMPRESSED)) &&
	    EC_POINT_oct2point(curve, point, bytes.at, bytes.size, NULL))
		return point;
	ERR_clear_error();
	EC_POINT_free(point);
	return NULL;
}

static bool put_point(const struct group *group, const EC_POINT *point, struct buffer *out)
{
	size_t size = 1 + 2 * (size_t)BN_num_bytes(group->prime);

	return !EC_POINT_is_at_infinity(group->curve, point) &&
	       EC_POINT_point2oct(group->curve, point, POINT_CONVERSION_UNCOMPRESSED,
				  buffer_extend(out, size), size, NULL) == size;
}

static void put_coefficient(const EC_GROUP *curve, enum domain_part part, struct buffer *out)
{
	BIGNUM *value = memory_require(BN_new());

	openssl_require(EC_GROUP_get_curve(curve, NULL, part == DOMAIN_A ? value : NULL,
					   part == DOMAIN_B ? value : NULL, NULL) == 1);
	bignum_put(out, value, 0);
	BN_free(value);
}

static void put_part(const struct group *group, enum domain_part part, struct buffer *out)
{
	if (part == DOMAIN_PRIME)
		bignum_put(out, group->prime, 0);
	else if (part == DOMAIN_GENERATOR)
		openssl_require(put_point(group, EC_GROUP_get0_generator(group->curve), out));
	else if (part == DOMAIN_ORDER)
		bignum_put(out, EC_GROUP_get0_order(group->curve), 0);
	else if (part == DOMAIN_COFACTOR)
		bignum_put(out, EC_GROUP_get0_cofactor(group->curve), 0);
	else
		put_coefficient(group->curve, part, out);
}

/* NULL unless it also lies in the subgroup. */
static EC_POINT *member_from(const EC_GROUP *curve, struct view bytes)
{
	EC_POINT *point = point_from(curve, bytes);

	if (!point || BN_is_one(EC_GROUP_get0_cofactor(curve)))
		return point;
	EC_POINT *multiple = memory_require(EC_POINT_new(curve));
	bool ok = EC_POINT_mul(curve, multiple, NULL, point, EC_GROUP_get0_order(curve), NULL) &&
		  EC_POINT_is_at_infinity(curve, multiple);

	EC_POINT_free(multiple);
	if (!ok)
		EC_POINT_free(point);
	return ok ? point : NULL;
}

static bool contains(const struct group *group, struct view element)
{
	EC_POINT *point = member_from(group->curve, element);
	bool ok = point != NULL;

	EC_POINT_free(point);
	return ok;
}

static bool combine(const struct group *group, const BIGNUM *a, const BIGNUM *b,
		    struct view element, struct buffer *out)
{
	EC_POINT *point = b ? member_from(group->curve, element) : NULL;
	EC_POINT *sum = memory_require(EC_POINT_new(group->curve));
	bool ok = (point || !b) && EC_POINT_mul(group->curve, sum, a, point, b, NULL) &&
		  put_point(group, sum, out);

	EC_POINT_clear_free(sum);
	EC_POINT_free(point);
	return ok;
}

static bool set_generator(struct group *group, struct view element)
{
	EC_POINT *point = point_from(group->curve, element);
	BIGNUM *cofactor = memory_require(BN_dup(EC_GROUP_get0_cofactor(group->curve)));
	bool ok =
		point && EC_GROUP_set_generator(group->curve, point, group->secret_bound, cofactor);

	BN_free(cofactor);
	EC_POINT_clear_free(point);
	return ok;
}

static bool advance(const struct group *group, struct buffer *element)
{
	const EC_GROUP *curve = group->curve;
	EC_POINT *point = point_from(curve, buffer_view(element));

	buffer_truncate(element, 0);
	bool ok = point &&
		  EC_POINT_add(curve, point, point, EC_GROUP_get0_generator(curve), NULL) &&
		  put_point(group, point, element);
	EC_POINT_free(point);
	return ok;
}

static bool encode(const struct group *group, const BIGNUM *number, struct buffer *out)
{
	const EC_GROUP *curve = group->curve;
	const BIGNUM *cofactor = EC_GROUP_get0_cofactor(curve);
	EC_POINT *point = memory_require(EC_POINT_new(curve));
	bool ok =
		curve_encode_point(curve, number, point) &&
		(BN_is_one(cofactor) || EC_POINT_mul(curve, point, NULL, point, cofactor, NULL)) &&
		put_point(group, point, out);

	ERR_clear_error();
	EC_POINT_clear_free(point);
	return ok;
}

static struct group *adopt(EC_GROUP *curve, const struct named_group *name)
{
	static const struct group_ops ops = { put_part,      contains, combine,
					      set_generator, advance,  encode };
	struct group *group = memory_alloc(1, sizeof(*group));

	*group = (struct group){
		.ops = &ops,
		.name = name,
		.prime = memory_require(BN_dup(EC_GROUP_get0_field(curve))),
		.secret_bound = memory_require(BN_dup(EC_GROUP_get0_order(curve))),
		.curve = curve,
	};
	return group;
}

struct group *curve_from_name(const struct named_group *name)
{
	EC_GROUP *curve = EC_GROUP_new_by_curve_name(OBJ_sn2nid(name->openssl_name));

	if (!curve)
		fatal(label_format("this system's OpenSSL does not have the curve %s", name->name)
			      .text);
	return adopt(curve, name);
}

struct group *curve_from_nid(int nid)
{
	EC_GROUP *curve = EC_GROUP_new_by_curve_name(nid);
	bool is_prime = curve && EC_GROUP_get_field_type(curve) == NID_X9_62_prime_field;
	const struct named_group *name = is_prime ? named_group_by_name(OBJ_nid2sn(nid)) : NULL;

	ERR_clear_error();
	if (is_prime && !name)
		return adopt(curve, NULL);
	EC_GROUP_free(curve);
	return name ? group_from_name(name) : NULL;
}

struct group *group_from_curve_name(const struct named_group *name)
{
	return curve_from_nid(OBJ_sn2nid(name->openssl_name));
}

bool curve_put_uncompressed(const struct group *group, struct view point, struct buffer *out)
{
	EC_POINT *decoded = memory_require(EC_POINT_new(group->curve));
	bool ok = EC_POINT_oct2point(group->curve, decoded, point.at, point.size, NULL) &&
		  put_point(group, decoded, out);

	ERR_clear_error();
	EC_POINT_free(decoded);
	return ok;
}

static EC_GROUP *build_curve(BIGNUM *const numbers[DOMAIN_PART_COUNT], struct view generator)
{
	if (BN_num_bits(numbers[DOMAIN_PRIME]) > OPENSSL_ECC_MAX_FIELD_BITS ||
	    BN_num_bits(numbers[DOMAIN_ORDER]) < SMALLEST_ORDER_BITS)
		return NULL;
	EC_GROUP *curve = EC_GROUP_new_curve_GFp(numbers[DOMAIN_PRIME], numbers[DOMAIN_A],
						 numbers[DOMAIN_B], NULL);
	EC_POINT *point = curve ? point_from(curve, generator) : NULL;
	if (!point || !EC_GROUP_set_generator(curve, point, numbers[DOMAIN_ORDER],
					      numbers[DOMAIN_COFACTOR])) {
		EC_GROUP_free(curve);
		curve = NULL;
	}
	EC_POINT_free(point);
	return curve;
}

struct group *group_from_curve(const struct view parts[DOMAIN_PART_COUNT])
{
	BIGNUM *numbers[DOMAIN_PART_COUNT];

	for (size_t i = 0; i < DOMAIN_PART_COUNT; i++)
		numbers[i] = bignum_from(parts[i]);
	EC_GROUP *curve = build_curve(numbers, parts[DOMAIN_GENERATOR]);
	for (size_t i = 0; i < DOMAIN_PART_COUNT; i++)
		BN_free(numbers[i]);
	int nid = curve ? EC_GROUP_check_named_curve(curve, 0, NULL) : NID_undef;
	const struct named_group *name = nid > 0 ? named_group_by_name(OBJ_nid2sn(nid)) : NULL;
	ERR_clear_error();
	if (!name)
		return curve ? adopt(curve, NULL) : NULL;
	EC_GROUP_free(curve);
	return group_from_name(name);
}
