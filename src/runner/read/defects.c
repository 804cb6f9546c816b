#include "runner/read/defects.h"

#include <stdlib.h>

#include "base/memory.h"
#include "formats/lds/sod.h"
#include "formats/lists/signed_list.h"

bool defects_open_list(struct view file, struct view csca, struct buffer *content,
		       struct error *error)
{
	struct known_defect known;
	struct defect_list list;
	struct defect defect;

	if (!signed_list_open(LIST_DEFECTS, file, csca, content, error))
		return false;
	bool parsed = defect_list_parse(buffer_view(content), &list, error);
	if (list.version > 0)
		return error_set(error,
				 "the defect list has the later version %zu, which is not applied",
				 (size_t)list.version + 1);
	while (parsed && defect_next(&list.defects, &defect)) {
		while (known_defect_next(&defect.known, &known)) {
			if (!known_defect_check(&known, error))
				return error_locate(error, "%s", defect_signer_label(&defect).text);
		}
	}
	return parsed;
}

/*
 * The certificate that verifies EF.SOD. The defect may be that it is too malformed for that, or
 * even to be matched with the SignerInfo. The result may point into `verified`.
 */
static struct x509 signer_of(struct view sod, const struct cms *cms, struct buffer *verified)
{
	struct buffer object = { 0 };
	struct x509 signer;
	struct error unused;

	if (sod_open(sod, &object, verified, &unused))
		x509_parse(buffer_view(verified), &signer);
	else if (cms_find_signer(cms, &signer) == 0 && ber_count(cms->certificates.value) == 1)
		x509_parse(ber_first(cms->certificates.value).whole, &signer);
	buffer_free(&object);
	return signer;
}

struct document_defects defects_find(struct view content, struct view sod)
{
	struct document_defects found = { .consulted = content.size > 0 && sod.size > 0 };
	struct known_defect known;
	struct defect_list list;
	struct defect defect;
	struct buffer verified = { 0 };
	struct error unused;
	struct cms cms;

	if (!found.consulted || !defect_list_parse(content, &list, &unused))
		return found;
	cms_parse(ber_first(sod).value, &cms);
	struct x509 signer = signer_of(sod, &cms, &verified);
	while (defect_next(&list.defects, &defect)) {
		if (!defect_concerns(&list, &defect, &signer, cms.signer.id))
			continue;
		while (known_defect_next(&defect.known, &known)) {
			found.known = memory_grow(found.known, found.count, sizeof(known));
			found.known[found.count++] = known;
		}
	}
	buffer_free(&verified);
	cms_free(&cms);
	return found;
}

void defects_free(struct document_defects *defects)
{
	free(defects->known);
	*defects = (struct document_defects){ 0 };
}

const struct known_defect *defects_get(const struct document_defects *defects,
				       enum defect_type type)
{
	for (size_t i = 0; i < defects->count; i++) {
		if (defects->known[i].type == type)
			return &defects->known[i];
	}
	return NULL;
}

bool defects_spoil_group(const struct document_defects *defects, unsigned data_group)
{
	uint32_t number = 0;

	for (size_t i = 0; i < defects->count; i++) {
		struct view numbers = defects->known[i].parameters.value;

		while (defects->known[i].type == DEFECT_EPASSPORT_DG_MALFORMED &&
		       ber_number(ber_take(&numbers, TAG_INTEGER), &number)) {
			if (number == data_group)
				return true;
		}
	}
	return false;
}

enum proof defects_verify_sod(const struct known_defect *replaced, struct view sod,
			      struct buffer *object, struct error *error)
{
	struct verification result = { PROOF_INVALID, "no whole SignedData" };
	struct x509 signer;
	struct cms cms;

	if (cms_parse(ber_first(sod).value, &cms) &&
	    x509_parse(replaced->parameters.whole, &signer))
		result = cms_verify(&cms, &signer);
	if (result.proof == PROOF_VALID)
		buffer_set(object, cms.content);
	cms_free(&cms);
	if (result.proof != PROOF_VALID)
		error_set(error, "EF.SOD does not verify with the defect list's certificate: %s",
			  result.detail);
	return result.proof;
}

struct consequence {
	enum verdict verdict;
	const char *text;
};

static struct consequence consequence_of(const struct known_defect *known)
{
	static const char not_used[] = "it concerns nothing that Passive Authentication uses";
	static const struct consequence by_type[DEFECT_UNKNOWN] = {
		[DEFECT_CERT_REVOKED] = { VERDICT_FAIL, "the chip must not be used" },
		[DEFECT_CERT_REPLACED] = { VERDICT_PASS,
					   "the list's certificate was used instead" },
		[DEFECT_CHIP_AUTH_KEY_REVOKED] = { VERDICT_PASS,
						   "Chip Authentication proves nothing" },
		[DEFECT_ACTIVE_AUTH_KEY_REVOKED] = { VERDICT_PASS,
						     "Active Authentication proves nothing" },
		[DEFECT_EPASSPORT_DG_MALFORMED] = { VERDICT_INCONCLUSIVE,
						    "the data groups that it names were ignored, "
						    "and the document needs a manual inspection" },
		[DEFECT_SOD_INVALID] = { VERDICT_PASS,
					 "the chip must not be used if EF.SOD does not verify" },
		[DEFECT_EID_DG_MALFORMED] = { VERDICT_PASS, not_used },
		[DEFECT_EID_INTEGRITY] = { VERDICT_PASS, not_used },
		[DEFECT_CARD_SECURITY_MALFORMED] = { VERDICT_PASS, not_used },
		[DEFECT_CHIP_SECURITY_MALFORMED] = { VERDICT_PASS, not_used },
		[DEFECT_POWER_DOWN_REQUIRED] = { VERDICT_PASS,
						 "the power is cycled between sessions" },
	};
	static const struct consequence by_category[] = {
		[CATEGORY_NONE] = { VERDICT_INCONCLUSIVE, "its meaning is unknown" },
		[CATEGORY_AUTHENTICATION] = { VERDICT_FAIL,
					      "unknown, so the chip must not be used" },
		[CATEGORY_EPASSPORT] = { VERDICT_FAIL,
					 "unknown, so the application must not be used" },
		[CATEGORY_EID] = { VERDICT_PASS, not_used },
		[CATEGORY_DOCUMENT] = { VERDICT_INCONCLUSIVE,
					"unknown, so the chip should not be used" },
	};

	return known->type == DEFECT_UNKNOWN ? by_category[known->category] : by_type[known->type];
}

void defects_judge(const struct document_defects *defects, struct case_result *result)
{
	static const char action[] = "look the document signer up";
	static const char expected[] = "no defect that rules the document out";
	uint32_t status = 0;

	if (!defects->consulted)
		return;
	struct pass_result *pass = case_add_pass(result, "defect list");
	if (defects->count == 0)
		pass_add_step(pass, 1, VERDICT_PASS, action, expected, "no defect");
	for (size_t i = 0; i < defects->count; i++) {
		const struct known_defect *known = &defects->known[i];
		struct consequence consequence = consequence_of(known);
		struct label name = known_defect_label(known);

		if (defect_status(known->parameters, &status))
			name = label_format("%s (%s)", name.text, defect_status_label(status).text);
		char *observed = text_format("%s: %s", name.text, consequence.text);
		pass_add_step(pass, 1, consequence.verdict, action, expected, observed);
		pass_conclude(pass, VERDICT_PASS, "%s", observed);
		free(observed);
	}
}

void defects_judge_key(const struct document_defects *defects, enum defect_type type,
		       struct case_result *result)
{
	if (result->verdict == VERDICT_PASS && defects_get(defects, type))
		case_add_control(result, "defect list", "The chip's key is not known to others.",
				 CONTROL_VOIDS_PASS,
				 label_format("it says %s", defect_info(type)->name).text);
}
