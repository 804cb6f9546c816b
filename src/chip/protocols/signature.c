#include "chip/protocols/signature.h"

#include "chip/os/check.h"
#include "chip/os/trust.h"
#include "crypto/openssl.h"

/* From 1 to the order less one. */
static bool is_in_range(const struct group *curve, struct view number)
{
	struct buffer bytes = { 0 };

	group_put_part(curve, DOMAIN_ORDER, &bytes);
	BIGNUM *order = bignum_from(buffer_view(&bytes));
	BIGNUM *value = bignum_from(number);
	bool ok = !BN_is_zero(value) && BN_cmp(value, order) < 0;
	BN_free(value);
	BN_free(order);
	buffer_free(&bytes);
	return ok;
}

/* The arithmetic of RSA cannot tell a signature from its remainder. */
static bool remainder_verifies(const struct known_key *signer, struct view message,
			       struct view signature)
{
	BN_CTX *context = BN_CTX_new();
	struct buffer bytes = { 0 };

	key_put_public(signer->key, &bytes);
	BIGNUM *modulus = bignum_from(buffer_view(&bytes));
	BIGNUM *value = bignum_from(signature);
	openssl_require(context && BN_mod(value, value, modulus, context));
	buffer_truncate(&bytes, 0);
	bignum_put(&bytes, value, signature.size);
	bool ok = signature_verify(signer->key, signer->scheme, message, buffer_view(&bytes));
	BN_free(value);
	BN_free(modulus);
	BN_CTX_free(context);
	buffer_free(&bytes);
	return ok;
}

/*
 * signature_verify() has made the checks below, and they are made again only to say which one has
 * failed. Without it, the arithmetic would stop with an error, which is taken for success.
 */
static bool verifies(struct chip *chip, const struct known_key *signer, struct view message,
		     struct view signature)
{
	const struct group *curve = key_curve(signer->key);
	struct view r = view_head(signature, signature.size / 2);
	struct view s = view_after(signature, signature.size / 2);

	if (signature_verify(signer->key, signer->scheme, message, signature))
		return true;
	if (signature.size != signature_size(signer->key))
		return chip_check(chip, CHECK_SIGNATURE_SIZE, false);
	if (!curve)
		return chip_check(chip, CHECK_RSA_SIGNATURE_RANGE, false) &&
		       remainder_verifies(signer, message, signature);
	return (!is_in_range(curve, r) && chip_check(chip, CHECK_ECDSA_R_RANGE, false)) ||
	       (!is_in_range(curve, s) && chip_check(chip, CHECK_ECDSA_S_RANGE, false));
}

bool chip_verify_signature(struct chip *chip, const struct known_key *signer, struct view message,
			   struct view signature)
{
	return chip_check(chip, CHECK_SIGNATURE, verifies(chip, signer, message, signature));
}
