#include "crypto/domain_check.h"

#include "base/memory.h"
#include "base/tlv.h"
#include "crypto/openssl.h"

enum {
	UNCOMPRESSED = 0x04,
	NUMBER_SIZE_LIMIT = 2048
};

struct curve {
	BIGNUM *number[DOMAIN_PART_COUNT];
	BN_CTX *context;
};

static bool is_below(struct view value, struct view bound)
{
	BIGNUM *a = bignum_from(value);
	BIGNUM *b = bignum_from(bound);
	bool below = BN_cmp(a, b) < 0;

	BN_free(b);
	BN_free(a);
	return below;
}

static struct curve curve_load(const struct view parts[DOMAIN_PART_COUNT])
{
	struct curve curve = { .context = memory_require(BN_CTX_new()) };

	for (size_t i = 0; i < DOMAIN_PART_COUNT; i++)
		curve.number[i] = bignum_from(parts[i]);
	BN_CTX_start(curve.context);
	return curve;
}

static void curve_free(const struct curve *curve)
{
	for (size_t i = 0; i < DOMAIN_PART_COUNT; i++)
		BN_free(curve->number[i]);
	BN_CTX_end(curve->context);
	BN_CTX_free(curve->context);
}

/* factor * a * b, without reduction. It belongs to the curve's context. */
static BIGNUM *times(const struct curve *curve, unsigned factor, const BIGNUM *a, const BIGNUM *b)
{
	BIGNUM *product = memory_require(BN_CTX_get(curve->context));

	openssl_require(BN_mul(product, a, b, curve->context) && BN_mul_word(product, factor));
	return product;
}

static bool is_multiple_of_prime(const struct curve *curve, BIGNUM *value)
{
	openssl_require(BN_nnmod(value, value, curve->number[DOMAIN_PRIME], curve->context));
	return BN_is_zero(value);
}

static bool is_singular(const struct curve *curve)
{
	const BIGNUM *a = curve->number[DOMAIN_A];
	const BIGNUM *b = curve->number[DOMAIN_B];
	BIGNUM *sum = times(curve, 4, a, times(curve, 1, a, a));

	openssl_require(BN_add(sum, sum, times(curve, 27, b, b)));
	return is_multiple_of_prime(curve, sum);
}

static bool satisfies_equation(const struct curve *curve, struct view x_bytes, struct view y_bytes)
{
	BIGNUM *x = bignum_from(x_bytes);
	BIGNUM *y = bignum_from(y_bytes);
	BIGNUM *sum = times(curve, 1, x, times(curve, 1, x, x));

	openssl_require(BN_add(sum, sum, times(curve, 1, curve->number[DOMAIN_A], x)) &&
			BN_add(sum, sum, curve->number[DOMAIN_B]) &&
			BN_sub(sum, sum, times(curve, 1, y, y)));
	BN_free(y);
	BN_free(x);
	return is_multiple_of_prime(curve, sum);
}

const char *domain_point_flaw(const struct view parts[DOMAIN_PART_COUNT], struct view point)
{
	size_t width = view_strip_zeros(parts[DOMAIN_PRIME]).size;
	struct view x = view_slice(point, 1, width);
	struct view y = view_after(point, 1 + width);

	if (!view_starts_with(point, BYTES(UNCOMPRESSED)) || y.size != width)
		return "no uncompressed point with coordinates as long as the prime";
	if (!is_below(x, parts[DOMAIN_PRIME]) || !is_below(y, parts[DOMAIN_PRIME]))
		return "a coordinate that is not below the prime";
	struct curve curve = curve_load(parts);
	bool lies_on_it = satisfies_equation(&curve, x, y);
	curve_free(&curve);
	return lies_on_it ? NULL : "a point that is not on the curve";
}

static const char *arithmetic_flaw(const struct curve *curve)
{
	const BIGNUM *prime = curve->number[DOMAIN_PRIME];
	const BIGNUM *order = curve->number[DOMAIN_ORDER];

	if (is_singular(curve))
		return "4a^3 + 27b^2 = 0";
	if (BN_cmp(order, prime) == 0)
		return "an order that equals the prime";
	if (BN_cmp(times(curve, 1, order, curve->number[DOMAIN_COFACTOR]),
		   times(curve, 2, prime, BN_value_one())) > 0)
		return "an order times cofactor above 2p";
	return NULL;
}

const char *domain_curve_flaw(const struct view parts[DOMAIN_PART_COUNT])
{
	for (size_t i = 0; i < DOMAIN_PART_COUNT; i++) {
		if (parts[i].size > NUMBER_SIZE_LIMIT)
			return "a parameter of over 2,048 bytes";
	}
	if (!tlv_integer_is_positive(parts[DOMAIN_PRIME]) ||
	    is_below(parts[DOMAIN_PRIME], BYTES(3)))
		return "a prime that is not above 2";
	if (!is_below(parts[DOMAIN_A], parts[DOMAIN_PRIME]) ||
	    !is_below(parts[DOMAIN_B], parts[DOMAIN_PRIME]))
		return "a coefficient that is not below the prime";
	if (!tlv_integer_is_positive(parts[DOMAIN_COFACTOR]))
		return "no positive cofactor";
	if (!tlv_integer_is_positive(parts[DOMAIN_ORDER]))
		return "no positive order";
	struct curve curve = curve_load(parts);
	const char *flaw = arithmetic_flaw(&curve);
	curve_free(&curve);
	if (!flaw && domain_point_flaw(parts, parts[DOMAIN_GENERATOR]))
		flaw = "a base point that is no uncompressed point on the curve";
	return flaw;
}

const char *domain_value_flaw(struct view prime, struct view value)
{
	if (tlv_integer_is_positive(value) && is_below(value, prime))
		return NULL;
	return "a value that is not between 0 and p";
}

const char *domain_field_flaw(struct view prime, struct view generator, struct view length)
{
	uint32_t bits = 0;

	if (!tlv_integer_is_positive(prime))
		return "a prime that is not positive";
	if (domain_value_flaw(prime, generator))
		return "a generator that is not between 0 and p";
	if (!length.at)
		return NULL;
	BIGNUM *below_prime = bignum_from(prime);
	openssl_require(BN_sub_word(below_prime, 1));
	bool fits = tlv_integer_is_positive(length) && view_to_number(length, &bits) &&
		    bits <= (uint32_t)BN_num_bits(below_prime);
	BN_free(below_prime);
	return fits ? NULL : "a private value length that does not fit the prime";
}
