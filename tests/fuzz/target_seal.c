/* Seals as bytes or text, by the generator cases and the policy; and a verifier's answer form. */
#include <stdlib.h>

#include "fuzz.h"
#include "seal/barcode/image.h"
#include "seal/inspect.h"
#include "seal/kit/answers.h"
#include "seal/kit/test_pki.h"
#include "seal/rules/reason.h"

static const struct date day = { 2026, 6, 1 };

static const struct keyring *test_keyring(void)
{
	static struct keyring keyring;
	struct test_pki pki;
	struct error error;

	if (keyring.count > 0)
		return &keyring;
	test_pki_create(day, &pki);
	keyring_add(&keyring, buffer_view(&pki.csca), "CSCA", true);
	keyring_add(&keyring, buffer_view(&pki.crl), "CRL", true);
	for (size_t i = 0; i < SIGNER_COUNT; i++)
		keyring_add(&keyring, buffer_view(&pki.signers[i]), "signer", false);
	fuzz_must(keyring_resolve(&keyring, &error), &error);
	test_pki_free(&pki);
	return &keyring;
}

static void read_as_answers(struct view input)
{
	struct answer *answers = memory_alloc(variant_count(), sizeof(*answers));
	struct error error = { "" };

	fuzz_require_cause(answers_parse(input, "answers.csv", answers, &error), &error);
	for (size_t i = 0; i < variant_count(); i++) {
		if (answers[i].reason)
			reason_compare(answers[i].reason, variant_at(i)->defect);
		free(answers[i].reason);
	}
	free(answers);
}

void fuzz_seal(struct view input)
{
	static const enum seal_kind kinds[] = { SEAL_UNKNOWN, SEAL_VISA, SEAL_ETD };
	struct results results = { 0 };
	struct seal_inspection inspection = {
		test_keyring(), kinds[input.size % COUNT_OF(kinds)], SEAL_FEATURE_COUNT, 0, day,
		&results
	};
	struct error error = { "" };

	if (image_is_png(input) || image_is_jpeg(input))
		return; /* other people's parsers */
	fuzz_require_cause(inspect_by_cases(&inspection, "input", input, &error), &error);
	fuzz_require_cause(inspect_by_policy(&inspection, "input", input, &error), &error);
	fuzz_conclude(&results);
	if (!view_starts_with(input, BYTES(SEAL_MAGIC)))
		read_as_answers(input);
}
