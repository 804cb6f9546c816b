#include <stdlib.h>
#include <string.h>

#include "pki/pki.h"
#include "suites.h"

static const struct {
	const char *file, *signature_case;
} originals[] = {
	{ "pki/pkd/issuers/OM_6c465504.cer", "CERT_SIGV_1" },
	{ "pki/csca/csca_de_0130846f22c2.der", "CERT_SIGV_1" },
	{ "pki/pkd/ds/OM_6ecfeec6.cer", "CERT_SIGV_2" },
	{ "pki/crl/crl_de_TEST.crl", "CRL_SIGV_1" },
	{ "pki/masterlist/DE_TEST_2018.ml", "ML_SIG_2" },
};

static void judge(struct view der, struct results *results)
{
	static const char *const roots[] = { "pki/pkd/issuers/OM_6c465504.cer",
					     "pki/csca/DE_TEST_CSCA_2018.cer" };
	struct pki_set *set = pki_set_new();
	struct error error;

	pki_set_add(set, &(struct pki_input){ .name = "object", .der = der }, &error);
	for (size_t i = 0; i < COUNT_OF(roots); i++)
		pki_set_add(set,
			    &(struct pki_input){ .name = "root",
						 .der = data_file(roots[i]),
						 .issuer_only = true },
			    &error);
	pki_set_judge(set, results);
	pki_set_free(set);
}

static bool has_passed(const struct results *results, const char *id)
{
	const struct case_result *found = results_find(results, id);

	return found && found->verdict == VERDICT_PASS;
}

static bool passes(struct view der, const char *id)
{
	struct results results = { 0 };

	judge(der, &results);
	for (const struct case_result *result = results.cases;
	     result < results.cases + results.count; result++) {
		if (result->verdict == VERDICT_NOT_RUN ||
		    (result->verdict != VERDICT_PASS && !result->reason) ||
		    (result->pass_count > 0 && result->passes[0].step_count != result->info->steps))
			ck_abort_msg("%s has no proper result", result->info->id);
	}
	/* The outer algorithm is not signed, but held against the inner one. */
	bool passed =
		has_passed(&results, id) && (id[0] == 'M' || has_passed(&results, "CERT_SIG_2") ||
					     has_passed(&results, "CRL_SIG_2"));
	results_free(&results);
	return passed;
}

/* EMRTD_MUTATIONS makes it a longer search. Only a list has parts that no signature covers. */
START_TEST(no_changed_byte_breaks_the_cases_or_keeps_a_signature)
{
	const char *id = originals[_i].signature_case;
	struct view original = data_file(originals[_i].file);
	unsigned rounds = 60;

	if (getenv("EMRTD_MUTATIONS"))
		ck_assert(text_parse_number(getenv("EMRTD_MUTATIONS"), 1000000, &rounds));
	ck_assert(passes(original, id));
	for (; rounds > 0; rounds--) {
		uint8_t *bytes = memory_alloc(original.size, 1);
		uint32_t place = seeded_number((uint32_t)original.size);

		memcpy(bytes, original.at, original.size);
		bytes[place] ^= (uint8_t)(1U << seeded_number(8));
		bool passed = passes((struct view){ bytes, original.size }, id);
		ck_assert_msg(!passed || id[0] == 'M', "offset %u", place);
		free(bytes);
	}
}
END_TEST

START_TEST(a_broken_security_object_gives_no_verdicts)
{
	struct results results = { 0 };
	struct error error;

	ck_assert(!pki_judge_sod(hex("7703 020100"), NO_BYTES, NULL, &results, &error));
	assert_contains(error.text, "EF.SOD");
	ck_assert_uint_eq(results.count, 0);
}
END_TEST

void add_pki_set_tests(TCase *cases)
{
	add_data_test(cases, no_changed_byte_breaks_the_cases_or_keeps_a_signature,
		      COUNT_OF(originals));
	add_test(cases, a_broken_security_object_gives_no_verdicts, 1);
}
