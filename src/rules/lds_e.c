/* Unit LDS_E: the TerminalAuthenticationInfos in DG14. */
#include "base/memory.h"
#include "formats/oid.h"
#include "formats/security_info.h"
#include "rules/steps.h"

static bool list_infos(const struct rule_input *input, struct view *list,
		       struct case_result *result)
{
	struct error error;

	if (security_info_list(FILE_DG14, input->content, list, &error))
		return true;
	case_conclude(result, VERDICT_INCONCLUSIVE, "%s", error.text);
	return false;
}

/* Leaves `fields` after the version. */
static bool is_version_1(struct view oid, struct view *fields)
{
	uint32_t version = 0;

	return view_equal(oid, OID_TA) && tlv_take_number(fields, &version) && version == 1;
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
		version_1 += is_version_1(oid, &fields);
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

static void judge_file_id(struct view file, struct view fields, struct pass_result *pass)
{
	struct view file_id = NO_BYTES;
	bool present = fields.size > 0;
	bool sound = !present || tlv_unwrap(fields, TAG_SEQUENCE, &file_id);
	struct element fid = element_at(file, file_id);
	struct element sfi = element_at(file, fid.rest);

	if (present && sound)
		sound = fits_file_id(&fid, 2) &&
			(sfi.status == TLV_END || (fits_file_id(&sfi, 1) && sfi.rest.size == 0));
	if (!step(pass, "syntax", sound,
		  "after the version, nothing or SEQUENCE { fid (2 bytes), sfid (1 byte) OPTIONAL "
		  "}",
		  present ? label_hex(fields) : label_format("nothing")))
		return;
	judge_type(pass, "type of the FID", &fid);
	judge_type(pass, "type of the SFI", &sfi);
}

static void judge_syntax(const struct rule_input *input, struct case_result *result)
{
	struct view list;
	struct view oid;
	struct view fields;

	if (!list_infos(input, &list, result))
		return;
	for (size_t number = 1; security_info_next(&list, &oid, &fields); number++) {
		if (is_version_1(oid, &fields))
			judge_file_id(input->content, fields,
				      case_add_pass(result,
						    label_format("SecurityInfo %zu", number).text));
	}
	if (result->pass_count == 0)
		case_conclude(result, VERDICT_NOT_APPLICABLE,
			      "DG14 has no TerminalAuthenticationInfo of version 1");
}

static const struct rule rules[] = {
	{ .info = { .id = "LDS_E_2",
		    .standard = TR03105_3_2,
		    .version = "1.11",
		    .purpose = "DG14 announces Terminal Authentication 1, and by its generic OID "
			       "alone.",
		    .profiles = PROFILE_TA,
		    .steps = 2 },
	  .judge = judge_protocols,
	  .file = FILE_DG14 },
	{ .info = { .id = "LDS_E_5",
		    .standard = TR03105_3_2,
		    .version = "1.11",
		    .purpose = "Each TerminalAuthenticationInfo of version 1 has the right syntax "
			       "and types.",
		    .profiles = PROFILE_TA,
		    .steps = 3 },
	  .judge = judge_syntax,
	  .file = FILE_DG14 },
};

const struct rule_unit unit_lds_e = { rules, COUNT_OF(rules) };
