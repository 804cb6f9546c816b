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

static void judge_protocols(const struct rule_input *input, struct case_result *result)
{
	struct view list;
	struct view oid;
	struct view fields;
	struct view specific = NO_BYTES;
	size_t generic = 0;
	size_t version_1 = 0;

	if (!list_infos(input, &list, result))
		return;
	while (security_info_next(&list, &oid, &fields)) {
		generic += view_equal(oid, OID_TA);
		version_1 += is_version_1(oid, fields);
		if (view_starts_with(oid, OID_TA) && !view_equal(oid, OID_TA))
			specific = oid;
	}
	if (generic == 0 && !specific.at) {
		case_conclude(result, VERDICT_NOT_APPLICABLE,
			      "DG14 has no TerminalAuthenticationInfo");
		return;
	}
	struct pass_result *pass = whole_file_pass(input, result);
	step(pass, "versions", generic == 0 || version_1 > 0, "version 1 among them",
	     label_format("%zu with id-TA, %zu of version 1", generic, version_1));
	step(pass, "protocols", !specific.at, "no OID below id-TA",
	     specific.at ? oid_label(specific) : label_format("none"));
}

/* The types of the two identifiers have steps of their own, so only their sizes count here. */
static bool fits_file_id(const struct element *element, size_t size)
{
	return element->status == TLV_OK &&
	       (element->tlv.tag != TAG_OCTET_STRING || element->tlv.length == size);
}

static void judge_type(struct pass_result *pass, const char *name, const struct element *element)
{
	bool absent = element->status == TLV_END;

	step(pass, name, absent || element->tlv.tag == TAG_OCTET_STRING,
	     "an OCTET STRING, if present",
	     absent ? label_format("absent") : element_label(element));
}

static void judge_info(const struct rule_input *input, const struct element *info, struct view oid,
		       struct view fields, struct pass_result *pass)
{
	struct view file = input->content;
	struct view version = BYTES(TAG_INTEGER, 1, 1);
	struct view optional = view_after(fields, version.size);
	struct view file_id = NO_BYTES;
	bool sound = info->status == TLV_OK && info->tlv.tag == TAG_SEQUENCE &&
		     view_starts_with(fields, version) &&
		     (optional.size == 0 || tlv_unwrap(optional, TAG_SEQUENCE, &file_id));
	struct element fid = element_at(file, file_id);
	struct element sfi = element_at(file, fid.rest);

	(void)oid;
	if (sound && optional.size > 0)
		sound = fits_file_id(&fid, 2) &&
			(sfi.status == TLV_END || (fits_file_id(&sfi, 1) && sfi.rest.size == 0));
	if (!step(pass, "syntax", sound,
		  "SEQUENCE { id-TA, 1, SEQUENCE { fid (2 bytes), sfid (1 byte) OPTIONAL } "
		  "OPTIONAL }",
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
