/* The part of key_check.h that is about elliptic curves. */
#include "crypto/key_check.h"

#include <openssl/ec.h>
#include <openssl/err.h>

#include "base/memory.h"
#include "crypto/binary_curve.h"

static bool in_field(const struct curve_values *curve, struct view element)
{
	struct view digits = view_strip_zeros(element);
	struct view prime = view_strip_zeros(curve->prime);

	if (curve->field != FIELD_PRIME)
		return number_bits(element) <= curve->degree;
	return digits.size < prime.size ||
	       (digits.size == prime.size && view_compare(digits, prime) < 0);
}

/* The group is not told its order, or OpenSSL would reduce the multiplier by it. */
static void check_prime_point(const struct curve_values *curve, struct view encoded,
			      struct point_facts *facts)
{
	BN_CTX *pool = memory_require(BN_CTX_new());

	BN_CTX_start(pool);
	EC_GROUP *group = memory_require(EC_GROUP_new_curve_GFp(bignum_in(pool, curve->prime),
								bignum_in(pool, curve->a),
								bignum_in(pool, curve->b), pool));
	EC_POINT *point = memory_require(EC_POINT_new(group));
	EC_POINT *multiple = memory_require(EC_POINT_new(group));
	facts->on_curve =
		EC_POINT_set_affine_coordinates(group, point, bignum_in(pool, point_x(encoded)),
						bignum_in(pool, point_y(encoded)), pool);
	facts->has_order = facts->on_curve &&
			   EC_POINT_mul(group, multiple, NULL, point,
					pool_integer(pool, curve->order), pool) &&
			   EC_POINT_is_at_infinity(group, multiple);
	ERR_clear_error();
	EC_POINT_free(multiple);
	EC_POINT_free(point);
	EC_GROUP_free(group);
	BN_CTX_end(pool);
	BN_CTX_free(pool);
}

static bool point_in_field(const struct curve_values *curve, struct view point)
{
	return point.size > 1 && in_field(curve, point_x(point)) && in_field(curve, point_y(point));
}

struct point_facts check_point(const struct curve_values *curve, struct view point)
{
	struct point_facts facts = { .in_field = point_in_field(curve, point) };
	struct binary_field field;

	if (facts.in_field && curve->field == FIELD_PRIME) {
		check_prime_point(curve, point, &facts);
	} else if (facts.in_field) {
		facts.on_curve = !binary_field_open(&field, curve) &&
				 binary_curve_contains(&field, curve, point);
		facts.has_order =
			facts.on_curve && binary_curve_order_gives_infinity(&field, curve, point);
		binary_field_close(&field);
	}
	return facts;
}

static void check_prime_field(const struct curve_values *curve, const BIGNUM *p, BN_CTX *pool,
			      struct curve_facts *facts)
{
	BIGNUM *a = bignum_in(pool, curve->a);
	BIGNUM *b = bignum_in(pool, curve->b);
	BIGNUM *sum = memory_require(BN_CTX_get(pool));

	facts->has_arithmetic = BN_num_bits(p) > 2 && bignum_is_prime(p, pool);
	if (!facts->has_arithmetic) {
		facts->field_flaw = "a number that is no prime above 3";
		return;
	}
	openssl_require(BN_sqr(sum, a, pool) && BN_mul(sum, sum, a, pool) && BN_mul_word(sum, 4) &&
			BN_sqr(b, b, pool) && BN_mul_word(b, 27) &&
			BN_mod_add(sum, sum, b, p, pool));
	facts->nonsingular = !BN_is_zero(sum);
}

/* X9.62 also demands the simplest kind of polynomial that the degree has. */
static void check_basis(const struct curve_values *curve, struct curve_facts *facts)
{
	struct binary_field field;

	facts->field_flaw = binary_field_open(&field, curve);
	facts->has_arithmetic = !facts->field_flaw;
	if (!facts->field_flaw && curve->field == FIELD_PENTANOMIAL &&
	    binary_field_has_trinomial(&field))
		facts->field_flaw = "a pentanomial where an irreducible trinomial exists";
	binary_field_close(&field);
	facts->nonsingular = !view_is_zero(curve->b);
}

static void square_root(BIGNUM *root, const BIGNUM *number, BN_CTX *pool)
{
	BIGNUM *square = memory_require(BN_CTX_get(pool));

	BN_zero(root);
	for (int bit = BN_num_bits(number) / 2; bit >= 0; bit--) {
		openssl_require(BN_set_bit(root, bit) && BN_sqr(square, root, pool));
		if (BN_cmp(square, number) > 0)
			BN_clear_bit(root, bit);
	}
}

/* In integers: n^2 > 16q, and h = (q + 1 + sqrt(4q)) div n, for a field of q elements. */
static void check_order(const struct curve_values *curve, const BIGNUM *q, BN_CTX *pool,
			struct curve_facts *facts)
{
	BIGNUM *n = pool_integer(pool, curve->order);
	BIGNUM *left = BN_CTX_get(pool);
	BIGNUM *right = memory_require(BN_CTX_get(pool));

	facts->cofactor = label_format("none");
	if (BN_is_zero(n) || BN_is_negative(n) || BN_is_negative(q))
		return;
	facts->order_is_prime = bignum_is_prime(n, pool);
	openssl_require(BN_sqr(left, n, pool) && BN_lshift(right, q, 4));
	facts->order_is_large = BN_cmp(left, right) > 0;
	openssl_require(BN_lshift(right, q, 2));
	square_root(left, right, pool);
	openssl_require(BN_add(left, left, q) && BN_add_word(left, 1) &&
			BN_div(left, NULL, left, n, pool));
	facts->cofactor_fits = BN_cmp(left, pool_integer(pool, curve->cofactor)) == 0;
	char *decimal = memory_require(BN_bn2dec(left));
	facts->cofactor = label_format("%s", decimal);
	OPENSSL_free(decimal);
}

static bool is_within_limits(const struct curve_values *curve)
{
	const struct view parts[] = { curve->prime, curve->a,        curve->b,
				      curve->order, curve->cofactor, point_x(curve->base) };

	for (size_t i = 0; i < COUNT_OF(parts); i++) {
		if (parts[i].size > LARGEST_FIELD_BITS / 4)
			return false;
	}
	return curve->field != FIELD_UNKNOWN && curve_field_bits(curve) <= LARGEST_FIELD_BITS;
}

struct curve_facts check_curve(const struct curve_values *curve)
{
	struct curve_facts facts = { .checked = is_within_limits(curve) };

	if (!facts.checked)
		return facts;
	BN_CTX *pool = memory_require(BN_CTX_new());
	BN_CTX_start(pool);
	BIGNUM *size = pool_integer(pool, curve->prime);
	if (curve->field == FIELD_PRIME) {
		check_prime_field(curve, size, pool, &facts);
	} else {
		openssl_require(BN_set_bit(size, (int)curve->degree));
		check_basis(curve, &facts);
	}
	facts.coefficients_in_field = in_field(curve, curve->a) && in_field(curve, curve->b);
	facts.base.in_field = point_in_field(curve, curve->base);
	if (facts.has_arithmetic)
		facts.base = check_point(curve, curve->base);
	check_order(curve, size, pool, &facts);
	BN_CTX_end(pool);
	BN_CTX_free(pool);
	return facts;
}
