#include "crypto/arithmetic.h"

#include <openssl/err.h>
#include <openssl/objects.h>

#include "base/memory.h"
#include "crypto/binary_curve.h"
#include "crypto/dsa_factors.h"
#include "crypto/key_check.h"
#include "crypto/openssl.h"
#include "crypto/rsa_padding.h"

static BN_CTX *pool_open(void)
{
	BN_CTX *pool = memory_require(BN_CTX_new());

	BN_CTX_start(pool);
	return pool;
}

static void pool_close(BN_CTX *pool)
{
	BN_CTX_end(pool);
	BN_CTX_free(pool);
	ERR_clear_error();
}

bool arithmetic_rsa_recover(struct view modulus, struct view exponent, struct view signature,
			    struct buffer *out)
{
	BN_CTX *pool = pool_open();
	BIGNUM *n = bignum_in(pool, modulus);
	BIGNUM *e = bignum_in(pool, exponent);
	BIGNUM *s = bignum_in(pool, signature);
	bool ok = BN_is_odd(n) && BN_cmp(e, n) < 0 && BN_cmp(s, n) < 0 &&
		  signature.size == (size_t)BN_num_bytes(n);

	if (ok) {
		BIGNUM *recovered = bignum_in(pool, NO_BYTES);

		openssl_require(BN_mod_exp(recovered, s, e, n, pool) == 1);
		bignum_put(out, recovered, signature.size);
	}
	pool_close(pool);
	return ok;
}

static bool is_pkcs1(size_t bits, enum hash hash, bool with_null, struct view digest,
		     struct view encoded)
{
	struct buffer expected = { 0 };
	bool same = rsa_put_pkcs1(bits, hash, with_null, digest, &expected) &&
		    view_equal(buffer_view(&expected), encoded);

	buffer_free(&expected);
	return same;
}

static bool is_pss(size_t bits, struct signing_method method, struct view digest,
		   struct view encoded)
{
	struct buffer expected = { 0 };
	struct buffer salt = { 0 };

	rsa_put_pss_salt(bits, method, encoded, &salt);
	bool same = rsa_put_pss(bits, method, digest, buffer_view(&salt), &expected) &&
		    view_equal(buffer_view(&expected), encoded);
	buffer_free(&salt);
	buffer_free(&expected);
	return same;
}

static struct verification verify_rsa(const struct public_key *key, struct signing_method method,
				      struct view digest, struct view signature)
{
	struct verification result = verification_of(false);
	size_t bits = number_bits(key->value);
	struct buffer recovered = { 0 };

	if (!arithmetic_rsa_recover(key->value, key->exponent, signature, &recovered))
		return result;
	struct view encoded = buffer_view(&recovered);
	if (method.pss)
		result = verification_of(is_pss(bits, method, digest, encoded));
	else if (is_pkcs1(bits, method.hash, false, digest, encoded))
		result = verification_without_null;
	else
		result = verification_of(is_pkcs1(bits, method.hash, true, digest, encoded));
	buffer_free(&recovered);
	return result;
}

static bool reduces_to(BIGNUM *value, const BIGNUM *order, const BIGNUM *r, BN_CTX *pool)
{
	openssl_require(BN_nnmod(value, value, order, pool) == 1);
	return BN_cmp(value, r) == 0;
}

/* FIPS 186-4, 4.7. */
static struct verification verify_dsa(const struct public_key *key, struct view digest,
				      struct view signature)
{
	BN_CTX *pool = pool_open();
	BIGNUM *p = bignum_in(pool, key->dsa.p);
	BIGNUM *q = bignum_in(pool, key->dsa.q);
	BIGNUM *v = bignum_in(pool, NO_BYTES);
	struct dsa_factors factors;
	bool valid = BN_is_odd(p) && !BN_is_one(p) &&
		     dsa_factors_of(q, digest, signature, pool, &factors);

	if (valid) {
		openssl_require(BN_mod_exp2_mont(v, bignum_in(pool, key->dsa.g), factors.of_base,
						 bignum_in(pool, key->value), factors.of_key, p,
						 pool, NULL) == 1);
		valid = reduces_to(v, q, factors.r, pool);
	}
	pool_close(pool);
	return verification_of(valid);
}

/* SEC 1, 4.1.4. */
struct verification arithmetic_verify_ecdsa(const EC_GROUP *curve, struct view point,
					    struct view digest, struct view signature)
{
	const BIGNUM *order = EC_GROUP_get0_order(curve);
	BN_CTX *pool = pool_open();
	EC_POINT *key = memory_require(EC_POINT_new(curve));
	EC_POINT *sum = memory_require(EC_POINT_new(curve));
	BIGNUM *x = bignum_in(pool, NO_BYTES);
	struct verification result = verification_unusable_key;
	struct dsa_factors factors;

	if (EC_POINT_oct2point(curve, key, point.at, point.size, pool) &&
	    !EC_POINT_is_at_infinity(curve, key))
		result = verification_of(
			dsa_factors_of(order, digest, signature, pool, &factors) &&
			EC_POINT_mul(curve, sum, factors.of_base, key, factors.of_key, pool) &&
			EC_POINT_get_affine_coordinates(curve, sum, x, NULL, pool) &&
			reduces_to(x, order, factors.r, pool));
	EC_POINT_free(sum);
	EC_POINT_free(key);
	pool_close(pool);
	return result;
}

/* NULL if the numbers make no curve. */
static EC_GROUP *build_prime_curve(const struct curve_values *values)
{
	BN_CTX *pool = pool_open();
	EC_GROUP *curve =
		EC_GROUP_new_curve_GFp(bignum_in(pool, values->prime), bignum_in(pool, values->a),
				       bignum_in(pool, values->b), pool);
	EC_POINT *base = curve ? memory_require(EC_POINT_new(curve)) : NULL;

	if (!base || !EC_POINT_oct2point(curve, base, values->base.at, values->base.size, pool) ||
	    !EC_GROUP_set_generator(curve, base, bignum_in(pool, values->order),
				    bignum_in(pool, values->cofactor))) {
		EC_GROUP_free(curve);
		curve = NULL;
	}
	EC_POINT_free(base);
	pool_close(pool);
	return curve;
}

static bool point_is_compressed(struct view point)
{
	return view_starts_with(point, BYTES(0x02)) || view_starts_with(point, BYTES(0x03));
}

static struct verification verify_on_binary_curve(const struct public_key *key, struct view digest,
						  struct view signature)
{
	if (point_is_compressed(key->value) || point_is_compressed(key->curve.base))
		return (struct verification){
			PROOF_UNDECIDED,
			"a compressed point on a binary curve that this OpenSSL refuses"
		};
	if (!check_point(&key->curve, key->value).on_curve ||
	    !check_point(&key->curve, key->curve.base).on_curve)
		return verification_unusable_key;
	return verification_of(binary_curve_verify(&key->curve, key->value, digest, signature));
}

static struct verification verify_on_curve(const struct public_key *key, struct view digest,
					   struct view signature)
{
	struct verification result = verification_unusable_key;
	EC_GROUP *curve = NULL;

	if (key->curve.name.at) {
		curve = EC_GROUP_new_by_curve_name(openssl_nid(key->curve.name));
		result = (struct verification){ PROOF_UNDECIDED,
						"a named curve that this OpenSSL does not have" };
	} else if (key->curve.field == FIELD_PRIME) {
		curve = build_prime_curve(&key->curve);
	} else if (key->curve.field != FIELD_UNKNOWN) {
		result = verify_on_binary_curve(key, digest, signature);
	}
	if (curve)
		result = arithmetic_verify_ecdsa(curve, key->value, digest, signature);
	EC_GROUP_free(curve);
	ERR_clear_error();
	return result;
}

struct verification arithmetic_verify(const struct public_key *key, struct signing_method method,
				      struct view digest, struct view signature)
{
	if (key->family == KEY_RSA)
		return verify_rsa(key, method, digest, signature);
	if (key->family == KEY_DSA)
		return verify_dsa(key, digest, signature);
	return verify_on_curve(key, digest, signature);
}
