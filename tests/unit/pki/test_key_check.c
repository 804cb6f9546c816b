#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/x509.h>

#include "crypto/key_check.h"
#include "formats/x509/spki.h"
#include "suites.h"

static unsigned least_factor(size_t number)
{
	for (unsigned divisor = 2; (size_t)divisor * divisor <= number; divisor++) {
		if (number % divisor == 0)
			return divisor;
	}
	return (unsigned)number;
}

/* The range holds 751^2, 757^2 and 751 x 757, around the bound on small factors. */
START_TEST(moduli_are_judged_as_trial_division_judges_them)
{
	struct buffer bytes = { 0 };

	for (size_t n = 563900; n < 580000; n++) {
		unsigned factor = least_factor(n);
		size_t rest = n;

		while (rest % factor == 0)
			rest /= factor;
		buffer_truncate(&bytes, 0);
		buffer_put_number(&bytes, n, 0);
		struct modulus_facts facts = check_modulus(buffer_view(&bytes));
		if (facts.has_two_primes != (rest > 1) ||
		    facts.small_factor != (factor < 752 ? factor : 0))
			ck_abort_msg("%zu", n);
	}
	buffer_free(&bytes);
}
END_TEST

static const char *const curves[] = {
	"prime256v1", "secp256k1", "secp521r1",  "brainpoolP320r1", "secp112r2",  "sect163r2",
	"sect233k1",  "sect283k1", "c2tnb191v1", "c2pnb208w1",      "c2tnb239v3",
};

START_TEST(standard_curves_and_their_keys_are_sound)
{
	EVP_PKEY *key = EVP_EC_gen(curves[_i]);
	uint8_t *der = NULL;

	ck_assert(EVP_PKEY_set_utf8_string_param(key, OSSL_PKEY_PARAM_EC_ENCODING, "explicit"));
	size_t size = (size_t)i2d_PUBKEY(key, &der);
	struct public_key values = spki_of(ber_first((struct view){ der, size })).key;
	struct curve_facts facts = check_curve(&values.curve);
	ck_assert_pstr_eq(facts.field_flaw, NULL);
	ck_assert(facts.coefficients_in_field && facts.nonsingular && facts.base.has_order);
	ck_assert(facts.order_is_prime && facts.order_is_large && facts.cofactor_fits);
	ck_assert(check_point(&values.curve, values.value).has_order);
	OPENSSL_free(der);
	EVP_PKEY_free(key);
}
END_TEST

void add_key_check_tests(TCase *cases)
{
	add_test(cases, moduli_are_judged_as_trial_division_judges_them, 1);
	add_test(cases, standard_curves_and_their_keys_are_sound, COUNT_OF(curves));
}
