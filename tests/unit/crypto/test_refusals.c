/* OpenSSL signs, and is then set up to refuse every algorithm, as a system's policy refuses some.
 */
#include <openssl/dsa.h>
#include <openssl/rand.h>
#include <openssl/rsa.h>
#include <openssl/x509.h>

#include "crypto/iso9796.h"
#include "crypto/openssl.h"
#include "crypto/signature.h"
#include "formats/x509/spki.h"
#include "suites.h"

static const struct sample {
	const char *curve; /* or NULL */
	size_t bits;
	bool is_explicit;
	struct signing_method method;
} samples[] = {
	{ .bits = 1024, .method = { KEY_RSA, HASH_SHA1 } },
	{ .bits = 1025, .method = { KEY_RSA, HASH_SHA512 } },
	{ .bits = 1024, .method = { KEY_RSA, HASH_SHA1, false, true, HASH_SHA1, 20 } },
	{ .bits = 1025, .method = { KEY_RSA, HASH_SHA256, false, true, HASH_SHA1, 0 } },
	{ .bits = 1027, .method = { KEY_RSA, HASH_SHA384, false, true, HASH_SHA512, 79 } },
	{ .bits = 1024, .method = { KEY_DSA, HASH_SHA1 } },
	{ .bits = 1024, .method = { KEY_DSA, HASH_SHA256 } },
	{ "secp521r1", .method = { KEY_EC, HASH_SHA1 } },
	{ "brainpoolP256r1", .is_explicit = true, .method = { KEY_EC, HASH_SHA512 } },
	{ "secp256k1", .is_explicit = true, .method = { KEY_EC, HASH_SHA1 } },
	{ "sect163r2", .method = { KEY_EC, HASH_SHA256 } },
	{ "sect163k1", .is_explicit = true, .method = { KEY_EC, HASH_SHA1 } },
};

/* Random numbers stay: their generator is made first. */
static void refuse_everything(void)
{
	ck_assert(RAND_get0_private(NULL) && RAND_get0_public(NULL));
	ck_assert(EVP_set_default_properties(NULL, "provider=none"));
	ck_assert_ptr_null(EVP_MD_fetch(NULL, "SHA-1", NULL));
	ck_assert_ptr_null(EVP_SIGNATURE_fetch(NULL, "RSA", NULL));
}

static EVP_PKEY *generate_dsa(void)
{
	EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(NULL, "DSA", NULL);
	EVP_PKEY *domain = NULL;
	EVP_PKEY *key = NULL;

	ck_assert(EVP_PKEY_paramgen_init(context) > 0 &&
		  EVP_PKEY_CTX_set_dsa_paramgen_bits(context, 1024) > 0 &&
		  EVP_PKEY_paramgen(context, &domain) > 0);
	EVP_PKEY_CTX_free(context);
	context = EVP_PKEY_CTX_new(domain, NULL);
	ck_assert(EVP_PKEY_keygen_init(context) > 0 && EVP_PKEY_keygen(context, &key) > 0);
	EVP_PKEY_CTX_free(context);
	EVP_PKEY_free(domain);
	return key;
}

static EVP_PKEY *generate(const struct sample *sample)
{
	if (sample->method.family == KEY_DSA)
		return generate_dsa();
	if (sample->method.family == KEY_RSA)
		return EVP_PKEY_Q_keygen(NULL, NULL, "RSA", sample->bits);
	EVP_PKEY *key = EVP_PKEY_Q_keygen(NULL, NULL, "EC", sample->curve);
	if (sample->is_explicit)
		ck_assert(EVP_PKEY_set_utf8_string_param(key, "encoding", "explicit"));
	return key;
}

static struct view info_of(const EVP_PKEY *key)
{
	uint8_t *der = NULL;
	int size = i2d_PUBKEY(key, &der);
	struct view info = keep((struct view){ der, (size_t)size });

	OPENSSL_free(der);
	return info;
}

static struct view sign(EVP_PKEY *key, struct signing_method method, struct view message)
{
	EVP_MD_CTX *signing = EVP_MD_CTX_new();
	EVP_PKEY_CTX *context = NULL;
	uint8_t signature[256];
	size_t size = sizeof(signature);

	ck_assert(EVP_DigestSignInit_ex(signing, &context, hash_name(method.hash), NULL, NULL, key,
					NULL));
	if (method.pss)
		ck_assert(EVP_PKEY_CTX_set_rsa_padding(context, RSA_PKCS1_PSS_PADDING) > 0 &&
			  EVP_PKEY_CTX_set_rsa_mgf1_md_name(context, hash_name(method.mask_hash),
							    NULL) > 0 &&
			  EVP_PKEY_CTX_set_rsa_pss_saltlen(context, (int)method.salt_size) > 0);
	ck_assert(EVP_DigestSign(signing, signature, &size, message.at, message.size));
	EVP_MD_CTX_free(signing);
	return keep((struct view){ signature, size });
}

static struct view with_bit_flipped(struct view bytes, size_t offset)
{
	struct buffer copy = { 0 };

	buffer_put(&copy, bytes);
	copy.at[offset] ^= 1;
	struct view flipped = keep(buffer_view(&copy));
	buffer_free(&copy);
	return flipped;
}

static enum proof proof_of(struct view info, struct signing_method method, struct view message,
			   struct view signature)
{
	struct public_key key = spki_of(ber_only(info, TAG_SEQUENCE)).key;

	return public_key_verify(&key, method, message, signature).proof;
}

START_TEST(a_refused_signature_is_verified_in_another_way)
{
	struct signing_method method = samples[_i].method;
	EVP_PKEY *key = generate(&samples[_i]);
	struct view signature = sign(key, method, hex("AB"));
	struct view info = info_of(key);

	EVP_PKEY_free(key);
	refuse_everything();
	ck_assert_int_eq(proof_of(info, method, hex("AB"), signature), PROOF_VALID);
	ck_assert_int_eq(proof_of(info, method, hex("AC"), signature), PROOF_INVALID);
	ck_assert_int_eq(
		proof_of(with_bit_flipped(info, info.size - 8), method, hex("AB"), signature),
		PROOF_INVALID);
	for (size_t i = 0; i < signature.size; i += 15)
		ck_assert_int_eq(proof_of(info, method, hex("AB"), with_bit_flipped(signature, i)),
				 PROOF_INVALID);
	method.salt_size++;
	if (method.pss)
		ck_assert_int_eq(proof_of(info, method, hex("AB"), signature), PROOF_INVALID);
}
END_TEST

/* Each number of the key in turn is missing, 0, 1 or 2. */
START_TEST(a_degenerate_key_verifies_nothing)
{
	static const size_t sample_of[] = { 0, 2, 5, 8, 11 };
	const struct sample *sample = &samples[sample_of[_i]];
	const struct view values[] = { NO_BYTES, hex("00"), hex("01"), hex("02") };
	EVP_PKEY *handle = generate(sample);
	struct view signature = sign(handle, sample->method, hex("AB"));
	struct public_key key = spki_of(ber_only(info_of(handle), TAG_SEQUENCE)).key;
	struct view *const numbers[] = { &key.value,      &key.exponent,   &key.dsa.p,
					 &key.dsa.q,      &key.dsa.g,      &key.curve.prime,
					 &key.curve.base, &key.curve.order };

	for (size_t i = 0; i < COUNT_OF(numbers); i++) {
		struct view sound = *numbers[i];

		for (size_t j = 0; sound.size > 0 && j < COUNT_OF(values); j++) {
			*numbers[i] = values[j];
			ck_assert_int_ne(
				public_key_verify(&key, sample->method, hex("AB"), signature).proof,
				PROOF_VALID);
		}
		*numbers[i] = sound;
	}
	EVP_PKEY_free(handle);
}
END_TEST

/* With the nonce 1, r is the base point's x and s is the digest, whoever signs. */
START_TEST(the_point_at_infinity_verifies_nothing)
{
	const struct signing_method method = samples[9].method;
	EVP_PKEY *handle = generate(&samples[9]);
	struct public_key key = spki_of(ber_only(info_of(handle), TAG_SEQUENCE)).key;
	struct buffer signature = { 0 };
	struct buffer digest = { 0 };

	hash_put(&digest, method.hash, hex("AB"));
	tlv_put_integer(&signature, view_slice(key.curve.base, 1, key.curve.base.size / 2));
	tlv_put_integer(&signature, buffer_view(&digest));
	tlv_wrap(&signature, 0, TAG_SEQUENCE);
	key.value = hex("00");
	ck_assert_int_eq(public_key_verify(&key, method, hex("AB"), buffer_view(&signature)).proof,
			 PROOF_INVALID);
	buffer_free(&digest);
	buffer_free(&signature);
	EVP_PKEY_free(handle);
}
END_TEST

/* With g = y = 1, every signature whose r is 1 fits. */
START_TEST(a_dsa_key_of_1_verifies_nothing)
{
	EVP_PKEY *handle = generate(&samples[5]);
	struct public_key key = spki_of(ber_only(info_of(handle), TAG_SEQUENCE)).key;

	key.value = key.dsa.g = hex("01");
	ck_assert_int_eq(
		public_key_verify(&key, samples[5].method, hex("AB"), hex("3006020101020101"))
			.proof,
		PROOF_INVALID);
	EVP_PKEY_free(handle);
}
END_TEST

START_TEST(a_refused_key_still_verifies)
{
	static const struct scheme schemes[] = { { SIGNATURE_RSA, HASH_SHA1 },
						 { SIGNATURE_RSA_PSS, HASH_SHA1 },
						 { SIGNATURE_ECDSA, HASH_SHA1 },
						 { SIGNATURE_ECDSA, HASH_SHA256 } };
	static const size_t sample_of[] = { 0, 3, 7, 9 };
	struct key *signer = key_adopt(generate(&samples[sample_of[_i]]));
	struct view info = info_of(key_handle(signer));
	struct buffer signature = { 0 };
	struct buffer active = { 0 };
	struct error error;

	ck_assert(signature_make(signer, schemes[_i], hex("AB"), &signature, &error));
	if (_i == 0)
		ck_assert(iso9796_sign(signer, HASH_SHA1, hex("AB"), &seeded_entropy, &active));
	refuse_everything();
	struct key *key = key_decode_public(info);
	ck_assert(key && key_same_public(key, signer));
	ck_assert(signature_verify(key, schemes[_i], hex("AB"), buffer_view(&signature)));
	ck_assert(!signature_verify(key, schemes[_i], hex("AC"), buffer_view(&signature)));
	if (_i == 0)
		ck_assert(iso9796_verify(key, hex("AB"), buffer_view(&active)));
	buffer_free(&active);
	buffer_free(&signature);
	key_free(key);
	key_free(signer);
}
END_TEST

START_TEST(a_curve_that_openssl_lacks_decides_nothing)
{
	EVP_PKEY *key = generate(&samples[7]);
	struct view signature = sign(key, samples[7].method, hex("AB"));
	struct view info = info_of(key);
	size_t at = 0;

	ck_assert(view_find(info, hex("2B81040023"), &at));
	struct view unknown = with_bit_flipped(info, at + 3);
	ck_assert_int_eq(proof_of(unknown, samples[7].method, hex("AB"), signature),
			 PROOF_UNDECIDED);
	ck_assert_ptr_null(key_decode_public(unknown));
	assert_contains(key_unsupported(unknown), "named curve");

	struct view off_curve = with_bit_flipped(info, info.size - 1);
	ck_assert_ptr_null(key_decode_public(off_curve));
	ck_assert_ptr_null(key_unsupported(off_curve));
	EVP_PKEY_free(key);
}
END_TEST

void add_refusals_tests(TCase *cases)
{
	add_test(cases, a_refused_signature_is_verified_in_another_way, COUNT_OF(samples));
	add_test(cases, a_degenerate_key_verifies_nothing, 5);
	add_test(cases, the_point_at_infinity_verifies_nothing, 1);
	add_test(cases, a_dsa_key_of_1_verifies_nothing, 1);
	add_test(cases, a_refused_key_still_verifies, 4);
	add_test(cases, a_curve_that_openssl_lacks_decides_nothing, 1);
}
