/* The encoding, the fields that must be there, and the numbers and times among them. */
#include "pki/cases/checks.h"

void check_der(struct rule_run *run)
{
	struct view der = run->object->der;
	/* The note in clause 4.9 lets a CRL revoke a serial number in the form that it was issued.
	 */
	struct view serials =
		run->object->kind == KIND_CRL ? run->object->x509.revoked.value : NO_BYTES;
	struct der_summary summary = der_summarise_padded(der, serials);
	struct flaw encoding = { 0 };
	struct flaw structure = { 0 };

	if (summary.encoding.what)
		flaw_note(&encoding, summary.encoding.place, "%s (%s...)", summary.encoding.what,
			  label_hex(view_head(summary.encoding.place, 8)).text);
	if (summary.structure.what)
		flaw_note(&structure, summary.structure.place, "%s", summary.structure.what);
	step_flawless(run, "encoding", der, "DER", &encoding);
	step_flawless(run, "encoding", der, "one well-formed ASN.1 value", &structure);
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

static void step_whole(struct rule_run *run, const char *name, struct tlv field, struct tlv stray)
{
	struct flaw flaw = { 0 };

	if (!ber_present(field))
		flaw_note(&flaw, run->object->der, "none in the outer SEQUENCE");
	else
		flaw_note_stray(&flaw, stray);
	step_flawless(run, name, field.whole, "the field", &flaw);
}

void check_envelope(struct rule_run *run)
{
	const struct x509 *x509 = &run->object->x509;
	const struct tlv none = { 0 };

	step_whole(run, run->object->kind == KIND_CRL ? "tbsCertList" : "tbsCertificate",
		   x509->body, has_every_field(run->object) ? x509->body_stray : none);
	step_whole(run, "signatureAlgorithm", x509->algorithm, none);
	step_whole(run, "signatureValue", x509->signature, x509->stray);
}

void check_present(struct rule_run *run)
{
	const struct field *field = &run->rule->field;
	struct tlv stray = field_at(run, field->stray_at);

	if (!ber_present(field_of(run)) && ber_present(stray))
		step_at(run, field->name, stray.whole, false, "the field",
			label_format("none in %s, but %s", field->parent_name,
				     asn1_element_text(stray).text)
				.text);
	else
		step_present(run, field->name, field_of(run), field->parent_name,
			     field_at(run, field->parent_at));
}

void step_present_and_sound(struct rule_run *run, const struct flaw *flaw)
{
	if (ber_present(field_of(run)) && flaw->count > 0)
		step_flawless(run, run->rule->field.name, field_of(run).whole,
			      "the field, in its ASN.1 syntax", flaw);
	else
		check_present(run);
}

void check_absent(struct rule_run *run)
{
	const struct field *field = &run->rule->field;

	step_absent(run, field->name, field_of(run), field_at(run, field->parent_at));
}

const char *unless_field_present(const struct rule_run *run)
{
	return ber_present(field_of(run)) ? NULL : "the optional field is absent";
}

/* X.509 counts from v1 = 0, and CMS from v0. */
void check_version(struct rule_run *run)
{
	const struct pki_object *object = run->object;

	if (object->kind == KIND_CERTIFICATE)
		step_number(run, "version", ber_only(object->x509.version.value, TAG_INTEGER),
			    object->x509.version.whole, 2);
	else if (object->kind == KIND_CRL)
		step_number(run, "version", object->x509.version, NO_BYTES, 1);
	else
		step_number(run, "version", object->cms.version, NO_BYTES, 3);
}

static void steps_of_integer(struct rule_run *run, const char *name, struct view bytes,
			     bool zero_allowed)
{
	struct tlv integer = ber_only(bytes, TAG_INTEGER);
	struct label found = asn1_element_text(ber_first(bytes));
	bool is_integer = integer.value.size > 0;

	step_at(run, name, bytes,
		is_integer && !tlv_integer_is_negative(integer.value) &&
			(zero_allowed || !view_is_zero(integer.value)),
		zero_allowed ? "an integer that is not negative" : "a positive integer",
		tlv_integer_is_negative(integer.value)
			? label_format("the negative %s", found.text).text
			: found.text);
	if (!is_integer)
		return;
	step_at(run, name, bytes, integer.value.size <= 20, "at most 20 octets",
		label_format("%zu octets", integer.value.size).text);
	step_at(run, name, bytes, !der_summarise(bytes).encoding.what, "the shortest encoding",
		label_hex(bytes).text);
}

void check_serial(struct rule_run *run)
{
	steps_of_integer(run, "serialNumber", field_of(run).whole, false);
}

void check_crl_number(struct rule_run *run)
{
	steps_of_integer(run, "CRLNumber",
			 extension_find(run->object->x509.extensions, EXTENSION_CRL_NUMBER).value,
			 true);
}

void check_validity(struct rule_run *run)
{
	const struct x509 *x509 = &run->object->x509;
	struct time_summary summary = { 0 };
	size_t used = x509->not_before.whole.size + x509->not_after.whole.size;

	flaw_note_stray(&summary.flaws[0], ber_first(view_after(x509->validity.value, used)));
	time_summary_add(&summary, "notBefore", x509->not_before, (struct tlv){ 0 });
	time_summary_add(&summary, "notAfter", x509->not_after, x509->not_before);
	time_summary_report(run, "validity", x509->validity.whole, &summary);
}

void check_validity_nested(struct rule_run *run)
{
	const struct x509 *own = &run->object->x509;
	const struct x509 *root = &pki_root(run->object)->x509;

	step_time_bound(run, "notBefore", own->not_before, root->not_before, false, "the root's");
	step_time_bound(run, "notAfter", own->not_after, root->not_after, true, "the root's");
}

void check_update(struct rule_run *run)
{
	struct time_summary summary = { 0 };

	time_summary_add(&summary, run->rule->field.name, field_of(run),
			 run->object->x509.this_update);
	time_summary_report(run, run->rule->field.name, field_of(run).whole, &summary);
}

void check_revoked(struct rule_run *run)
{
	struct tlv list = field_of(run);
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
	step_flawless(run, "userCertificate", list.whole, "one in every entry", &serials);
	step_flawless(run, "revocationDate", list.whole, "one in every entry", &dates);
	step_flawless(run, "crlEntryExtensions", list.whole, "none in any entry", &extensions);
}

void check_revocation_dates(struct rule_run *run)
{
	struct time_summary summary = { 0 };
	struct view rest = field_of(run).value;
	struct tlv entry;

	while (ber_next(&rest, &entry)) {
		struct tlv date = x509_revocation_of(entry).date;

		if (ber_present(date))
			time_summary_add(&summary, "revocationDate", date, (struct tlv){ 0 });
	}
	time_summary_report(run, "revokedCertificates", field_of(run).whole, &summary);
}
