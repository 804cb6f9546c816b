/* Unit LDS_I: EF.CardAccess. */
#include "formats/eac/agreement_key.h"
#include "formats/x509/algorithm_id.h"
#include "rules/doc9303/infos.h"

enum {
	ID_NIST_P224 = 10 /* the one curve that the integrated mapping cannot use */
};

static size_t count_standardized(struct view list)
{
	struct info info = { 0 };
	size_t count = 0;

	while (next_info(&list, OID_PACE, 2, &info))
		count += info_id(&info).present && info_id(&info).value < FIRST_EXPLICIT_ID;
	return count;
}

static void judge_infos(const struct rule_input *input, struct case_result *result)
{
	struct pass_result *pass = whole_file_pass(input, result);
	size_t count = count_standardized(infos_in(input->content));

	if (step_infos_syntax(input, input->content, without_padding(input->content), pass, result))
		step(pass, "PACEInfos with standardized domain parameters", count > 0,
		     "at least one", label_format("%zu", count));
	note_padding(input, result);
}

/* The arc below id-PACE, which names the key agreement and the mapping. */
static uint8_t mapping_arc(const struct info *info)
{
	return info->oid.at[OID_PACE.size];
}

static bool is_elliptic(const struct info *info)
{
	return mapping_arc(info) % 2 == 0;
}

static size_t count_domains(struct view list, const struct info *pace, struct optional_id id)
{
	struct info domain = { 0 };
	size_t count = 0;

	while (next_info(&list, OID_PACE, 1, &domain)) {
		struct optional_id other = info_id(&domain);

		count += is_elliptic(&domain) == is_elliptic(pace) &&
			 (!id.present || !other.present || other.value == id.value);
	}
	return count;
}

static const char *parameter_flaw(struct view list, const struct info *info,
				  const struct pace_info *pace)
{
	struct optional_id id = info_id(info);

	if (!id.present &&
	    (pace->mapping == MAPPING_CHIP_AUTHENTICATION || count_infos(list, OID_PACE, 1) != 1))
		return "none, which is allowed only beside a single set of explicit parameters";
	bool is_explicit = !id.present || id.value >= FIRST_EXPLICIT_ID;
	if (is_explicit && count_domains(list, info, id) == 0)
		return "one that no PACEDomainParameterInfo of this kind has";
	if (is_explicit)
		return NULL;
	const struct named_group *group = named_group_by_id(id.value);
	if (!group)
		return "one that is reserved";
	if ((group->family != FAMILY_MODP) != pace->elliptic)
		return "one for the other kind of key agreement";
	if (pace->mapping == MAPPING_INTEGRATED && id.value == ID_NIST_P224)
		return "that of NIST P-224, which the integrated mapping cannot use";
	return NULL;
}

static void check_pace_info(const struct rule_input *input, const struct info *info,
			    struct pass_result *pass)
{
	static const struct asn1_member members[] = {
		{ "protocol", .type = &asn1_oid },
		{ "version", .type = &asn1_integer },
		{ "parameterId", .type = &asn1_natural, .optional = true },
	};
	static const struct asn1_type type = { "PACEInfo", ASN_SEQUENCE_WITH(members) };
	struct view version = ber_first(info->fields).value;
	struct pace_info pace = { 0 };
	bool is_defined = pace_info_from_oid(info->oid, &pace) &&
			  (pace.mapping != MAPPING_CHIP_AUTHENTICATION ||
			   (pace.elliptic && pace.cipher != CIPHER_3DES));

	if (!step_der(pass, &type, NULL, input->content, info->whole) ||
	    !step(pass, "protocol", is_defined, "one of the 19 for PACE", oid_label(info->oid)))
		return;
	step(pass, "version", view_equal(version, BYTES(2)), "02", label_hex(version));
	step_no_flaw(pass, "parameterId", "that of parameters which fit the protocol",
		     parameter_flaw(infos_in(input->content), info, &pace));
}

static void judge_pace_infos(const struct rule_input *input, struct case_result *result)
{
	struct view list = infos_in(input->content);
	struct info info = { 0 };

	while (next_info(&list, OID_PACE, 2, &info))
		check_pace_info(input, &info, info_pass(input, &info, result));
	if (result->pass_count == 0)
		cannot_judge(input, "it has no PACEInfo", result);
}

static const char *domain_flaw(const struct info *info)
{
	struct tlv algorithm = ber_first(info->fields);
	struct algorithm_id id = algorithm_id_of(algorithm);

	if (!ber_is_oid(id.oid, is_elliptic(info) ? OID_EC_PUBLIC_KEY : OID_DH_X942))
		return "another algorithm";
	if (id.parameters.tag != TAG_SEQUENCE)
		return "parameters that are named or left out";
	struct group *group = agreement_parameters_decode(algorithm.value);
	const char *flaw = group ? NULL : "parameters that describe no usable group";
	group_free(group);
	return flaw;
}

static const char *domain_id_flaw(struct view list, const struct info *info)
{
	struct optional_id id = info_id(info);
	struct info other = { 0 };

	if (!id.present)
		return count_infos(list, OID_PACE, 1) > 1 ? "none, beside other sets" : NULL;
	if (id.value < FIRST_EXPLICIT_ID)
		return "one that is kept for standardized parameters";
	while (next_info(&list, OID_PACE, 1, &other)) {
		if (view_equal(other.oid, info->oid) && info_id(&other).value == id.value &&
		    !view_equal(other.whole, info->whole))
			return "one that other parameters of this protocol have too";
	}
	return NULL;
}

static void check_domain_info(const struct rule_input *input, const struct info *info,
			      struct pass_result *pass)
{
	static const struct asn1_type algorithm = { ASN_SEQUENCE_OF(&asn1_any), ASN_SIZE(1, 2) };
	static const struct asn1_member members[] = {
		{ "protocol", .type = &asn1_oid },
		{ "domainParameter", .type = &algorithm },
		{ "parameterId", .type = &asn1_natural, .optional = true },
	};
	static const struct asn1_type type = { "PACEDomainParameterInfo",
					       ASN_SEQUENCE_WITH(members) };

	if (!step_der(pass, &type, NULL, input->content, info->whole) ||
	    !step(pass, "protocol", view_find(BYTES(1, 2, 3, 4, 6), BYTES(mapping_arc(info)), NULL),
		  "one of the five mappings of PACE", oid_label(info->oid)))
		return;
	step_no_flaw(pass, "domainParameter",
		     is_elliptic(info) ? "explicit ecPublicKey" : "explicit dhpublicnumber",
		     domain_flaw(info));
	step_no_flaw(pass, "parameterId", "its own, from 32",
		     domain_id_flaw(infos_in(input->content), info));
}

static void judge_domain_infos(const struct rule_input *input, struct case_result *result)
{
	struct view list = infos_in(input->content);
	struct info info = { 0 };

	while (next_info(&list, OID_PACE, 1, &info))
		check_domain_info(input, &info, info_pass(input, &info, result));
	if (result->pass_count == 0 && (list.size > 0 || info.number == 0))
		cannot_judge(input, "it holds no whole SecurityInfos", result);
	else if (result->pass_count == 0)
		case_conclude(result, VERDICT_NOT_APPLICABLE,
			      "EF.CardAccess has no explicit domain parameters");
}

static void judge_mapping_beside_cam(const struct rule_input *input, struct case_result *result)
{
	struct view list = infos_in(input->content);
	struct info info = { 0 };
	bool has_other = next_pace_info(&list, false, &info);

	if (require_cam(input, input->content, result))
		step_no_flaw(whole_file_pass(input, result), "PACEInfos",
			     "one for the generic or the integrated mapping",
			     has_other ? NULL : "only the chip authentication mapping");
}

static const struct rule rules[] = {
	{ .info = { DOC9303_LDS(I_1), .clause = "Doc 9303-10, 3.11.3; Doc 9303-11, 9.2",
		    .purpose = "EF.CardAccess holds SecurityInfos in DER, and offers PACE on "
			       "standardized domain parameters.",
		    .reading = "Table 33 demands DER, so the SET must be sorted (X.690, 11.6). "
			       "Bytes 00 or FF behind it are padding, and a finding.",
		    .profiles = "PACE", .steps = 2 },
	  .judge = judge_infos,
	  .file = FILE_CARD_ACCESS,
	  .demands_file = true },
	{ .info = { DOC9303_LDS(I_2), .clause = "Doc 9303-11, 9.2.1 and 9.5.1",
		    .purpose = "Each PACEInfo names a defined protocol, version 2 and parameters "
			       "that fit.",
		    .profiles = "PACE", .steps = 4 },
	  .judge = judge_pace_infos,
	  .file = FILE_CARD_ACCESS },
	{ .info = { DOC9303_LDS(I_3), .clause = "Doc 9303-11, 9.2.2 and 9.5.2",
		    .purpose = "Each PACEDomainParameterInfo spells out usable parameters, under "
			       "an id of its own.",
		    .profiles = "PACE", .steps = 4 },
	  .judge = judge_domain_infos,
	  .file = FILE_CARD_ACCESS },
	{ .info = { DOC9303_LDS(I_4), .clause = "Doc 9303-11, 4.4",
		    .purpose = "A chip with the chip authentication mapping also offers the "
			       "generic or the integrated one.",
		    .profiles = "PACE PACE-CAM", .steps = 1 },
	  .judge = judge_mapping_beside_cam,
	  .file = FILE_CARD_ACCESS },
};

const struct rule_unit doc9303_lds_i = { rules, COUNT_OF(rules) };
