/* Unit LDS_K: EF.CardSecurity. */
#include "formats/eac/agreement_key.h"
#include "rules/doc9303/infos.h"
#include "rules/doc9303/signed_file.h"

typedef void content_check(const struct rule_input *input, struct view content,
			   struct case_result *result);

static void with_content(const struct rule_input *input, content_check *check,
			 struct case_result *result)
{
	struct cms cms;

	if (open_signed_data(input, &cms, result) &&
	    (cms.content.size > 0 || cannot_judge(input, "it holds no signed content", result)))
		check(input, cms.content, result);
	cms_free(&cms);
}

static bool open_infos(const struct rule_input *input, struct view content, struct view *list,
		       struct case_result *result)
{
	*list = infos_in(content);
	return (list->at && tlv_is_list(*list)) ||
	       cannot_judge(input, "it signs no whole SecurityInfos", result);
}

static void check_infos(const struct rule_input *input, struct view content,
			struct case_result *result)
{
	step_infos_syntax(input, content, content,
			  case_add_pass(result, "what EF.CardSecurity signs"), result);
}

static void check_key(const struct info *info, struct view content, bool is_one_of_many,
		      struct pass_result *pass)
{
	static const struct asn1_type key_info = { ASN_SEQUENCE_OF(&asn1_any), ASN_SIZE(2, 2) };
	static const struct asn1_member members[] = {
		{ "protocol", .type = &asn1_oid },
		{ "chipAuthenticationPublicKey", .type = &key_info },
		{ "keyId", .type = &asn1_natural, .optional = true },
	};
	static const struct asn1_type type = { "ChipAuthenticationPublicKeyInfo",
					       ASN_SEQUENCE_WITH(members) };
	uint8_t arc = info->oid.at[OID_PK.size];
	struct view element;
	struct error error;

	if (!step_der(pass, &type, NULL, content, info->whole))
		return;
	struct group *group = agreement_key_decode(ber_first(info->fields).value, &element, &error);
	if (step_no_flaw(pass, "public key", "an element of its group", group ? NULL : error.text))
		step(pass, "protocol", arc == agreement_arc(group_is_curve(group)),
		     group_is_curve(group) ? "id-PK-ECDH" : "id-PK-DH", oid_label(info->oid));
	group_free(group);
	step_no_flaw(pass, "keyId", "one, if there are several keys",
		     is_one_of_many && !info_id(info).present ? "none" : NULL);
}

static void check_keys(const struct rule_input *input, struct view content,
		       struct case_result *result)
{
	struct info info = { 0 };
	struct view list;

	if (!open_infos(input, content, &list, result))
		return;
	size_t count = count_infos(list, OID_PK, 1);
	if (count == 0 && require_cam(input, other_file(input, FILE_CARD_ACCESS), result))
		step_no_flaw(whole_file_pass(input, result), "ChipAuthenticationPublicKeyInfo",
			     "at least one", "none");
	while (next_info(&list, OID_PK, 1, &info))
		check_key(&info, content, count > 1, info_pass(input, &info, result));
}

static void check_against_card_access(const struct rule_input *input, struct view content,
				      struct case_result *result)
{
	struct view list;

	if (document_require(input->document, FILE_CARD_ACCESS, result) &&
	    open_infos(input, content, &list, result))
		step_repeats_card_access(input, list, whole_file_pass(input, result));
}

static bool has_key(struct view list, uint32_t id)
{
	struct info key = { 0 };

	while (next_info(&list, OID_PK, 1, &key)) {
		if (info_id(&key).present && info_id(&key).value == id)
			return true;
	}
	return false;
}

static void check_key_ids(const struct rule_input *input, struct view content,
			  struct case_result *result)
{
	struct view card_access = other_file(input, FILE_CARD_ACCESS);
	struct view offers = infos_in(card_access);
	struct info offer = { 0 };
	struct view list;

	if (!require_cam(input, card_access, result) || !open_infos(input, content, &list, result))
		return;
	while (next_pace_info(&offers, true, &offer)) {
		struct pass_result *pass = case_add_pass(
			result, label_format("EF.CardAccess, entry %zu", offer.number).text);
		struct optional_id id = info_id(&offer);

		if (id.present)
			step_no_flaw(pass, "key in EF.CardSecurity",
				     label_format("one with the keyId %u", id.value).text,
				     has_key(list, id.value) ? NULL : "none");
		else
			pass_conclude(pass, VERDICT_INCONCLUSIVE, "it has no parameterId");
	}
}

static void judge_infos(const struct rule_input *input, struct case_result *result)
{
	with_content(input, check_infos, result);
}

static void judge_keys(const struct rule_input *input, struct case_result *result)
{
	with_content(input, check_keys, result);
}

static void judge_against_card_access(const struct rule_input *input, struct case_result *result)
{
	with_content(input, check_against_card_access, result);
}

static void judge_key_ids(const struct rule_input *input, struct case_result *result)
{
	with_content(input, check_key_ids, result);
}

static const struct rule rules[] = {
	{ .info = { DOC9303_LDS(K_1), .clause = "Doc 9303-11, 9.2; Doc 9303-10, 3.11.4",
		    .purpose = "What EF.CardSecurity signs is SecurityInfos in DER.",
		    .reading = "An unsorted SET is a finding, since Doc 9303 names DER only for "
			       "EF.CardAccess.",
		    .profiles = "PACE PACE-CAM", .steps = 1 },
	  .judge = judge_infos,
	  .file = FILE_CARD_SECURITY,
	  .demands_file = true },
	{ .info = { DOC9303_LDS(K_2), .clause = "Doc 9303-11, 9.2.6",
		    .purpose = "Each public key in EF.CardSecurity is well formed and lies in its "
			       "group.",
		    .profiles = "PACE PACE-CAM", .steps = 4 },
	  .judge = judge_keys,
	  .file = FILE_CARD_SECURITY,
	  .other_files = FILE_BIT(FILE_CARD_ACCESS) },
	{ .info = { DOC9303_LDS(K_3), .clause = "Doc 9303-11, 9.2.11",
		    .purpose = "EF.CardSecurity repeats each SecurityInfo of EF.CardAccess.",
		    .reading = "A PrivilegedTerminalInfo is exempt, as in TR-03110-3, A.1.2, which "
			       "defines it.",
		    .profiles = "PACE PACE-CAM", .steps = 1 },
	  .judge = judge_against_card_access,
	  .file = FILE_CARD_SECURITY,
	  .other_files = FILE_BIT(FILE_CARD_ACCESS) },
	{ .info = { DOC9303_LDS(K_4), .clause = "Doc 9303-11, 9.2.1 and 9.2.6",
		    .purpose = "For each offer of the chip authentication mapping, a key has the "
			       "parameterId as its keyId.",
		    .profiles = "PACE PACE-CAM", .steps = 1 },
	  .judge = judge_key_ids,
	  .file = FILE_CARD_SECURITY,
	  .other_files = FILE_BIT(FILE_CARD_ACCESS) },
	{ .info = { DOC9303_LDS(K_5), .clause = "Doc 9303-10, 3.11.4",
		    .purpose = "EF.CardSecurity is SignedData in DER.", .reading = PADDING_READING,
		    .profiles = "PACE PACE-CAM", .steps = 2 },
	  .judge = judge_signed_data_syntax,
	  .file = FILE_CARD_SECURITY },
	{ .info = { DOC9303_LDS(K_6), .clause = "Doc 9303-10, 3.11.4; Doc 9303-12, 4.1.6.4",
		    .purpose = "The SignedData of EF.CardSecurity has version 3, permitted hashes, "
			       "the right content, a certificate and a signer.",
		    .reading = "The signer's own hash is judged in the next case. NULL as the "
			       "parameters of a digest algorithm is a finding, since every "
			       "inspection system must accept it.",
		    .profiles = "PACE PACE-CAM", .steps = 6 },
	  .judge = judge_signed_data_values,
	  .file = FILE_CARD_SECURITY },
	{ .info = { DOC9303_LDS(K_7), .clause = "Doc 9303-10, 3.11.4; Doc 9303-12, 4.1.6",
		    .purpose = "Each signer of EF.CardSecurity has signed its content, by "
			       "permitted algorithms.",
		    .reading = "NULL as the parameters of a digest algorithm is a finding, since "
			       "every inspection system must accept it.",
		    .profiles = "PACE PACE-CAM", .steps = 8 },
	  .judge = judge_signer_infos,
	  .file = FILE_CARD_SECURITY },
	{ .info = { DOC9303_LDS(K_8), .clause = "Doc 9303-10, 3.11.4; Doc 9303-12, 4.1.6 and 7.1.1",
		    .purpose = "The signer of EF.CardSecurity has a document signer's certificate, "
			       "from the CSCA if one is named.",
		    .reading = "These are the fields that verification rests on. Dates are not "
			       "compared, since samples outlive their certificates.",
		    .profiles = "PACE PACE-CAM", .steps = 8 },
	  .judge = judge_signer_certificates,
	  .file = FILE_CARD_SECURITY,
	  .needs_statement = true },
};

const struct rule_unit doc9303_lds_k = { rules, COUNT_OF(rules) };
