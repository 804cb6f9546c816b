/* X.509 and CMS: up to three objects in a row, judged as one set by the cases of Part 5. */
#include "formats/x509/cms.h"
#include "formats/x509/csca.h"
#include "fuzz.h"
#include "pki/pki.h"
#include "report/list_json.h"

enum {
	MOST_OBJECTS = 3
};

/* Passive Authentication reads the same objects by another way. */
static void use_as_cscas(struct view der)
{
	struct buffer list = { 0 };
	struct error error = { "" };

	if (fuzz_require_cause(csca_collect(der, &list, &error), &error))
		csca_check_signer(buffer_view(&list), der, NULL, &error);
	buffer_free(&list);
}

static void add(struct pki_set *set, struct view der, bool issuer_only)
{
	struct pki_input input = {
		.name = "input", .der = der, .entries = true, .issuer_only = issuer_only
	};
	struct error error = { "" };

	if (fuzz_require_cause(pki_set_add(set, &input, &error) == PKI_ADDED, &error))
		return;
	/* What is too broken to be detected can still be named with --profile. */
	input.profile = (enum pki_profile)(der.size % PKI_PROFILE_COUNT);
	pki_set_add(set, &input, &error);
}

void fuzz_pki(struct view input)
{
	struct pki_set *set = pki_set_new();
	struct results results = { 0 };
	struct tlv object;

	for (size_t i = 0; i < MOST_OBJECTS && input.size > 0; i++) {
		if (!ber_next(&input, &object)) {
			object.whole = input;
			input = NO_BYTES;
		}
		add(set, object.whole, i > 0);
		if (i == 0)
			use_as_cscas(object.whole);
	}
	pki_set_judge(set, &results);
	fuzz_conclude(&results);
	pki_set_free(set);
}

/* Defect lists and black lists are judged in the same way, and can be shown as well. */
void fuzz_lists(struct view input)
{
	struct error error = { "" };
	json_t *description = list_json(input, &error);

	fuzz_require_cause(description != NULL, &error);
	json_decref(description);
	fuzz_pki(input);
}
