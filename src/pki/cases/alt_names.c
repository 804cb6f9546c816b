/* SubjectAltName and IssuerAltName. */
#include <stdlib.h>
#include <string.h>

#include "pki/cases/checks.h"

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

void step_alt_names(struct rule_run *run, enum extension_type type, const char *whose,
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

/* Empty unless it is a DirectoryString of a few ASCII characters. */
static struct label code_in(struct tlv string)
{
	struct label code = { "" };
	uint32_t character = 0;
	size_t size = 0;

	if (!asn1_check(&pkix_directory_string, string.whole, ASN_DER, NULL))
		return code;
	while (asn1_take_character(string.tag, &string.value, &character)) {
		if (character == 0 || character >= 0x80 || size + 1 == sizeof(code.text))
			return (struct label){ "" };
		code.text[size++] = (char)character;
	}
	return code;
}

struct directory_name {
	struct tlv name;
	struct flaw localities, provinces, others;
};

static struct directory_name summarise_directory_name(struct tlv name, const struct country *state)
{
	struct directory_name found = { .name = name };
	struct name_walk walk = { .names = name.value };
	struct name_attribute attribute;

	if (!ber_present(x509_name_find(name, OID_LOCALITY_NAME)))
		flaw_note(&found.localities, name.whole, "none in the directoryName");
	while (x509_name_next(&walk, &attribute)) {
		struct label code = code_in(attribute.value);

		if (ber_is_oid(attribute.type, OID_LOCALITY_NAME))
			note_attribute(&found.localities,
				       !is_mrz_code_of(state, view_of_text(code.text)), &attribute);
		else if (ber_is_oid(attribute.type, OID_STATE_NAME))
			note_attribute(&found.provinces,
				       !is_assigned_code_of(state, view_of_text(code.text)),
				       &attribute);
		else
			note_attribute(&found.others, true, &attribute);
	}
	return found;
}

/* Of several, the one that comes nearest to what is demanded, the MRZ code above all. */
static struct directory_name best_directory_name(struct view names, const struct country *state)
{
	struct directory_name best = { 0 };
	int best_score = -1;

	for (struct tlv name; ber_next(&names, &name);) {
		struct tlv inner = ber_only(name.value, TAG_SEQUENCE);

		if (name.tag != TAG_DIRECTORY_NAME || !ber_present(inner))
			continue;
		struct directory_name each = summarise_directory_name(inner, state);
		int score = 4 * !each.localities.count + !each.provinces.count +
			    !each.others.count +
			    ber_present(x509_name_find(inner, OID_LOCALITY_NAME));
		if (score > best_score) {
			best = each;
			best_score = score;
		}
	}
	return best;
}

static void steps_of_directory_name(struct rule_run *run, const char *extension,
				    const struct directory_name *found, const struct country *state)
{
	step_flawless(
		run, label_format("%s localityName", extension).text, found->name.whole,
		label_format("the MRZ code %s", state ? country_mrz_code(state) : "of an issuer")
			.text,
		&found->localities);
	step_flawless(
		run, label_format("%s stateOrProvinceName", extension).text, found->name.whole,
		label_format("none, or the code %s", state ? state->three : "of an issuer").text,
		&found->provinces);
	step_flawless(run, label_format("%s directoryName", extension).text, found->name.whole,
		      "no attribute but L and ST", &found->others);
}

/* `owner` is the name that it is an alternative to. */
static void steps_of_alt_name(struct rule_run *run, enum extension_type type, struct tlv owner)
{
	const struct country *state = run->object->state;
	struct view value = extension_find(run->object->x509.extensions, type).value;
	struct flaw flaw = { 0 };

	if (!state)
		state = country_in_any_case(x509_name_country(owner));
	struct directory_name found = best_directory_name(ber_first(value).value, state);
	if (flaw_check(&flaw, &pkix_general_names, NULL, value) && !ber_present(found.name))
		flaw_note(&flaw, value, "only %s", general_names_text(value).text);
	step_flawless(run, extension_type_name(type), value, "GeneralNames with a directoryName",
		      &flaw);
	if (ber_present(found.name))
		steps_of_directory_name(run, extension_type_name(type), &found, state);
}

void check_alt_name(struct rule_run *run)
{
	steps_of_alt_name(run, EXTENSION_SUBJECT_ALT_NAME, run->object->x509.subject);
}

static void check_issuer_alt_name(struct rule_run *run)
{
	steps_of_alt_name(run, EXTENSION_ISSUER_ALT_NAME, run->object->x509.issuer);
}

void check_alt_name_is_roots(struct rule_run *run)
{
	struct pki_object *root = pki_root(run->object);

	step_alt_names(run, EXTENSION_ISSUER_ALT_NAME, "the root's", root);
	/* The copy of a wrong name passes, and only a root fails CERT_SAN_3 for it. */
	if (root != run->object && run->pass->verdict == VERDICT_PASS)
		find_by_steps(run, check_issuer_alt_name, "content of IssuerAltName",
			      "Doc 9303-12, 7.1.1.2, demands of IssuerAltName what CERT_SAN_3 "
			      "demands of SubjectAltName.");
}
