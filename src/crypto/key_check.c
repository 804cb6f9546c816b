#include "crypto/key_check.h"

#include "base/memory.h"
#include "base/tlv.h"
#include "crypto/openssl.h"

BIGNUM *pool_integer(BN_CTX *pool, struct view integer)
{
	BIGNUM *number = memory_require(BN_CTX_get(pool));
	BIGNUM *wrap = memory_require(BN_CTX_get(pool));

	memory_require(BN_bin2bn(integer.at, (int)integer.size, number));
	if (tlv_integer_is_negative(integer))
		openssl_require(BN_set_bit(wrap, (int)integer.size * 8) &&
				BN_sub(number, number, wrap));
	return number;
}

/* Leaves it in `a`. BN_gcd() takes constant time, which is as long as the rest of the test. */
static void common_divisor(BIGNUM *a, const BIGNUM *modulus, BN_CTX *pool)
{
	BIGNUM *b = memory_require(BN_dup(modulus));

	while (!BN_is_zero(b)) {
		openssl_require(BN_nnmod(a, a, b, pool));
		BN_swap(a, b);
	}
	BN_free(b);
}

/* Whether `number` has a prime that `part` lacks. */
static bool has_other_prime(const BIGNUM *number, const BIGNUM *part, BN_CTX *pool)
{
	BIGNUM *rest = memory_require(BN_dup(number));
	BIGNUM *shared = memory_require(BN_dup(part));

	for (common_divisor(shared, rest, pool); !BN_is_one(shared);
	     common_divisor(shared, rest, pool))
		openssl_require(BN_div(rest, NULL, rest, shared, pool));
	bool other = !BN_is_one(rest);
	BN_free(shared);
	BN_free(rest);
	return other;
}

/*
 * Sets `power` to base^(n-1). True if a square root of 1 other than 1 and -1 turned up on the way,
 * which no power of an odd prime has.
 */
static bool finds_odd_root(BIGNUM *power, BN_ULONG base, const BIGNUM *n, BN_CTX *pool)
{
	BIGNUM *minus_one = memory_require(BN_dup(n));
	BIGNUM *odd_part = memory_require(BN_new());
	bool found = false;
	int twos = 1;

	openssl_require(BN_sub_word(minus_one, 1));
	while (!BN_is_bit_set(minus_one, twos))
		twos++;
	openssl_require(BN_rshift(odd_part, minus_one, twos) &&
			BN_mod_exp_mont_word(power, base, odd_part, n, pool, NULL));
	for (; twos > 0 && !found; twos--) {
		bool trivial = BN_is_one(power) || BN_cmp(power, minus_one) == 0;

		openssl_require(BN_mod_sqr(power, power, n, pool));
		found = !trivial && BN_is_one(power);
	}
	BN_free(odd_part);
	BN_free(minus_one);
	return found;
}

/*
 * For an odd n without small factors, which is changed. If n is a power of p, then p divides
 * a^(n-1) - 1, so one exponentiation clears nearly every honest modulus.
 */
static bool has_two_primes(BIGNUM *n, BN_CTX *pool)
{
	static const BN_ULONG bases[] = { 2, 3, 5, 7, 11, 13 };
	BIGNUM *shared = memory_require(BN_CTX_get(pool));

	for (size_t i = 0; i < COUNT_OF(bases) && !BN_is_one(n);) {
		if (finds_odd_root(shared, bases[i], n, pool))
			return true;
		openssl_require(BN_sub_word(shared, 1));
		common_divisor(shared, n, pool);
		if (has_other_prime(n, shared, pool))
			return true;
		if (BN_cmp(shared, n) == 0)
			i++;
		else
			BN_swap(n, shared); /* it has the same primes, and is smaller */
	}
	return false;
}

struct modulus_facts check_modulus(struct view modulus)
{
	struct modulus_facts facts = { 0 };

	if (view_is_zero(modulus) || number_bits(modulus) > LARGEST_KEY_BITS)
		return facts;
	BN_CTX *pool = memory_require(BN_CTX_new());
	BIGNUM *n = bignum_from(modulus);
	BN_CTX_start(pool);
	BIGNUM *factor = memory_require(BN_CTX_get(pool));
	for (unsigned divisor = 2; divisor < 752 && !facts.small_factor; divisor++) {
		if (BN_mod_word(n, divisor) == 0)
			facts.small_factor = divisor;
	}
	openssl_require(BN_set_word(factor, facts.small_factor));
	facts.has_two_primes =
		facts.small_factor ? has_other_prime(n, factor, pool) : has_two_primes(n, pool);
	facts.checked = true;
	BN_free(n);
	BN_CTX_end(pool);
	BN_CTX_free(pool);
	return facts;
}

/* 2 <= number <= p - margin, and number^q = 1. */
static struct dsa_key_facts check_member(const struct dsa_values *dsa, struct view member,
					 BN_ULONG margin)
{
	struct dsa_key_facts facts = { 0 };

	if (member.size > LARGEST_KEY_BITS / 8 + 1)
		return facts;
	BN_CTX *pool = memory_require(BN_CTX_new());
	BN_CTX_start(pool);
	BIGNUM *number = pool_integer(pool, member);
	BIGNUM *p = pool_integer(pool, dsa->p);
	BIGNUM *q = pool_integer(pool, dsa->q);
	BIGNUM *scratch = memory_require(BN_CTX_get(pool));
	openssl_require(BN_copy(scratch, p) && BN_sub_word(scratch, margin));
	facts.in_range = BN_cmp(number, BN_value_one()) > 0 && BN_cmp(number, scratch) <= 0;
	facts.has_order = BN_cmp(p, BN_value_one()) > 0 && !BN_is_negative(q) &&
			  BN_mod_exp(scratch, number, q, p, pool) && BN_is_one(scratch);
	BN_CTX_end(pool);
	BN_CTX_free(pool);
	return facts;
}

struct dsa_facts check_dsa_parameters(const struct dsa_values *dsa)
{
	const size_t most = LARGEST_DSA_BITS / 8 + 1;

	if (!dsa->p.at || dsa->p.size > most || dsa->q.size > most)
		return (struct dsa_facts){ 0 };
	struct dsa_key_facts g = check_member(dsa, dsa->g, 1);
	BN_CTX *pool = memory_require(BN_CTX_new());
	BN_CTX_start(pool);
	struct dsa_facts facts = {
		.checked = true,
		.p_is_prime = bignum_is_prime(pool_integer(pool, dsa->p), pool),
		.q_is_prime = bignum_is_prime(pool_integer(pool, dsa->q), pool),
		.g_in_range = g.in_range,
		.g_has_order = g.has_order,
	};
	BN_CTX_end(pool);
	BN_CTX_free(pool);
	return facts;
}

struct dsa_key_facts check_dsa_key(const struct dsa_values *dsa, struct view y)
{
	return check_member(dsa, y, 2);
}
