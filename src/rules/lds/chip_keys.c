#include "rules/lds/chip_keys.h"

#include "crypto/domain_check.h"
#include "formats/eac/agreement_key.h"
#include "formats/eac/oid.h"
#include "formats/eac/security_info.h"

enum {
	ARC_DH = 1,
	ARC_ECDH
};

void judge_dg14_envelope(const struct rule_input *input, struct case_result *result)
{
	struct pass_result *pass = whole_file_pass(input, result);
	struct element outer = element_at(input->content, input->content);

	if (step_tag(pass, &outer, lds_file_info(FILE_DG14)->tag) &&
	    step_length_coding(pass, &outer))
		step(pass, "length", outer.status == TLV_OK,
		     "no more than the bytes that follow it", element_label(&outer));
}

static void step_key_id(const struct rule_input *input, struct view id, struct pass_result *pass)
{
	bool declared = input->declared && input->declared->has[FEATURE_KEY_REF];
	struct label found =
		id.at ? label_format("the id %s", label_hex(id).text) : label_format("no id");

	if (input->declared) {
		step(pass, "key id", declared == (id.at != NULL),
		     declared ? "an id, as the ICS declares KeyRef"
			      : "no id, as the ICS does not declare KeyRef",
		     found);
		return;
	}
	pass_add_step(pass, (unsigned)pass->step_count + 1, VERDICT_NOT_RUN, "key id",
		      "what the ICS declares", found.text);
	pass_conclude(pass, VERDICT_PASS, "step %zu is left out, since it needs an ICS",
		      pass->step_count);
}

bool is_public_key(struct view oid, struct view fields)
{
	uint8_t arc = 0;

	(void)fields;
	return oid_arcs_below(oid, OID_PK, &arc, 1) && (arc == ARC_DH || arc == ARC_ECDH);
}

struct public_key {
	struct view algorithm;
	struct view parameters; /* the whole object */
	struct view value;
	struct view id;
};

/* The syntax is checked. */
static struct public_key read_public_key(struct view fields)
{
	struct view info = ber_take(&fields, TAG_SEQUENCE).value;
	struct public_key key = { .parameters = ber_take(&info, TAG_SEQUENCE).value,
				  .id = ber_first(fields).value };

	key.algorithm = ber_take(&key.parameters, TAG_OID).value;
	key.value = ber_bit_octets(ber_first(info));
	return key;
}

static bool step_flaw(struct pass_result *pass, const char *action, const char *expected,
		      const char *flaw)
{
	return step(pass, action, !flaw, expected, label_format("%s", flaw ? flaw : "all of that"));
}

static void judge_curve(const struct rule_input *input, const struct public_key *key,
			struct pass_result *pass)
{
	struct view parts[DOMAIN_PART_COUNT] = { 0 };
	struct view fields = ber_only(key->parameters, TAG_SEQUENCE).value;
	struct asn1_text flaw = { "no ECParameters of version 1 for a prime curve" };
	struct asn1_departure departure;
	bool sound = fields.at && info_has_version_1(fields);

	if (sound && !asn1_check(&pkix_ec_parameters, key->parameters, ASN_DEFINITE, &departure)) {
		flaw = asn1_departure_in(&departure, input->content);
		sound = false;
	}
	sound = sound && agreement_curve_parts(&fields, parts);
	if (step_flaw(pass, "domain parameters",
		      "an explicit prime curve within the printed bounds",
		      sound ? domain_curve_flaw(parts) : flaw.text))
		step_flaw(pass, "public key", "a point on the curve",
			  domain_point_flaw(parts, key->value));
}

static void judge_field(const struct rule_input *input, const struct public_key *key,
			struct pass_result *pass)
{
	const char *wanted = "0 < g < p, and 0 < l with 2^(l-1) < p if l is given";
	struct view fields = ber_first(key->parameters).value;
	struct view prime = ber_take(&fields, TAG_INTEGER).value;
	struct view generator = ber_take(&fields, TAG_INTEGER).value;
	struct asn1_departure departure;

	if (!asn1_check(&pkix_dh_parameters, key->parameters, ASN_DEFINITE, &departure)) {
		step_flaw(pass, "domain parameters", wanted,
			  asn1_departure_in(&departure, input->content).text);
		return;
	}
	if (!step_flaw(pass, "domain parameters", wanted,
		       domain_field_flaw(prime, generator, ber_first(fields).value)))
		return;
	if (asn1_check(&asn1_integer, key->value, ASN_DEFINITE, NULL))
		step_flaw(pass, "public key", "0 < y < p",
			  domain_value_flaw(prime, ber_first(key->value).value));
	else
		step_flaw(pass, "public key", "0 < y < p", "y is no INTEGER");
}

static void judge_public_key(const struct rule_input *input, const struct element *info,
			     struct view oid, struct view fields, struct pass_result *pass)
{
	static const struct asn1_type *const later[] = { &pkix_parameters, &pkix_key_bits, NULL };
	bool elliptic = oid.at[oid.size - 1] == ARC_ECDH;
	struct view wanted = elliptic ? OID_EC_PUBLIC_KEY : OID_DH_PKCS3;

	if (!step_syntax(input, pass, "SEQUENCE { protocol, SubjectPublicKeyInfo, keyId OPTIONAL }",
			 &ca_public_key_info_type, later, info->tlv.whole, element_label(info)))
		return;
	struct public_key key = read_public_key(fields);
	step_key_id(input, key.id, pass);
	if (step(pass, "algorithm", view_equal(key.algorithm, wanted), oid_label(wanted).text,
		 oid_label(key.algorithm)))
		(elliptic ? judge_curve : judge_field)(input, &key, pass);
}

void judge_public_keys(const struct rule_input *input, struct case_result *result)
{
	/* In version 1.4.1 these steps are for every chip with Chip Authentication. */
	if (input->declared && !input->declared->has[FEATURE_TA])
		judge_dg14_set(input, result);
	judge_each_info(input, "ChipAuthenticationPublicKeyInfo", is_public_key, judge_public_key,
			result);
	/* With TA, the step that fails this is in LDS_E_2. */
	if (input->declared && result->verdict == VERDICT_NOT_APPLICABLE)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "the ICS declares Chip Authentication, but DG14 has no key for it");
}

static bool is_3des_info(struct view oid, struct view fields)
{
	struct ca_info info;

	return ca_info_from_oid(oid, &info) && info.cipher == CIPHER_3DES &&
	       info_has_version_1(fields);
}

static bool has_key_with_id(struct view file, struct view id)
{
	struct view list = NO_BYTES;
	struct view oid;
	struct view fields;
	struct view key;
	struct view key_id;
	struct error ignored;

	security_info_list(FILE_DG14, file, &list, &ignored);
	while (security_info_next(&list, &oid, &fields)) {
		if (is_public_key(oid, fields) && tlv_take(&fields, TAG_SEQUENCE, &key) &&
		    tlv_take(&fields, TAG_INTEGER, &key_id) && view_equal(key_id, id))
			return true;
	}
	return false;
}

static void judge_ca_info(const struct rule_input *input, const struct element *info,
			  struct view oid, struct view fields, struct pass_result *pass)
{
	struct view id = ber_first(element_at(input->content, fields).rest).value;

	(void)oid;
	if (!step_syntax(input, pass, "SEQUENCE { protocol, 1, keyId OPTIONAL }", &ca_info_type,
			 NULL, info->tlv.whole, label_hex(info->tlv.whole)))
		return;
	step_key_id(input, id, pass);
	bool found = id.at && has_key_with_id(input->content, id);
	step(pass, "key", found || !id.at, "a public key with the same id, if there is an id",
	     id.at ? label_format("%s key with the id %s", found ? "a" : "no", label_hex(id).text)
		   : label_format("no id"));
}

/* Step 3 of LDS_E_2 in version 1.4.1. */
static void look_for_version_1(const struct rule_input *input, struct case_result *result)
{
	struct view list = NO_BYTES;
	struct view oid;
	struct view fields;
	struct ca_info info;
	struct error ignored;
	size_t count = 0;

	if (!security_info_list(FILE_DG14, input->content, &list, &ignored))
		return;
	while (security_info_next(&list, &oid, &fields)) {
		if (ca_info_from_oid(oid, &info) && info_has_version_1(fields))
			return;
		count += ca_info_from_oid(oid, &info);
	}
	if (count > 0)
		case_add_control(result, "ca-version-1",
				 "If DG14 has ChipAuthenticationInfos, one is of version 1.",
				 CONTROL_FINDING, label_format("none of the %zu is", count).text);
}

void judge_ca_infos(const struct rule_input *input, struct case_result *result)
{
	judge_each_info(input, "ChipAuthenticationInfo of version 1 for 3DES", is_3des_info,
			judge_ca_info, result);
	look_for_version_1(input, result);
}
