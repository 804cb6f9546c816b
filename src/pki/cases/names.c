/* Issuer, subject and the alternative names. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "formats/eac/oid.h"
#include "pki/cases/checks.h"

static bool is_printable(struct tlv string)
{
	for (size_t i = 0; i < string.value.size; i++) {
		uint8_t c = string.value.at[i];

		if (c == 0 || !(isalnum(c) || strchr(" '()+,-./:=?", c)))
			return false;
	}
	return string.tag == TAG_PRINTABLE_STRING && string.value.size > 0;
}

static bool is_utf8(struct tlv string)
{
	struct buffer converted = { 0 };
	bool sound = string.tag == TAG_UTF8_STRING && string.value.size > 0 &&
		     encoding_convert("UTF-8", string.value, &converted);

	buffer_free(&converted);
	return sound;
}

/* By the types of X.520; for any other type, by a string that only a DirectoryString would be. */
static bool is_directory_string(const struct name_attribute *attribute)
{
	static const uint8_t arcs[] = { 2,  3,  4,  7,  8,  9,  10, 11, 12, 13, 15,
					17, 18, 19, 41, 42, 43, 44, 51, 54, 65, 97 };
	uint32_t tag = attribute->value.tag;
	uint8_t arc = 0;

	if (oid_arcs_below(attribute->type.value, BYTES(0x55, 4), &arc, 1))
		return memchr(arcs, arc, sizeof(arcs)) != NULL;
	return tag == TAG_TELETEX_STRING || tag == TAG_UNIVERSAL_STRING || tag == TAG_BMP_STRING;
}

static const struct country *country_in_any_case(struct view code)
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

static void note_attribute(struct flaw *flaw, bool broken, const struct name_attribute *attribute)
{
	if (broken)
		flaw_note(flaw, attribute->value.whole, "%s as %s",
			  x509_name_type_label(attribute->type.value).text,
			  element_text(attribute->value).text);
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
			note_attribute(&summary.country_type, !is_printable(value), &attribute);
		} else if (ber_is_oid(attribute.type, OID_SERIAL_NUMBER)) {
			note_attribute(&summary.serial, !is_printable(value), &attribute);
		} else if (is_directory_string(&attribute)) {
			note_attribute(&summary.strings, !is_printable(value) && !is_utf8(value),
				       &attribute);
		}
	}
	if (walk.malformed.at)
		flaw_note(&summary.strings, walk.malformed, "something that is no attribute");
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
		element_text(country).text);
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

static struct label general_names_text(struct view value)
{
	struct view names = ber_first(value).value;
	struct label text = { "" };
	struct tlv name;

	while (strlen(text.text) + 1 < sizeof(text.text) && ber_next(&names, &name)) {
		struct label one = label_text(name.value);

		if (name.tag == TAG_DIRECTORY_NAME)
			one = x509_name_label(ber_first(name.value));
		text = label_format("%s%s%s", text.text, text.text[0] ? "; " : "", one.text);
	}
	return text.text[0] ? text : label_format("no name");
}

static void step_alt_names(struct rule_run *run, enum extension_type type, const char *whose,
			   const struct pki_object *other)
{
	struct view own = extension_find(run->object->x509.extensions, type).value;
	struct view theirs =
		extension_find(other->x509.extensions, EXTENSION_SUBJECT_ALT_NAME).value;
	bool same = view_equal(own, theirs);
	bool reads_alike =
		text_equal(general_names_text(own).text, general_names_text(theirs).text);
	char *wanted = text_format("the bytes of %s SubjectAltName, %s", whose,
				   general_names_text(theirs).text);
	char *found =
		text_format("%s%s", general_names_text(own).text,
			    reads_alike && !same ? ", which reads alike but has other bytes," : "");

	step_at(run, extension_type_name(type), own, same, wanted, found);
	free(found);
	free(wanted);
}

void check_alt_name_is_roots(struct rule_run *run)
{
	step_alt_names(run, EXTENSION_ISSUER_ALT_NAME, "the root's", pki_root(run->object));
}

static bool is_code_of(const struct country *state, struct view code)
{
	const struct country *named = code.size == 2 ? NULL : country_by_code(code);

	if (!named || named->role == COUNTRY_NATIONALITY)
		return false;
	return !state || named == state || (state->two[0] && text_equal(named->two, state->two));
}

static bool is_part_of_china(const struct country *country)
{
	return country && (text_equal(country->two, "HK") || text_equal(country->two, "MO"));
}

/*
 * Germany's MRZ code is not its ISO code. Hong Kong and Macao share China's (Doc 9303-12, 7.1.1.4).
 */
static bool is_mrz_code_of(const struct country *state, struct view code)
{
	if (is_part_of_china(state) && view_equal(code, view_of_text("CHN")))
		return true;
	return is_code_of(state, code) && !view_equal(code, view_of_text("DEU"));
}

static bool is_assigned_code_of(const struct country *state, struct view code)
{
	return is_code_of(state, code) ||
	       (state && text_equal(state->two, "CN") && code.size == 3 &&
		is_part_of_china(country_by_code(code)));
}

/* Of several, the one that holds the country code. */
static struct tlv find_directory_name(struct view names)
{
	struct tlv chosen = { 0 };
	struct tlv name;

	while (ber_next(&names, &name)) {
		struct tlv inner = name.tag == TAG_DIRECTORY_NAME
					   ? ber_only(name.value, TAG_SEQUENCE)
					   : (struct tlv){ 0 };
		struct view locality = x509_name_find(inner, OID_LOCALITY_NAME).value;

		if (country_by_code(locality))
			return inner;
		if (!ber_present(chosen) || locality.at)
			chosen = inner;
	}
	return chosen;
}

/* Absent unless it is a DirectoryString in which ASCII stands for itself. */
static struct view code_in(struct tlv string)
{
	bool fits = string.tag == TAG_PRINTABLE_STRING || string.tag == TAG_UTF8_STRING ||
		    string.tag == TAG_TELETEX_STRING;

	return fits ? string.value : NO_BYTES;
}

static void steps_of_directory_name(struct rule_run *run, struct tlv name,
				    const struct country *state)
{
	struct flaw localities = { 0 };
	struct flaw provinces = { 0 };
	struct flaw others = { 0 };
	struct name_walk walk = { .names = name.value };
	struct name_attribute attribute;

	if (!ber_present(x509_name_find(name, OID_LOCALITY_NAME)))
		flaw_note(&localities, name.whole, "none in the directoryName");
	while (x509_name_next(&walk, &attribute)) {
		if (ber_is_oid(attribute.type, OID_LOCALITY_NAME))
			note_attribute(&localities,
				       !is_mrz_code_of(state, code_in(attribute.value)),
				       &attribute);
		else if (ber_is_oid(attribute.type, OID_STATE_NAME))
			note_attribute(&provinces,
				       !is_assigned_code_of(state, code_in(attribute.value)),
				       &attribute);
		else
			note_attribute(&others, true, &attribute);
	}
	if (walk.malformed.at)
		flaw_note(&others, walk.malformed, "something that is no attribute");
	step_flawless(
		run, "SubjectAltName localityName", name.whole,
		label_format("the MRZ code %s", state ? country_mrz_code(state) : "of an issuer")
			.text,
		&localities);
	step_flawless(
		run, "SubjectAltName stateOrProvinceName", name.whole,
		label_format("none, or the code %s", state ? state->three : "of an issuer").text,
		&provinces);
	step_flawless(run, "SubjectAltName directoryName", name.whole, "no attribute but L and ST",
		      &others);
}

void check_alt_name(struct rule_run *run)
{
	const struct x509 *x509 = &run->object->x509;
	struct view value = extension_find(x509->extensions, EXTENSION_SUBJECT_ALT_NAME).value;
	struct flaw flaw = { 0 };
	struct view names = flaw_open(&flaw, value, TAG_SEQUENCE).value;
	struct tlv name = find_directory_name(names);
	const struct country *state = run->object->state;

	for (struct tlv each; ber_next(&names, &each);) {
		if (!x509_general_name_fits(each))
			flaw_note_stray(&flaw, each);
	}
	if (!ber_present(name))
		flaw_note(&flaw, value, "only %s", general_names_text(value).text);
	step_flawless(run, "SubjectAltName", value, "GeneralNames with a directoryName", &flaw);
	if (ber_present(name))
		steps_of_directory_name(
			run, name,
			state ? state : country_in_any_case(x509_name_country(x509->subject)));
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
