/* The encoding, the fields that must be there, and the numbers and times among them. */
#include "pki/cases/checks.h"

void check_der(struct trial *trial)
{
	struct view der = trial->object->der;
	struct der_survey survey = der_survey(der);
	struct flaw encoding = { 0 };
	struct flaw structure = { 0 };

	if (survey.encoding.what)
		flaw_note(&encoding, survey.encoding.place, "%s (%s...)", survey.encoding.what,
			  label_hex(view_head(survey.encoding.place, 8)).text);
	if (survey.structure.what)
		flaw_note(&structure, survey.structure.place, "%s", survey.structure.what);
	step_flawless(trial, "encoding", der, "DER", &encoding);
	step_flawless(trial, "encoding", der, "one well-formed ASN.1 value", &structure);
}

/* While a field is missing, a stray element is taken for it and left to that field's case. */
static bool has_every_field(const struct pki_object *object)
{
	const struct x509 *x = &object->x509;

	if (!ber_present(x->version) || !ber_present(x->body_algorithm) ||
	    !ber_present(x->issuer) || !ber_present(x->tagged_extensions))
		return false;
	if (object->kind == KIND_CRL)
		return ber_present(x->next_update);
	return ber_present(x->serial) && ber_present(x->validity) && ber_present(x->subject) &&
	       ber_present(x->key_info);
}

static void step_whole(struct trial *trial, const char *name, struct tlv field, struct tlv stray)
{
	struct flaw flaw = { 0 };

	if (!ber_present(field))
		flaw_note(&flaw, trial->object->der, "none in the outer SEQUENCE");
	else
		flaw_note_stray(&flaw, stray);
	step_flawless(trial, name, field.whole, "the field", &flaw);
}

void check_envelope(struct trial *trial)
{
	const struct x509 *x509 = &trial->object->x509;
	const struct tlv none = { 0 };

	step_whole(trial, trial->object->kind == KIND_CRL ? "tbsCertList" : "tbsCertificate",
		   x509->body, has_every_field(trial->object) ? x509->body_stray : none);
	step_whole(trial, "signatureAlgorithm", x509->algorithm, none);
	step_whole(trial, "signatureValue", x509->signature, x509->stray);
}

void check_present(struct trial *trial)
{
	const struct field *field = &trial->rule->field;
	struct tlv stray = field_at(trial, field->stray_at);

	if (!ber_present(field_of(trial)) && ber_present(stray))
		step_at(trial, field->name, stray.whole, false, "the field",
			label_format("none in %s, but %s", field->parent_name,
				     element_text(stray).text)
				.text);
	else
		step_present(trial, field->name, field_of(trial), field->parent_name,
			     field_at(trial, field->parent_at));
}

void check_absent(struct trial *trial)
{
	const struct field *field = &trial->rule->field;

	step_absent(trial, field->name, field_of(trial), field_at(trial, field->parent_at));
}

const char *unless_field_present(const struct trial *trial)
{
	return ber_present(field_of(trial)) ? NULL : "the optional field is absent";
}

/* X.509 counts from v1 = 0, and CMS from v0. */
void check_version(struct trial *trial)
{
	const struct pki_object *object = trial->object;

	if (object->kind == KIND_CERTIFICATE)
		step_number(trial, "version", ber_only(object->x509.version.value, TAG_INTEGER),
			    object->x509.version.whole, 2);
	else if (object->kind == KIND_CRL)
		step_number(trial, "version", object->x509.version, NO_BYTES, 1);
	else
		step_number(trial, "version", object->cms.version, NO_BYTES, 3);
}

static void steps_of_integer(struct trial *trial, const char *name, struct view bytes,
			     bool zero_allowed)
{
	struct tlv integer = ber_only(bytes, TAG_INTEGER);
	struct label found = element_text(ber_first(bytes));
	bool is_integer = integer.value.size > 0;

	step_at(trial, name, bytes,
		is_integer && !tlv_integer_is_negative(integer.value) &&
			(zero_allowed || !view_is_zero(integer.value)),
		zero_allowed ? "an integer that is not negative" : "a positive integer",
		tlv_integer_is_negative(integer.value)
			? label_format("the negative %s", found.text).text
			: found.text);
	if (!is_integer)
		return;
	step_at(trial, name, bytes, integer.value.size <= 20, "at most 20 octets",
		label_format("%zu octets", integer.value.size).text);
	step_at(trial, name, bytes, !der_survey(bytes).encoding.what, "the shortest encoding",
		label_hex(bytes).text);
}

void check_serial(struct trial *trial)
{
	steps_of_integer(trial, "serialNumber", field_of(trial).whole, false);
}

void check_crl_number(struct trial *trial)
{
	steps_of_integer(trial, "CRLNumber",
			 extension_find(trial->object->x509.extensions, EXTENSION_CRL_NUMBER).value,
			 true);
}

void check_validity(struct trial *trial)
{
	const struct x509 *x509 = &trial->object->x509;
	struct time_survey survey = { 0 };
	size_t used = x509->not_before.whole.size + x509->not_after.whole.size;

	flaw_note_stray(&survey.flaws[0], ber_first(view_after(x509->validity.value, used)));
	time_survey_add(&survey, "notBefore", x509->not_before, (struct tlv){ 0 });
	time_survey_add(&survey, "notAfter", x509->not_after, x509->not_before);
	time_survey_report(trial, "validity", x509->validity.whole, &survey);
}

void check_validity_nested(struct trial *trial)
{
	const struct x509 *own = &trial->object->x509;
	const struct x509 *root = &pki_root(trial->object)->x509;

	step_time_bound(trial, "notBefore", own->not_before, root->not_before, false, "the root's");
	step_time_bound(trial, "notAfter", own->not_after, root->not_after, true, "the root's");
}

void check_update(struct trial *trial)
{
	struct time_survey survey = { 0 };

	time_survey_add(&survey, trial->rule->field.name, field_of(trial),
			trial->object->x509.this_update);
	time_survey_report(trial, trial->rule->field.name, field_of(trial).whole, &survey);
}

void check_revoked(struct trial *trial)
{
	struct tlv list = field_of(trial);
	struct flaw serials = { 0 };
	struct flaw dates = { 0 };
	struct flaw extensions = { 0 };
	struct view rest = list.value;
	struct tlv entry;

	if (rest.size == 0)
		flaw_note(&serials, list.whole, "a list without entries");
	for (size_t number = 1; ber_next(&rest, &entry); number++) {
		struct x509_revocation found = x509_revocation_of(entry);
		struct tlv extra = ber_present(found.extensions) ? found.extensions : found.stray;

		if (!ber_present(found.serial))
			flaw_note(&serials, entry.whole, "none in entry %zu", number);
		if (!ber_present(found.date))
			flaw_note(&dates, entry.whole, "none in entry %zu", number);
		if (ber_present(extra))
			flaw_note(&extensions, extra.whole, "a third field in entry %zu", number);
	}
	step_flawless(trial, "userCertificate", list.whole, "one in every entry", &serials);
	step_flawless(trial, "revocationDate", list.whole, "one in every entry", &dates);
	step_flawless(trial, "crlEntryExtensions", list.whole, "none in any entry", &extensions);
}

void check_revocation_dates(struct trial *trial)
{
	struct time_survey survey = { 0 };
	struct view rest = field_of(trial).value;
	struct tlv entry;

	while (ber_next(&rest, &entry)) {
		struct tlv date = x509_revocation_of(entry).date;

		if (ber_present(date))
			time_survey_add(&survey, "revocationDate", date, (struct tlv){ 0 });
	}
	time_survey_report(trial, "revokedCertificates", field_of(trial).whole, &survey);
}
