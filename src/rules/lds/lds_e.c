/* Unit LDS_E: DG14, and the TerminalAuthenticationInfos in it. */
#include "base/memory.h"
#include "formats/eac/oid.h"
#include "formats/eac/security_info.h"
#include "rules/lds/chip_keys.h"

static bool list_infos(const struct rule_input *input, struct view *list,
		       struct case_result *result)
{
	struct error error;

	if (security_info_list(FILE_DG14, input->content, list, &error))
		return true;
	case_conclude(result, VERDICT_INCONCLUSIVE, "%s", error.text);
	return false;
}

bool info_has_version_1(struct view fields)
{
	uint32_t version = 0;

	return tlv_take_number(&fields, &version) && version == 1;
}

static bool is_version_1(struct view oid, struct view fields)
{
	return view_equal(oid, OID_TA) && info_has_version_1(fields);
}

bool step_syntax(const struct rule_input *input, struct pass_result *pass, const char *expected,
		 const struct asn1_type *type, const struct asn1_type *const *others,
		 struct view bytes, struct label otherwise)
{
	struct asn1_departure departure;

	if (asn1_check_except(type, others, bytes, ASN_DEFINITE, &departure))
		return step(pass, "syntax", true, expected, otherwise);
	pass_add_step(pass, (unsigned)pass->step_count + 1, VERDICT_FAIL, "syntax", expected,
		      asn1_departure_in(&departure, input->content).text);
	return false;
}

struct info_counts {
	size_t all, keys, of_chip, generic, version_1;
	struct view specific; /* an OID below id-TA */
};

static struct info_counts count_infos(struct view list)
{
	struct info_counts counts = { 0 };
	struct view oid;
	struct view fields;

	for (; security_info_next(&list, &oid, &fields); counts.all++) {
		counts.keys += is_public_key(oid, fields);
		counts.of_chip += view_starts_with(oid, OID_CA) || view_starts_with(oid, OID_PK);
		counts.generic += view_equal(oid, OID_TA);
		counts.version_1 += is_version_1(oid, fields);
		if (view_starts_with(oid, OID_TA) && !view_equal(oid, OID_TA))
			counts.specific = oid;
	}
	return counts;
}

/* The SET in the template. Zeros after it are padding, which is a finding and no failure. */
static struct view without_padding(struct view content)
{
	struct view set = ber_first(content).whole;

	return set.at && view_is_zero(view_after(content, set.size)) ? set : content;
}

static void find_padding(const struct rule_input *input, struct view content,
			 struct case_result *result)
{
	struct view padding = view_after(content, without_padding(content).size);

	if (padding.size > 0)
		case_add_control(result, "padding",
				 "The template of DG14 ends with its SecurityInfos.",
				 CONTROL_FINDING,
				 label_format("%zu zero bytes follow at offset %td", padding.size,
					      padding.at - input->content.at)
					 .text);
}

/* Without an ICS, a DG14 that serves only PACE or Active Authentication needs no key. */
void judge_dg14_set(const struct rule_input *input, struct case_result *result)
{
	static const struct asn1_type *const later[] = { &ca_public_key_info_type, &file_id_type,
							 NULL };
	struct view file = input->content;
	struct view content;

	if (!tlv_take(&file, lds_file_info(FILE_DG14)->tag, &content))
		return;
	struct view set = without_padding(content);
	struct info_counts counts = count_infos(ber_first(content).value);
	bool needs_key = input->declared || counts.all == 0 || counts.of_chip + counts.generic > 0;

	find_padding(input, content, result);
	if (asn1_check_except(&security_infos_type, later, set, ASN_DEFINITE, NULL) &&
	    (counts.keys > 0 || !needs_key))
		return;
	struct pass_result *pass = case_add_pass(result, "DG14 by version 1.4.1");
	if (step_syntax(input, pass, "SecurityInfos", &security_infos_type, later, set,
			label_format("a SET of %zu", counts.all)))
		step(pass, "keys", counts.keys > 0,
		     "a ChipAuthenticationPublicKeyInfo with id-PK-DH or id-PK-ECDH",
		     label_format("none among %zu SecurityInfos", counts.all));
}

static void judge_protocols(const struct rule_input *input, struct case_result *result)
{
	struct view file = input->content;
	struct view content;

	if (!tlv_take(&file, lds_file_info(FILE_DG14)->tag, &content)) {
		list_infos(input, &content, result);
		return;
	}
	struct info_counts counts = count_infos(ber_first(content).value);
	if (counts.generic > 0 || counts.specific.at) {
		struct pass_result *pass = whole_file_pass(input, result);

		step(pass, "versions", counts.generic == 0 || counts.version_1 > 0,
		     "version 1 among them",
		     label_format("%zu with id-TA, %zu of version 1", counts.generic,
				  counts.version_1));
		step(pass, "protocols", !counts.specific.at, "no OID below id-TA",
		     counts.specific.at ? oid_label(counts.specific) : label_format("none"));
	}
	judge_dg14_set(input, result);
	if (result->pass_count == 0)
		case_conclude(result, VERDICT_NOT_APPLICABLE,
			      "DG14 has no TerminalAuthenticationInfo");
}

static bool is_absent_or_octets(const struct element *element)
{
	return element->status == TLV_END || element->tlv.tag == TAG_OCTET_STRING;
}

static void judge_type(struct pass_result *pass, const char *name, const struct element *element)
{
	step(pass, name, is_absent_or_octets(element), "an OCTET STRING, if present",
	     element->status == TLV_END ? label_format("absent") : element_label(element));
}

static void judge_info(const struct rule_input *input, const struct element *info, struct view oid,
		       struct view fields, struct pass_result *pass)
{
	static const struct asn1_type *const file_id[] = { &file_id_type, NULL };
	struct view file = input->content;
	struct element fid =
		element_at(file, element_at(file, element_at(file, fields).rest).tlv.value);
	struct element sfi = element_at(file, fid.rest);
	/* The types of the two identifiers have steps of their own. */
	bool typed = is_absent_or_octets(&fid) && is_absent_or_octets(&sfi);

	(void)oid;
	if (!step_syntax(input, pass,
			 "SEQUENCE { id-TA, 1, SEQUENCE { fid (2 bytes), sfid (1 byte) OPTIONAL } "
			 "OPTIONAL }",
			 &ta_info_type, typed ? NULL : file_id, info->tlv.whole,
			 label_hex(info->tlv.whole)))
		return;
	judge_type(pass, "type of the FID", &fid);
	judge_type(pass, "type of the SFI", &sfi);
}

/* Walks on where a parser would stop, since a damaged entry may be the very one to judge. */
void judge_each_info(const struct rule_input *input, const char *name,
		     bool (*wanted)(struct view oid, struct view fields), info_judge *judge,
		     struct case_result *result)
{
	struct view file = input->content;
	struct view list = element_at(file, element_at(file, file).tlv.value).tlv.value;
	struct view oid;

	for (size_t number = 1; list.size > 0 && result->pass_count < SECURITY_INFO_MAX; number++) {
		struct element info = element_at(file, list);
		struct view fields = info.tlv.value;

		list = info.rest;
		if (tlv_take(&fields, TAG_OID, &oid) && wanted(oid, fields))
			judge(input, &info, oid, fields,
			      case_add_pass(result, label_format("SecurityInfo %zu", number).text));
	}
	if (list.size > 0)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "DG14 reaches the limit of %d SecurityInfos of one kind",
			      SECURITY_INFO_MAX);
	if (list_infos(input, &list, result) && result->pass_count == 0)
		case_conclude(result, VERDICT_NOT_APPLICABLE, "DG14 has no %s", name);
}

static void judge_syntax(const struct rule_input *input, struct case_result *result)
{
	judge_each_info(input, "TerminalAuthenticationInfo of version 1", is_version_1, judge_info,
			result);
}

static const struct rule rules[] = {
	{ .info = { .id = "LDS_E_1",
		    .standard = TR03105_3_2_BEFORE_THE_SPLIT,
		    .version = "0.6",
		    .purpose = "DG14 has the tag 6E, and a length that the file can hold.",
		    .profile_names = "CA_KAT CA_ATGA",
		    .steps = 3 },
	  .judge = judge_dg14_envelope,
	  .file = FILE_DG14,
	  .one_of = "CA_KAT CA_ATGA" },
	{ .info = { .id = "LDS_E_2",
		    .standard = TR03105_3_2,
		    .version = "1.11",
		    .purpose = "DG14 announces Terminal Authentication 1, and by its generic OID "
			       "alone.",
		    .reading =
			    "Steps 1 and 2 of version 1.4.1 are taken too, and shown if one fails: "
			    "DG14 is SecurityInfos, and has a key for Chip Authentication.",
		    .profiles = "TA",
		    .steps = 2 },
	  .judge = judge_protocols,
	  .file = FILE_DG14 },
	{ .info = { .id = "LDS_E_3",
		    .standard = TR03105_3_2_BEFORE_THE_SPLIT,
		    .version = "1.12",
		    .purpose = "Each key for Chip Authentication is well-formed and lies in a "
			       "sound group.",
		    .reading = "The discriminant is taken modulo the prime.",
		    .profile_names = "CA_KAT CA_ATGA",
		    .steps = 5 },
	  .judge = judge_public_keys,
	  .file = FILE_DG14,
	  .one_of = "CA_KAT CA_ATGA" },
	{ .info = { .id = "LDS_E_4",
		    .standard = TR03105_3_2_BEFORE_THE_SPLIT,
		    .version = "1.11",
		    .purpose = "Each ChipAuthenticationInfo for 3DES is well-formed and names a "
			       "key that is there.",
		    .reading = "As printed, the infos for AES are not judged, and with KeyRef an "
			       "info needs its id even if there is only one key.",
		    .profile_names = "CA_KAT CA_ATGA",
		    .steps = 3 },
	  .judge = judge_ca_infos,
	  .file = FILE_DG14,
	  .one_of = "CA_KAT CA_ATGA" },
	{ .info = { .id = "LDS_E_5",
		    .standard = TR03105_3_2,
		    .version = "1.11",
		    .purpose = "Each TerminalAuthenticationInfo of version 1 has the right syntax "
			       "and types.",
		    .profiles = "TA",
		    .steps = 3 },
	  .judge = judge_syntax,
	  .file = FILE_DG14 },
};

const struct rule_unit unit_lds_e = { rules, COUNT_OF(rules) };
