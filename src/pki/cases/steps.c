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
	vsnprintf(flaw->found.text, sizeof(flaw->found.text), format, arguments);
	va_end(arguments);
}

void flaw_note_stray(struct flaw *flaw, struct tlv stray)
{
	if (ber_present(stray))
		flaw_note(flaw, stray.whole, "%s, which the syntax has no place for,",
			  asn1_element_text(stray).text);
}

void flaw_note_departure(struct flaw *flaw, const struct asn1_departure *departure)
{
	flaw_note(flaw, departure->place, "%s", asn1_departure_text(departure).text);
}

bool flaw_check(struct flaw *flaw, const struct asn1_type *type,
		const struct asn1_type *const *others, struct view bytes)
{
	struct asn1_departure departure;
	bool sound = asn1_check_except(type, others, bytes, ASN_DER, &departure);

	if (!sound)
		flaw_note_departure(flaw, &departure);
	return sound;
}

void flaw_check_each(struct flaw *flaw, const struct asn1_type *type,
		     const struct asn1_type *const *others, struct view elements)
{
	for (struct tlv element; ber_next(&elements, &element);)
		flaw_check(flaw, type, others, element.whole);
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
		       asn1_element_text(field).text);
}

bool step_number(struct rule_run *run, const char *name, struct tlv integer, struct view place,
		 uint32_t wanted)
{
	uint32_t number = 0;

	return step_at(run, name, ber_present(integer) ? integer.whole : place,
		       ber_number(integer, &number) && number == wanted,
		       label_format("INTEGER %u", wanted).text, asn1_element_text(integer).text);
}

bool step_oid(struct rule_run *run, const char *name, struct tlv oid, struct view place,
	      struct view wanted)
{
	return step_at(run, name, ber_present(oid) ? oid.whole : place, ber_is_oid(oid, wanted),
		       oid_label(wanted).text, asn1_element_text(oid).text);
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

void find_by_steps(const struct rule_run *run, void (*judge)(struct rule_run *run),
		   const char *name, const char *purpose)
{
	struct case_result scratch = { .info = run->result->info };
	struct rule_run aside = { run->rule, run->object, &scratch, case_add_pass(&scratch, name) };

	judge(&aside);
	if (aside.pass->verdict == VERDICT_FAIL)
		case_add_control(run->result, name, purpose, CONTROL_FINDING, aside.pass->reason);
	case_result_free(&scratch);
}
