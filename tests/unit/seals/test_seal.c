#include "seal/format/describe.h"
#include "seal/kit/test_pki.h"
#include "seal/rules/policy.h"
#include "suites.h"

#define TODAY ((struct date){ 2026, 1, 1 })

static const struct {
	enum seal_kind kind;
	struct variance variance;
} valid_seals[] = {
	{ SEAL_VISA, { .is_mrv_a = true } },
	{ SEAL_VISA, { .version = SEAL_VERSION_3 } },
	{ SEAL_ETD, { .signer = SIGNER_LONG_SERIAL } },
};

struct outcome {
	bool is_valid;
	bool passes; /* some generator case does, and no other fails or is in doubt */
};

static struct outcome judge(struct view bytes, const struct keyring *keyring)
{
	struct results results = { 0 };
	json_t *details = json_object();
	struct seal seal;

	seal_parse(bytes, &seal);
	struct seal_subject subject = { &seal, seal_detect_kind(&seal), SEAL_FEATURE_COUNT, 0,
					keyring };
	struct validation validation = seal_validate(&seal, keyring, TODAY);
	seal_describe(&seal, subject.kind, details);
	seal_judge(&subject, results_add_subject(&results, "seal", details), &results);
	ck_assert_uint_eq(results_count(&results, VERDICT_NOT_RUN), 0);
	struct outcome outcome = { validation_is_valid(&validation),
				   results_count(&results, VERDICT_PASS) > 0 &&
					   results_count(&results, VERDICT_FAIL) == 0 &&
					   results_count(&results, VERDICT_INCONCLUSIVE) == 0 };
	results_free(&results);
	seal_free(&seal);
	return outcome;
}

static void damage(struct buffer *seal)
{
	size_t place = seeded_number((uint32_t)seal->size);
	uint32_t how = seeded_number(4);

	if (how == 0)
		buffer_truncate(seal, place);
	else if (how == 1)
		buffer_insert(seal, place, BYTES((uint8_t)seeded_number(256)));
	else
		seal->at[how == 2 ? place : place % 24] ^= (uint8_t)(1 + seeded_number(255));
}

START_TEST(no_damaged_seal_is_valid_or_passes)
{
	struct buffer valid = { 0 };
	struct buffer damaged = { 0 };
	struct keyring keyring = { 0 };
	struct test_pki pki;
	struct error error;

	test_pki_create(TODAY, &pki);
	ck_assert(keyring_add(&keyring, buffer_view(&pki.csca), "csca", true));
	ck_assert(keyring_add(&keyring, buffer_view(&pki.signers[valid_seals[_i].variance.signer]),
			      "signer", false));
	ck_assert(keyring_resolve(&keyring, &error));
	seal_compose(&pki.issuer, valid_seals[_i].kind, &valid_seals[_i].variance, &valid);
	struct outcome outcome = judge(buffer_view(&valid), &keyring);
	ck_assert(outcome.is_valid && outcome.passes);
	for (int round = 0; round < 400; round++) {
		buffer_set(&damaged, buffer_view(&valid));
		damage(&damaged);
		outcome = judge(buffer_view(&damaged), &keyring);
		ck_assert_msg(!outcome.is_valid && !outcome.passes, "round %d", round);
	}
	buffer_free(&damaged);
	buffer_free(&valid);
	keyring_free(&keyring);
	test_pki_free(&pki);
}
END_TEST

#define HEADER(version) "DC" version "D9C5 D9CAC8A73A99 5D9134 5DDF54 5D01"

static const struct {
	const char *seal;
	enum field_status status;
	bool is_shortest;
	size_t length;
} lengths[] = {
	{ HEADER("03") "07 00", FIELD_WHOLE, true, 0 },
	{ HEADER("03") "07 8100", FIELD_WHOLE, false, 0 },
	{ HEADER("03") "07 8180", FIELD_CUT_SHORT, true, 128 },
	{ HEADER("03") "07 820080", FIELD_CUT_SHORT, false, 128 },
	{ HEADER("03") "07 84FFFFFFFF", FIELD_CUT_SHORT, true, UINT32_MAX },
	{ HEADER("03") "07 850000000001 00", FIELD_BAD_LENGTH, false, 0 },
	{ HEADER("03") "07 80", FIELD_BAD_LENGTH, false, 0 },
	{ HEADER("03") "07", FIELD_BAD_LENGTH, false, 0 },
	{ HEADER("02") "07 8100", FIELD_CUT_SHORT, true, 129 },
	{ HEADER("03") "1F 01 00", FIELD_WHOLE, true, 1 },
};

START_TEST(lengths_are_read_by_version)
{
	struct seal seal;

	seal_parse(hex(lengths[_i].seal), &seal);
	ck_assert_uint_eq(seal.feature_count, 1);
	ck_assert_int_eq(seal.features[0].status, lengths[_i].status);
	if (lengths[_i].status != FIELD_BAD_LENGTH) {
		ck_assert_uint_eq(seal.features[0].length, lengths[_i].length);
		ck_assert_int_eq(seal.features[0].is_shortest, lengths[_i].is_shortest);
	}
	seal_free(&seal);
}
END_TEST

void add_seal_tests(TCase *cases)
{
	add_test(cases, no_damaged_seal_is_valid_or_passes, COUNT_OF(valid_seals));
	add_test(cases, lengths_are_read_by_version, COUNT_OF(lengths));
}
