#include "pki/cases/steps.h"

#include <stdlib.h>

#include "base/memory.h"
#include "formats/eac/oid.h"

static void add_step(struct rule_run *run, enum verdict verdict, const char *field,
		     const char *wanted, const char *found)
{
	pass_add_step(run->pass, (unsigned)run->pass->step_count + 1, verdict, field, wanted,
		      found);
}

bool step_at(struct rule_run *run, const char *field, struct view place, bool held,
	     const char *wanted, const char *found)
{
	/* What is absent and has no parent is said to be at the start. */
	uintptr_t offset = (uintptr_t)place.at - (uintptr_t)run->object->der.at;
	char *observed = text_format("%s at offset %zu", found,
				     offset <= run->object->der.size ? (size_t)offset : 0);

	add_step(run, held ? VERDICT_PASS : VERDICT_FAIL, field, wanted, observed);
	free(observed);
	return held;
}

void step_skip(struct rule_run *run, const char *field, const char *why)
{
	add_step(run, VERDICT_NOT_RUN, field, "", why);
}

void step_open(struct rule_run *run, const char *field, const char *wanted, const char *why)
{
	add_step(run, VERDICT_INCONCLUSIVE, field, wanted, why);
}

void flaw_note(struct flaw *flaw, struct view place, const char *format, ...)
{
	va_list arguments;

	if (flaw->count++ > 0)
		return;
	flaw->place = place;
	va_start(arguments, format);
	char *found = text_vformat(format, arguments);
	va_end(arguments);
	flaw->found = label_format("%s", found);
	free(found);
}

void flaw_note_stray(struct flaw *flaw, struct tlv stray)
{
	if (ber_present(stray))
		flaw_note(flaw, stray.whole, "%s, which the syntax has no place for,",
			  element_text(stray).text);
}

struct tlv flaw_open(struct flaw *flaw, struct view bytes, uint32_t tag)
{
	struct der_flaw encoding = der_summarise(bytes).encoding;
	struct tlv object = ber_first(bytes);

	if (encoding.what)
		flaw_note(flaw, encoding.place, "%s", encoding.what);
	else if (object.tag != tag)
		flaw_note(flaw, bytes, "%s", element_text(object).text);
	return object.tag == tag ? object : (struct tlv){ 0 };
}

bool step_flawless(struct rule_run *run, const char *field, struct view place, const char *wanted,
		   const struct flaw *flaw)
{
	if (flaw->count == 0)
		return step_at(run, field, place, true, wanted, "that");
	char *found = flaw->count == 1 ? text_copy(flaw->found.text)
				       : text_format("%zu departures, first %s", flaw->count,
						     flaw->found.text);
	step_at(run, field, flaw->place.at ? flaw->place : place, false, wanted, found);
	free(found);
	return false;
}

bool step_present(struct rule_run *run, const char *name, struct tlv field, const char *parent_name,
		  struct tlv parent)
{
	if (ber_present(field))
		return step_at(run, name, field.whole, true, "the field", "the field");
	return step_at(run, name, parent.whole, false, "the field",
		       label_format("none in %s", parent_name).text);
}

bool step_absent(struct rule_run *run, const char *name, struct tlv field, struct tlv parent)
{
	bool absent = !ber_present(field);

	return step_at(run, name, absent ? parent.whole : field.whole, absent, "none",
		       element_text(field).text);
}

bool step_number(struct rule_run *run, const char *name, struct tlv integer, struct view place,
		 uint32_t wanted)
{
	uint32_t number = 0;

	return step_at(run, name, ber_present(integer) ? integer.whole : place,
		       ber_number(integer, &number) && number == wanted,
		       label_format("INTEGER %u", wanted).text, element_text(integer).text);
}

bool step_oid(struct rule_run *run, const char *name, struct tlv oid, struct view place,
	      struct view wanted)
{
	return step_at(run, name, ber_present(oid) ? oid.whole : place, ber_is_oid(oid, wanted),
		       oid_label(wanted).text, element_text(oid).text);
}

void step_signature(struct rule_run *run, const char *name, struct view place,
		    struct verification outcome)
{
	if (outcome.proof == PROOF_UNDECIDED)
		step_open(run, name, "a valid signature",
			  label_format("it cannot be checked: %s", outcome.detail).text);
	else
		step_at(run, name, place, outcome.proof == PROOF_VALID, "a valid signature",
			outcome.detail);
}

void step_passes(struct rule_run *run, const char *name, struct pki_object *other, const char *id)
{
	const struct outcome *outcome = pki_outcome(other, id);
	struct label wanted = label_format("a pass of %s", id);

	if (outcome->verdict == VERDICT_PASS) {
		step_at(run, name, other->der, true, wanted.text, "a pass by the certificate");
	} else if (outcome->failed_object == other) {
		char *found = text_format("that %s, counted from the certificate", outcome->cause);

		step_at(run, name, other->der, false, wanted.text, found);
		free(found);
	} else {
		step_open(run, name, wanted.text, outcome->cause);
	}
}

struct tlv field_of(const struct rule_run *run)
{
	return field_at(run, run->rule->field.at);
}

struct tlv field_at(const struct rule_run *run, size_t offset)
{
	return *(const struct tlv *)(const void *)((const char *)run->object + offset);
}

struct label element_text(struct tlv element)
{
	static const char *const names[TAG_SET + 1] = {
		[0x01] = "BOOLEAN",       [0x02] = "INTEGER",
		[0x03] = "BIT STRING",    [0x04] = "OCTET STRING",
		[0x05] = "NULL",          [0x0C] = "UTF8String",
		[0x12] = "NumericString", [0x13] = "PrintableString",
		[0x14] = "TeletexString", [0x16] = "IA5String",
		[0x17] = "UTCTime",       [0x18] = "GeneralizedTime",
		[0x1A] = "VisibleString", [0x1C] = "UniversalString",
		[0x1E] = "BMPString",     [0x30] = "SEQUENCE",
		[0x31] = "SET",
	};
	const char *name = element.tag <= TAG_SET ? names[element.tag] : NULL;
	struct view head = view_head(element.value, 20);
	const char *more = head.size < element.value.size ? "..." : "";
	uint32_t number = 0;

	if (!ber_present(element))
		return label_format("none");
	if (element.tag == TAG_OID && element.value.size <= 64)
		return oid_label(element.value);
	if (element.value.size <= 2 && der_integer_is_minimal(element.value) &&
	    ber_number(element, &number))
		return label_format("INTEGER %u", number);
	if (!name)
		return label_format("an element with the tag %02X", element.tag);
	if (element.tag >= TAG_UTF8_STRING && element.tag < TAG_SEQUENCE)
		return label_format("%s \"%.80s\"", name, label_text(element.value).text);
	return label_format("%s%s%s%s%s", name, head.size ? " 0x" : "", label_hex(head).text, more,
			    head.size || element.tag == TAG_NULL ? "" : " without content");
}
