/* Issuer and subject. */
#include <ctype.h>
#include <stdlib.h>

#include "pki/cases/checks.h"

/* For a type that is not known, by a string that only a DirectoryString would be. */
static bool is_banned_string(const struct name_attribute *attribute)
{
	uint32_t tag = attribute->value.tag;

	if (pkix_has_directory_string(attribute->type.value))
		return tag != TAG_PRINTABLE_STRING && tag != TAG_UTF8_STRING;
	return tag == TAG_TELETEX_STRING || tag == TAG_UNIVERSAL_STRING || tag == TAG_BMP_STRING;
}

const struct country *country_in_any_case(struct view code)
{
	if (code.size != 2)
		return NULL;
	return country_by_code(BYTES((uint8_t)toupper(code.at[0]), (uint8_t)toupper(code.at[1])));
}

static bool has_lower_case(struct view text)
{
	for (size_t i = 0; i < text.size; i++) {
		if (islower(text.at[i]))
			return true;
	}
	return false;
}

struct name_summary {
	const char *field;
	struct tlv name;
	struct flaw code, upper_case, country_type, strings, serial;
};

void note_attribute(struct flaw *flaw, bool broken, const struct name_attribute *attribute)
{
	if (broken)
		flaw_note(flaw, attribute->value.whole, "%s as %s",
			  x509_name_type_label(attribute->type.value).text,
			  asn1_element_text(attribute->value).text);
}

static struct name_summary summarise_name(const char *field, struct tlv name)
{
	struct name_summary summary = { .field = field, .name = name };
	struct name_walk walk = { .names = name.value };
	struct name_attribute attribute;

	while (x509_name_next(&walk, &attribute)) {
		struct tlv value = attribute.value;

		if (ber_is_oid(attribute.type, OID_COUNTRY_NAME)) {
			note_attribute(&summary.code, !country_in_any_case(value.value),
				       &attribute);
			note_attribute(&summary.upper_case, has_lower_case(value.value),
				       &attribute);
			note_attribute(&summary.country_type,
				       !asn1_check(&pkix_country, value.whole, ASN_DER, NULL),
				       &attribute);
		} else if (ber_is_oid(attribute.type, OID_SERIAL_NUMBER)) {
			note_attribute(
				&summary.serial,
				!asn1_check(&pkix_serial_attribute, value.whole, ASN_DER, NULL),
				&attribute);
		} else {
			note_attribute(&summary.strings, is_banned_string(&attribute), &attribute);
		}
	}
	if (summary.strings.count == 0)
		flaw_check(&summary.strings, &pkix_name,
			   EXCEPT(&pkix_country, &pkix_serial_attribute), name.whole);
	return summary;
}

static void step_on_country(struct rule_run *run, const struct name_summary *summary,
			    const char *wanted, const struct flaw *flaw)
{
	struct tlv country = x509_name_find(summary->name, OID_COUNTRY_NAME);
	struct label field = label_format("%s countryName", summary->field);

	if (ber_present(country))
		step_flawless(run, field.text, country.whole, wanted, flaw);
	else
		step_skip(run, field.text, "there is none");
}

static void step_has_attribute(struct rule_run *run, const struct name_summary *summary,
			       const char *name, struct view type)
{
	step_present(run, label_format("%s %s", summary->field, name).text,
		     x509_name_find(summary->name, type), x509_name_label(summary->name).text,
		     summary->name);
}

static void step_strings(struct rule_run *run, const struct name_summary *summary)
{
	step_flawless(run, summary->field, summary->name.whole,
		      "every DirectoryString as a valid PrintableString or UTF8String",
		      &summary->strings);
}

static void step_serial(struct rule_run *run, const struct name_summary *summary)
{
	step_flawless(run, summary->field, summary->name.whole,
		      "any serialNumber as a valid PrintableString", &summary->serial);
}

static void steps_of_name(struct rule_run *run, const char *field, struct tlv name)
{
	struct name_summary summary = summarise_name(field, name);

	step_has_attribute(run, &summary, "countryName", OID_COUNTRY_NAME);
	step_on_country(run, &summary, "a two-letter code of ISO 3166-1 or Doc 9303-3",
			&summary.code);
	step_on_country(run, &summary, "upper case", &summary.upper_case);
	step_on_country(run, &summary, "a PrintableString", &summary.country_type);
	step_has_attribute(run, &summary, "commonName", OID_COMMON_NAME);
	step_strings(run, &summary);
	step_serial(run, &summary);
}

/* A name may have several countries: the first that differs, or else the last. */
static struct tlv deciding_country(struct tlv name, struct view wanted)
{
	struct name_walk walk = { .names = name.value };
	struct name_attribute attribute;
	struct tlv country = { 0 };

	while (x509_name_next(&walk, &attribute)) {
		if (!ber_is_oid(attribute.type, OID_COUNTRY_NAME))
			continue;
		country = attribute.value;
		if (!view_equal(country.value, wanted))
			break;
	}
	return country;
}

static void step_country_is(struct rule_run *run, const char *field, struct tlv name,
			    struct view wanted, const char *whose)
{
	struct tlv country = deciding_country(name, wanted);

	step_at(run, field, ber_present(country) ? country.whole : name.whole,
		ber_present(country) && view_equal(country.value, wanted),
		label_format("\"%s\", as %s", label_text(wanted).text, whose).text,
		asn1_element_text(country).text);
}

void check_issuer(struct rule_run *run)
{
	steps_of_name(run, "issuer", run->object->x509.issuer);
}

void check_subject(struct rule_run *run)
{
	const struct x509 *x509 = &run->object->x509;

	steps_of_name(run, "subject", x509->subject);
	step_country_is(run, "subject countryName", x509->subject, x509_name_country(x509->issuer),
			"in issuer");
}

void check_crl_issuer(struct rule_run *run)
{
	struct name_summary summary = summarise_name("issuer", run->object->x509.issuer);

	step_has_attribute(run, &summary, "countryName", OID_COUNTRY_NAME);
	step_on_country(run, &summary, "upper case", &summary.upper_case);
	step_on_country(run, &summary, "a PrintableString", &summary.country_type);
	step_serial(run, &summary);
	step_strings(run, &summary);
}

void check_issuing_state(struct rule_run *run)
{
	const struct country *state = run->object->state;
	const char *field = "issuer countryName";

	if (!state)
		step_open(run, field, "the issuing State's code",
			  "the issuing State is not known; name it with --state");
	else if (!state->two[0])
		step_open(run, field, "the issuing State's code",
			  label_format("%s has no two-letter code", state->three).text);
	else
		step_country_is(run, field, run->object->x509.issuer, view_of_text(state->two),
				"the issuing State has");
}

static void step_names(struct rule_run *run, const char *field, struct tlv name, bool same,
		       const char *whose, struct tlv other)
{
	bool same_bytes = view_equal(name.whole, other.whole);
	char *wanted = text_format("%s %s, %s", same ? "the bytes of" : "another name than", whose,
				   x509_name_label(other).text);
	char *found = text_format("%s%s", x509_name_label(name).text,
				  !same_bytes && x509_names_read_alike(name, other)
					  ? ", which differs only in its string types,"
					  : "");

	step_at(run, field, name.whole, same_bytes == same, wanted, found);
	free(found);
	free(wanted);
}

void check_issuer_is_root(struct rule_run *run)
{
	const struct pki_object *root = pki_root(run->object);

	step_names(run, "issuer", run->object->x509.issuer, true,
		   root == run->object ? "subject" : "the root's subject", root->x509.subject);
}

static void steps_of_rollover(struct rule_run *run, bool renamed)
{
	struct tlv subject = run->object->x509.subject;
	struct pki_object *link = pki_link(run->object);

	step_names(run, "subject", subject, true, "the link's subject", link->x509.subject);
	step_alt_names(run, EXTENSION_SUBJECT_ALT_NAME, "the link's", link);
	step_names(run, "subject", subject, !renamed, "the old root's subject",
		   pki_root(link)->x509.subject);
}

void check_root_renamed(struct rule_run *run)
{
	steps_of_rollover(run, true);
}

void check_root_not_renamed(struct rule_run *run)
{
	steps_of_rollover(run, false);
}

void check_link_renames(struct rule_run *run)
{
	step_names(run, "subject", run->object->x509.subject, false, "issuer",
		   run->object->x509.issuer);
}

void check_link_keeps_name(struct rule_run *run)
{
	step_names(run, "subject", run->object->x509.subject, true, "issuer",
		   run->object->x509.issuer);
}

const char *if_name_changes(const struct rule_run *run)
{
	const struct pki_object *link =
		run->object->profile == PKI_LINK ? run->object : pki_link(run->object);

	if (link && extension_find(link->x509.extensions, EXTENSION_NAME_CHANGE).type)
		return "the link certificate has the NameChange extension";
	return NULL;
}
