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

/* True if `rest` is nothing, or one INTEGER. */
static bool read_key_id(struct view rest, struct view *id)
{
	*id = NO_BYTES;
	return rest.size == 0 || (tlv_unwrap(rest, TAG_INTEGER, id) && id->size > 0);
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

static bool is_public_key(struct view oid, struct view fields)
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

static bool read_public_key(struct view fields, struct public_key *key)
{
	struct view info;
	struct view bits;
	struct tlv parameters;
	uint8_t unused_bits = 0;

	if (!tlv_take(&fields, TAG_SEQUENCE, &info) || !read_key_id(fields, &key->id) ||
	    !tlv_take(&info, TAG_SEQUENCE, &key->parameters) ||
	    !tlv_unwrap(info, TAG_BIT_STRING, &bits) ||
	    !tlv_take(&key->parameters, TAG_OID, &key->algorithm) ||
	    !view_take_byte(&bits, &unused_bits))
		return false;
	key->value = bits;
	return unused_bits == 0 &&
	       (key->parameters.size == 0 || (tlv_peek(key->parameters, &parameters) == TLV_OK &&
					      parameters.whole.size == key->parameters.size));
}

static bool step_flaw(struct pass_result *pass, const char *action, const char *expected,
		      const char *flaw)
{
	return step(pass, action, !flaw, expected, label_format("%s", flaw ? flaw : "all of that"));
}

static void judge_curve(const struct public_key *key, struct pass_result *pass)
{
	struct view parts[DOMAIN_PART_COUNT] = { 0 };
	struct view fields;
	bool is_explicit = tlv_unwrap(key->parameters, TAG_SEQUENCE, &fields) &&
			   view_starts_with(fields, BYTES(TAG_INTEGER, 1, 1)) &&
			   agreement_curve_parts(&fields, parts) && fields.size == 0;

	if (step_flaw(pass, "domain parameters",
		      "an explicit prime curve within the printed bounds",
		      is_explicit ? domain_curve_flaw(parts)
				  : "no ECParameters of version 1 for a prime curve"))
		step_flaw(pass, "public key", "a point on the curve",
			  domain_point_flaw(parts, key->value));
}

static void judge_field(const struct public_key *key, struct pass_result *pass)
{
	struct view fields;
	struct view prime = NO_BYTES;
	struct view generator = NO_BYTES;
	struct view length = NO_BYTES;
	struct view value;
	bool readable = tlv_unwrap(key->parameters, TAG_SEQUENCE, &fields) &&
			tlv_take(&fields, TAG_INTEGER, &prime) &&
			tlv_take(&fields, TAG_INTEGER, &generator) && read_key_id(fields, &length);

	if (step_flaw(pass, "domain parameters",
		      "0 < g < p, and 0 < l with 2^(l-1) < p if l is given",
		      readable ? domain_field_flaw(prime, generator, length)
			       : "no DHParameter of PKCS #3"))
		step_flaw(pass, "public key", "0 < y < p",
			  tlv_unwrap(key->value, TAG_INTEGER, &value)
				  ? domain_value_flaw(prime, value)
				  : "y is no INTEGER");
}

static bool is_sound_sequence(const struct element *info)
{
	return info->status == TLV_OK && info->tlv.tag == TAG_SEQUENCE;
}

static void judge_public_key(const struct rule_input *input, const struct element *info,
			     struct view oid, struct view fields, struct pass_result *pass)
{
	bool elliptic = oid.at[oid.size - 1] == ARC_ECDH;
	struct view wanted = elliptic ? OID_EC_PUBLIC_KEY : OID_DH_PKCS3;
	struct public_key key = { 0 };

	if (!step(pass, "syntax", is_sound_sequence(info) && read_public_key(fields, &key),
		  "SEQUENCE { protocol, SubjectPublicKeyInfo, keyId OPTIONAL }",
		  element_label(info)))
		return;
	step_key_id(input, key.id, pass);
	if (step(pass, "algorithm", view_equal(key.algorithm, wanted), oid_label(wanted).text,
		 oid_label(key.algorithm)))
		(elliptic ? judge_curve : judge_field)(&key, pass);
}

void judge_public_keys(const struct rule_input *input, struct case_result *result)
{
	judge_each_info(input, "ChipAuthenticationPublicKeyInfo", is_public_key, judge_public_key,
			result);
	/* Version 1.5.1 dropped the step of LDS_E_2 that failed this. */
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
	struct view version = BYTES(TAG_INTEGER, 1, 1);
	struct view id = NO_BYTES;

	(void)oid;
	if (!step(pass, "syntax",
		  is_sound_sequence(info) && view_starts_with(fields, version) &&
			  read_key_id(view_after(fields, version.size), &id),
		  "SEQUENCE { protocol, 1, keyId OPTIONAL }", label_hex(info->tlv.whole)))
		return;
	step_key_id(input, id, pass);
	bool found = id.at && has_key_with_id(input->content, id);
	step(pass, "key", found || !id.at, "a public key with the same id, if there is an id",
	     id.at ? label_format("%s key with the id %s", found ? "a" : "no", label_hex(id).text)
		   : label_format("no id"));
}

/* Version 1.4.1 had this as a step of LDS_E_2, which is run as version 1.5.1 prints it. */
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
