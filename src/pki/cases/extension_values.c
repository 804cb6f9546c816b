/*
 * What is inside the extensions. The case that opens a value also holds it to DER and its syntax.
 */
#include <libxml/uri.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "formats/eac/oid.h"
#include "pki/cases/checks.h"

struct opened {
	const char *name;
	struct view place;
	struct tlv value;
	struct flaw flaw; /* for the first step */
};

static struct opened open_extension(const struct rule_run *run, enum extension_type type,
				    uint32_t tag)
{
	struct opened opened = { extension_type_name(type),
				 extension_find(run->object->x509.extensions, type).value,
				 .flaw = { 0 } };

	opened.value = flaw_open(&opened.flaw, opened.place, tag);
	return opened;
}

/* Notes that the value lacks something, unless it is already known to be broken. */
static bool first_step(struct rule_run *run, struct opened *opened, bool held, const char *wanted)
{
	if (!held && opened->flaw.count == 0)
		flaw_note(&opened->flaw, opened->place, "%s", element_text(opened->value).text);
	return step_flawless(run, opened->name, opened->place, wanted, &opened->flaw);
}

void check_authority_key_id(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_AUTHORITY_KEY_ID, TAG_SEQUENCE);
	struct tlv id;
	struct tlv other;
	const struct ber_field fields[] = { { &id, .tag = 0x80 },
					    { &other, .tag = 0xA1 },
					    { &other, .tag = 0x82 } };

	flaw_note_stray(&opened.flaw, ber_fields(opened.value.value, fields, COUNT_OF(fields)));
	first_step(run, &opened, id.value.size > 0, "a keyIdentifier");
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
	struct opened opened = open_extension(run, EXTENSION_SUBJECT_KEY_ID, TAG_OCTET_STRING);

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
	struct opened opened = open_extension(run, EXTENSION_KEY_USAGE, TAG_BIT_STRING);
	enum pki_profile profile = pki_profile(run->object);
	unsigned usage = extension_key_usage(run->object->x509.extensions);
	unsigned mandatory = profile <= PKI_LINK ? USAGE_KEY_CERT_SIGN | USAGE_CRL_SIGN
						 : USAGE_DIGITAL_SIGNATURE;
	unsigned optional = 0;
	struct view bits = opened.value.value;

	if (profile == PKI_COMM) {
		mandatory = 0;
		optional = USAGE_DIGITAL_SIGNATURE | USAGE_KEY_ENCIPHERMENT | USAGE_KEY_AGREEMENT;
	}
	if (opened.flaw.count == 0 && bits.size > 1 && !(bits.at[bits.size - 1] & BIT(bits.at[0])))
		flaw_note(&opened.flaw, opened.place,
			  "%s, whose trailing zero bits DER leaves out,",
			  label_hex(opened.place).text);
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
	struct opened opened = open_extension(run, EXTENSION_PRIVATE_KEY_USAGE, TAG_SEQUENCE);
	struct tlv times[2];
	const struct ber_field fields[] = { { &times[0], .tag = 0x80 },
					    { &times[1], .tag = 0x81 } };
	struct flaw flaw = { 0 };

	if (!first_step(run, &opened, opened.value.value.size > 0, "notBefore, notAfter or both"))
		return;
	flaw_note_stray(&flaw, ber_fields(opened.value.value, fields, COUNT_OF(fields)));
	for (size_t i = 0; i < COUNT_OF(times); i++) {
		struct buffer retagged = { 0 };

		tlv_put(&retagged, TAG_GENERALIZED_TIME, times[i].value);
		struct view time = buffer_view(&retagged);
		if (ber_present(times[i]) &&
		    (der_summarise(time).encoding.what || !x509_time_of(ber_first(time)).exists))
			flaw_note(&flaw, times[i].whole, "%s \"%s\"", i ? "notAfter" : "notBefore",
				  label_text(times[i].value).text);
		buffer_free(&retagged);
	}
	step_flawless(run, opened.name, opened.place, "GeneralizedTime, as YYYYMMDDHHMMSSZ", &flaw);
}

void check_policies(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_POLICIES, TAG_SEQUENCE);
	struct view rest = opened.value.value;
	struct flaw flaw = { 0 };
	struct tlv policy;
	struct tlv id;
	struct tlv qualifiers;
	const struct ber_field fields[] = { { &id, .tag = TAG_OID },
					    { &qualifiers, .tag = TAG_SEQUENCE } };

	while (ber_next(&rest, &policy)) {
		if (policy.tag != TAG_SEQUENCE) {
			flaw_note_stray(&opened.flaw, policy);
			continue;
		}
		flaw_note_stray(&flaw, ber_fields(policy.value, fields, COUNT_OF(fields)));
		if (!ber_present(id))
			flaw_note(&flaw, policy.whole, "none in a PolicyInformation");
	}
	if (first_step(run, &opened, opened.value.value.size > 0, "one PolicyInformation or more"))
		step_flawless(run, "policyIdentifier", opened.place,
			      "one in every PolicyInformation", &flaw);
}

void check_basic_constraints(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_BASIC_CONSTRAINTS, TAG_SEQUENCE);
	struct tlv ca;
	struct tlv length;
	const struct ber_field fields[] = { { &ca, .tag = TAG_BOOLEAN },
					    { &length, .tag = TAG_INTEGER } };

	flaw_note_stray(&opened.flaw, ber_fields(opened.value.value, fields, COUNT_OF(fields)));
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
	struct opened opened = open_extension(run, EXTENSION_EXTENDED_KEY_USAGE, TAG_SEQUENCE);
	struct view wanted = run->object->profile == PKI_MLS ? OID_MASTER_LIST_SIGNER
							     : OID_DEVIATION_LIST_SIGNER;
	struct view rest = opened.value.value;
	struct tlv purpose;

	if (ber_present(opened.value) &&
	    !extension_has_purpose(run->object->x509.extensions, wanted, false))
		flaw_note(&opened.flaw, opened.place, "%s", element_text(ber_first(rest)).text);
	while (ber_next(&rest, &purpose)) {
		if (purpose.tag != TAG_OID)
			flaw_note_stray(&opened.flaw, purpose);
	}
	first_step(run, &opened, true,
		   label_format("the KeyPurposeId %s", oid_label(wanted).text).text);
}

void check_distribution_points(struct rule_run *run)
{
	static const char *const names[] = { "distributionPoint", "reasons", "cRLIssuer" };
	struct opened opened = open_extension(run, EXTENSION_DISTRIBUTION_POINTS, TAG_SEQUENCE);
	struct view rest = opened.value.value;
	struct flaw flaws[3] = { 0 };
	struct tlv parts[3];
	struct tlv point;
	const struct ber_field fields[] = { { &parts[0], .tag = 0xA0 },
					    { &parts[1], .tag = 0x81 },
					    { &parts[2], .tag = 0xA2 } };

	while (ber_next(&rest, &point)) {
		struct tlv stray = ber_fields(point.value, fields, COUNT_OF(fields));

		flaw_note_stray(&opened.flaw, point.tag == TAG_SEQUENCE ? stray : point);
		if (!ber_present(parts[0]))
			flaw_note(&flaws[0], point.whole, "none in a DistributionPoint");
		for (size_t i = 1; i < COUNT_OF(parts); i++) {
			if (ber_present(parts[i]))
				flaw_note(&flaws[i], parts[i].whole, "%s",
					  label_hex(parts[i].whole).text);
		}
	}
	if (!first_step(run, &opened, opened.value.value.size > 0, "one DistributionPoint or more"))
		return;
	for (size_t i = 0; i < COUNT_OF(names); i++)
		step_flawless(run, names[i], opened.place,
			      i == 0 ? "one in every point" : "none in any point", &flaws[i]);
}

static bool has_scheme(const char *uri, const char *scheme)
{
	return text_starts_any_case(view_of_text(uri), scheme);
}

/* The syntax of RFC 3986. RFC 2616 demands a host; RFC 4516 does not. Neither has fragments. */
static bool is_crl_uri(struct view bytes)
{
	char *text = text_format("%.*s", (int)bytes.size, (const char *)bytes.at);
	xmlURI *uri = strlen(text) == bytes.size && !strchr(text, '#') ? xmlParseURI(text) : NULL;
	bool web = has_scheme(text, "http://") || has_scheme(text, "https://");
	bool sound = uri && !uri->user &&
		     (web ? uri->server && uri->server[0] : has_scheme(text, "ldap://"));

	xmlFreeURI(uri);
	free(text);
	return sound;
}

void check_distribution_names(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_DISTRIBUTION_POINTS, TAG_SEQUENCE);
	struct flaw choices = { 0 };
	struct flaw uris = { 0 };
	struct view rest = opened.value.value;
	struct tlv point;
	struct tlv name;

	while (ber_next(&rest, &point)) {
		struct view chosen = ber_first(point.value).value;
		struct view names = ber_only(chosen, 0xA0).value;

		if (names.size == 0)
			flaw_note(&opened.flaw, chosen, "%s",
				  names.at ? "an empty fullName"
					   : element_text(ber_first(chosen)).text);
		while (ber_next(&names, &name)) {
			if (name.tag == TAG_URI && !is_crl_uri(name.value))
				flaw_note(&uris, name.whole, "\"%s\"", label_text(name.value).text);
			else if (name.tag != TAG_URI &&
				 !(name.tag == TAG_DIRECTORY_NAME && x509_general_name_fits(name)))
				flaw_note(&choices, name.whole, "%s", element_text(name).text);
		}
	}
	first_step(run, &opened, true, "every distributionPoint as a fullName");
	step_flawless(run, "fullName", opened.place,
		      "only directoryName and uniformResourceIdentifier", &choices);
	step_flawless(run, "uniformResourceIdentifier", opened.place,
		      "a well-formed http, https or ldap URI", &uris);
}

void check_document_types(struct rule_run *run)
{
	struct opened opened = open_extension(run, EXTENSION_DOCUMENT_TYPE, TAG_SEQUENCE);
	struct tlv version;
	struct tlv types;
	struct tlv type;
	const struct ber_field fields[] = { { &version, .tag = TAG_INTEGER },
					    { &types, .tag = TAG_SET } };
	uint32_t number = 0;

	flaw_note_stray(&opened.flaw, ber_fields(opened.value.value, fields, COUNT_OF(fields)));
	if (ber_present(opened.value) && !(ber_number(version, &number) && number == 0))
		flaw_note(&opened.flaw, version.whole, "the version %s",
			  element_text(version).text);
	for (struct view rest = types.value; ber_next(&rest, &type);) {
		if (type.tag != TAG_PRINTABLE_STRING || type.value.size < 1 || type.value.size > 2)
			flaw_note(&opened.flaw, type.whole, "the document type %s",
				  element_text(type).text);
	}
	first_step(run, &opened, ber_present(types),
		   "version 0, and a SET of PrintableStrings of one or two characters");
}
