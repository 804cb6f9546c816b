/*
 * What is inside the extensions. The case that opens a value also holds it to DER and its syntax.
 */
#include "base/memory.h"
#include "formats/eac/oid.h"
#include "formats/x509/crl_uri.h"
#include "pki/cases/checks.h"

struct opened {
	const char *name;
	const struct asn1_type *type;
	struct view place;
	struct tlv value;
	struct flaw flaw; /* for the first step */
};

static struct opened find_extension(const struct rule_run *run, enum extension_type type)
{
	struct view value = extension_find(run->object->x509.extensions, type).value;

	return (struct opened){
		.name = extension_type_name(type),
		.type = asn1_type_for(&pkix_extension_syntax, extension_type_oid(type)),
		.place = value,
		.value = ber_first(value),
	};
}

/* `later` is a type in it that a later step or case judges, or NULL. */
static struct opened open_extension(const struct rule_run *run, enum extension_type type,
				    const struct asn1_type *later)
{
	struct opened opened = find_extension(run, type);

	flaw_check(&opened.flaw, opened.type, EXCEPT(later), opened.place);
	if (opened.value.tag != opened.type->kind)
		opened.value = (struct tlv){ 0 };
	return opened;
}

/* Notes that the value lacks something, unless it is already known to be broken. */
static bool first_step(struct rule_run *run, struct opened *opened, bool held, const char *wanted)
{
	if (!held && opened->flaw.count == 0)
		flaw_note(&opened->flaw, opened->place, "%s",
			  asn1_element_text(opened->value).text);
	return step_flawless(run, opened->name, opened->place, wanted, &opened->flaw);
}

void check_authority_key_id(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_AUTHORITY_KEY_ID, NULL);
	struct view id = extension_authority_key_id(run->object->x509.extensions);

	first_step(run, &opened, id.size > 0, "a keyIdentifier");
}

void check_key_id_is_roots(struct rule_run *run)
{
	struct view found = extension_authority_key_id(run->object->x509.extensions);
	struct view wanted = extension_subject_key_id(pki_root(run->object)->x509.extensions);

	step_at(run, "AuthorityKeyIdentifier keyIdentifier", found, view_equal(found, wanted),
		label_format("the root's subjectKeyIdentifier %s", label_hex(wanted).text).text,
		label_hex(found).text);
}

void check_subject_key_id(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_SUBJECT_KEY_ID, NULL);

	first_step(run, &opened, opened.value.value.size > 0,
		   "an OCTET STRING with the identifier");
}

static struct label usage_text(unsigned usage)
{
	static const char *const names[] = {
		"digitalSignature", "nonRepudiation",   "keyEncipherment", "dataEncipherment",
		"keyAgreement",     "keyCertSign",      "cRLSign",         "encipherOnly",
		"decipherOnly",     "an undefined bit",
	};
	struct label text = { "" };

	for (unsigned bit = 0; bit < COUNT_OF(names); bit++) {
		if (usage & BIT(bit))
			text = label_format("%s%s%s", text.text, text.text[0] ? ", " : "",
					    names[bit]);
	}
	return usage ? text : label_format("no bit");
}

void check_key_usage(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_KEY_USAGE, NULL);
	enum pki_profile profile = pki_profile(run->object);
	unsigned usage = extension_key_usage(run->object->x509.extensions);
	unsigned mandatory = profile <= PKI_LINK ? USAGE_KEY_CERT_SIGN | USAGE_CRL_SIGN
						 : USAGE_DIGITAL_SIGNATURE;
	unsigned optional = 0;

	if (profile == PKI_COMM) {
		mandatory = 0;
		optional = USAGE_DIGITAL_SIGNATURE | USAGE_KEY_ENCIPHERMENT | USAGE_KEY_AGREEMENT;
	}
	if (ber_present(opened.value) && (usage & mandatory) != mandatory)
		flaw_note(&opened.flaw, opened.place, "%s", usage_text(usage).text);
	first_step(run, &opened, true,
		   label_format("a BIT STRING in DER that sets %s",
				mandatory ? usage_text(mandatory).text : "any")
			   .text);
	if (!ber_present(opened.value))
		return;
	step_at(run, opened.name, opened.place, !(usage & ~(mandatory | optional)),
		label_format("nothing but %s", usage_text(mandatory | optional).text).text,
		usage_text(usage).text);
	step_at(run, opened.name, opened.place, true, "any of the optional bits",
		usage_text(usage & optional).text);
}

void check_usage_period(struct rule_run *run)
{
	struct opened opened = find_extension(run, EXTENSION_PRIVATE_KEY_USAGE);
	struct flaw flaw = { 0 };

	if (!first_step(run, &opened, ber_only(opened.place, TAG_SEQUENCE).value.size > 0,
			"notBefore, notAfter or both"))
		return;
	flaw_check(&flaw, opened.type, NULL, opened.place);
	step_flawless(run, opened.name, opened.place, "GeneralizedTime, as YYYYMMDDHHMMSSZ", &flaw);
}

void check_policies(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_POLICIES, &pkix_policy_information);
	struct flaw flaw = { 0 };

	if (!first_step(run, &opened, true, "one PolicyInformation or more"))
		return;
	flaw_check(&flaw, opened.type, NULL, opened.place);
	step_flawless(run, "policyIdentifier", opened.place, "one in every PolicyInformation",
		      &flaw);
}

void check_basic_constraints(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_BASIC_CONSTRAINTS, NULL);
	struct tlv ca;
	struct tlv length;
	const struct ber_field fields[] = { { &ca, .tag = TAG_BOOLEAN },
					    { &length, .tag = TAG_INTEGER } };

	ber_fields(opened.value.value, fields, COUNT_OF(fields));
	first_step(run, &opened, ber_present(ca), "the field cA");
	if (ber_present(ca))
		step_at(run, "cA", ca.whole, !view_is_zero(ca.value), "TRUE",
			view_is_zero(ca.value) ? "FALSE" : "TRUE");
	else
		step_skip(run, "cA", "there is none");
	if (step_present(run, "pathLenConstraint", length, opened.name,
			 (struct tlv){ .whole = opened.place }))
		step_number(run, "pathLenConstraint", length, NO_BYTES, 0);
}

void check_list_purpose(struct rule_run *run)
{
	struct opened opened = find_extension(run, EXTENSION_EXTENDED_KEY_USAGE);
	struct view wanted = run->object->profile == PKI_MLS ? OID_MASTER_LIST_SIGNER
							     : OID_DEVIATION_LIST_SIGNER;

	if (!extension_has_purpose(run->object->x509.extensions, wanted, false))
		flaw_note(&opened.flaw, opened.place, "%s",
			  asn1_element_text(ber_first(opened.value.value)).text);
	first_step(run, &opened, true,
		   label_format("the KeyPurposeId %s", oid_label(wanted).text).text);
}

void check_distribution_points(struct rule_run *run)
{
	static const char *const names[] = { "distributionPoint", "reasons", "cRLIssuer" };
	struct opened opened =
		open_extension(run, EXTENSION_DISTRIBUTION_POINTS, &pkix_distribution_point_name);
	struct view rest = opened.value.value;
	struct flaw flaws[3] = { 0 };
	struct tlv parts[3];
	struct tlv point;
	const struct ber_field fields[] = { { &parts[0], .tag = 0xA0 },
					    { &parts[1], .tag = 0x81 },
					    { &parts[2], .tag = 0xA2 } };

	while (ber_next(&rest, &point)) {
		ber_fields(point.value, fields, COUNT_OF(fields));
		if (!ber_present(parts[0]))
			flaw_note(&flaws[0], point.whole, "none in a DistributionPoint");
		for (size_t i = 1; i < COUNT_OF(parts); i++) {
			if (ber_present(parts[i]))
				flaw_note(&flaws[i], parts[i].whole, "%s",
					  label_hex(parts[i].whole).text);
		}
	}
	if (!first_step(run, &opened, true, "one DistributionPoint or more"))
		return;
	for (size_t i = 0; i < COUNT_OF(names); i++)
		step_flawless(run, names[i], opened.place,
			      i == 0 ? "one in every point" : "none in any point", &flaws[i]);
}

static void note_point_name(struct tlv name, struct flaw *choices, struct flaw *uris)
{
	const char *flaw = name.tag == TAG_URI ? crl_uri_flaw(name.value) : NULL;

	if (flaw)
		flaw_note(uris, name.whole, "\"%s\", with %s,", label_text(name.value).text, flaw);
	else if (name.tag == TAG_DIRECTORY_NAME)
		flaw_check(choices, &pkix_general_name, NULL, name.whole);
	else if (name.tag != TAG_URI)
		flaw_note(choices, name.whole, "%s", asn1_element_text(name).text);
}

void check_distribution_names(struct rule_run *run)
{
	struct opened opened =
		open_extension(run, EXTENSION_DISTRIBUTION_POINTS, &pkix_general_name);
	struct flaw choices = { 0 };
	struct flaw uris = { 0 };
	struct view rest = opened.value.value;
	struct tlv point;
	struct tlv name;

	while (ber_next(&rest, &point)) {
		struct view chosen = ber_first(point.value).value;
		struct view names = ber_only(chosen, 0xA0).value;

		if (!names.at)
			flaw_note(&opened.flaw, chosen, "%s",
				  asn1_element_text(ber_first(chosen)).text);
		while (ber_next(&names, &name))
			note_point_name(name, &choices, &uris);
	}
	first_step(run, &opened, true, "every distributionPoint as a fullName");
	step_flawless(run, "fullName", opened.place,
		      "only directoryName and uniformResourceIdentifier", &choices);
	step_flawless(run, "uniformResourceIdentifier", opened.place,
		      "a well-formed http, https or ldap URI", &uris);
}

void check_document_types(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_DOCUMENT_TYPE, NULL);

	first_step(run, &opened, true,
		   "version 0, and a SET of PrintableStrings of one or two characters");
}
