#include "crypto/dsa_factors.h"

#include "base/der.h"
#include "crypto/openssl.h"

static BIGNUM *take_scalar(struct view *from, const BIGNUM *order, BN_CTX *pool)
{
	struct tlv integer = ber_take(from, TAG_INTEGER);

	if (!ber_present(integer) || tlv_integer_is_negative(integer.value))
		return NULL;
	BIGNUM *scalar = bignum_in(pool, integer.value);
	return !BN_is_zero(scalar) && BN_cmp(scalar, order) < 0 ? scalar : NULL;
}

bool dsa_factors_of(const BIGNUM *order, struct view digest, struct view signature, BN_CTX *pool,
		    struct dsa_factors *factors)
{
	struct view scalars = ber_only(signature, TAG_SEQUENCE).value;
	BIGNUM *r = take_scalar(&scalars, order, pool);
	BIGNUM *s = take_scalar(&scalars, order, pool);
	int excess = (int)digest.size * 8 - BN_num_bits(order);

	if (!r || !s || scalars.size > 0 || der_summarise(signature).encoding.what ||
	    !BN_mod_inverse(s, s, order, pool))
		return false;
	*factors = (struct dsa_factors){ r, bignum_in(pool, digest), bignum_in(pool, NO_BYTES) };
	openssl_require(BN_rshift(factors->of_base, factors->of_base, excess > 0 ? excess : 0) &&
			BN_mod_mul(factors->of_base, factors->of_base, s, order, pool) &&
			BN_mod_mul(factors->of_key, r, s, order, pool));
	return true;
}
