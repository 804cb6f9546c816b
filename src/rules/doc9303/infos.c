#include "rules/doc9303/infos.h"

#include "base/der.h"

#define OID_PRIVILEGED_TERMINAL BYTES(BSI_DE, 2, 2, 8)

enum {
	INFO_LIMIT = 4 * SECURITY_INFO_MAX,
	ARC_ECDH_CAM = 6,
};

struct view infos_in(struct view bytes)
{
	return ber_first(bytes).value;
}

static bool next_any_info(struct view *list, struct info *info)
{
	struct tlv entry;

	if (info->number > INFO_LIMIT || !ber_next(list, &entry))
		return false;
	info->number++;
	info->whole = entry.whole;
	info->fields = entry.tag == TAG_SEQUENCE ? entry.value : NO_BYTES;
	info->oid = ber_take(&info->fields, TAG_OID).value;
	return true;
}

bool next_info(struct view *list, struct view base, size_t arcs, struct info *info)
{
	while (next_any_info(list, info)) {
		if (view_starts_with(info->oid, base) && info->oid.size == base.size + arcs)
			return true;
	}
	return false;
}

size_t count_infos(struct view list, struct view base, size_t arcs)
{
	struct info info = { 0 };
	size_t count = 0;

	while (next_info(&list, base, arcs, &info))
		count++;
	return count;
}

bool next_pace_info(struct view *list, bool is_cam, struct info *info)
{
	while (next_info(list, OID_PACE, 2, info)) {
		if ((info->oid.at[OID_PACE.size] == ARC_ECDH_CAM) == is_cam)
			return true;
	}
	return false;
}

bool require_cam(const struct rule_input *input, struct view card_access,
		 struct case_result *result)
{
	struct view list = infos_in(card_access);
	struct info info = { 0 };

	if (input->file != FILE_CARD_ACCESS &&
	    !document_require(input->document, FILE_CARD_ACCESS, result))
		return false;
	if (next_pace_info(&list, true, &info))
		return true;
	if (input->declared)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "the ICS declares the chip authentication mapping, but EF.CardAccess "
			      "does not offer it; correct the ICS or the sample");
	else
		case_conclude(result, VERDICT_NOT_APPLICABLE,
			      "EF.CardAccess does not offer the chip authentication mapping");
	return false;
}

struct optional_id info_id(const struct info *info)
{
	struct view fields = info->fields;
	struct optional_id id = { 0 };
	struct tlv second;

	id.present = ber_next(&fields, &second) && tlv_take_number(&fields, &id.value);
	return id;
}

struct pass_result *info_pass(const struct rule_input *input, const struct info *info,
			      struct case_result *result)
{
	return case_add_pass(
		result,
		label_format("%s, entry %zu", lds_file_info(input->file)->name, info->number).text);
}

bool step_infos_syntax(const struct rule_input *input, struct view file, struct view bytes,
		       struct pass_result *pass, struct case_result *result)
{
	static const struct asn1_member members[] = {
		{ "protocol", .type = &asn1_oid },
		{ "requiredData", .type = &asn1_any },
		{ "optionalData", .type = &asn1_any, .optional = true },
	};
	static const struct asn1_type info = { "SecurityInfo", ASN_SEQUENCE_WITH(members) };
	static const struct asn1_type infos = { "SecurityInfos", ASN_SET_OF(&info) };
	static const struct asn1_type in_any_order = { "SecurityInfos", ASN_SEQUENCE_OF(&info),
						       .tag = TAG_SET };

	if (ber_count(infos_in(bytes)) > INFO_LIMIT) {
		step_undecided(pass, "ASN.1", "SecurityInfos in DER",
			       label_format("there are more than the limit of %d", INFO_LIMIT));
		return false;
	}
	if (!step_der(pass, input->file == FILE_CARD_ACCESS ? &infos : &in_any_order, NULL, file,
		      bytes))
		return false;
	if (ber_present(der_first_unsorted(infos_in(bytes))))
		add_finding(result, "sorted SET", "SecurityInfos stand in the order of DER.",
			    label_format("the SecurityInfos in %s are not sorted",
					 lds_file_info(input->file)->name));
	return true;
}

static bool has_info(struct view list, struct view wanted)
{
	struct info info = { 0 };

	while (next_any_info(&list, &info)) {
		if (view_equal(info.whole, wanted))
			return true;
	}
	return false;
}

void step_repeats_card_access(const struct rule_input *input, struct view list,
			      struct pass_result *pass)
{
	const char *expected = "each of its SecurityInfos";
	struct view rest = infos_in(other_file(input, FILE_CARD_ACCESS));
	struct info info = { 0 };

	while (next_any_info(&rest, &info)) {
		bool is_exempt = input->file == FILE_CARD_SECURITY &&
				 view_equal(info.oid, OID_PRIVILEGED_TERMINAL);

		if (!is_exempt && !has_info(list, info.whole)) {
			step(pass, "EF.CardAccess", false, expected,
			     label_format("nothing that equals its entry %zu, for %.100s",
					  info.number, oid_label(info.oid).text));
			return;
		}
	}
	if (info.number == 0 || rest.size > 0)
		step_undecided(pass, "EF.CardAccess", expected,
			       label_format("that file cannot be read to its end"));
	else
		step_no_flaw(pass, "EF.CardAccess", expected, NULL);
}
