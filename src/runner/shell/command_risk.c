#include "runner/shell/command_risk.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/eac/esign.h"
#include "formats/eac/pace.h"

enum {
	CLA_PROPRIETARY = 0x80
};

static const char *const risk_words[] = {
	[RISK_NONE] = "changes nothing",
	[RISK_CERTIFICATE] = "can move the chip's date",
	[RISK_PASSWORD] = "may select a password whose tries are counted",
	[RISK_SIGNATURE] = "uses the signature key",
	[RISK_PIN_TRY] = "can use up a try of a PIN",
	[RISK_PIN_CHANGE] = "can change a PIN",
	[RISK_UNBLOCKING] = "can spend a use of the PUK",
	[RISK_KEY_CHANGE] = "can change a key",
	[RISK_UNKNOWN] = "may change the chip for good",
};

/*
 * The even instructions of ISO/IEC 7816-4, -7, -8, -9 and -13 that write, erase, create, delete or
 * change a life cycle, and ENVELOPE, which can hold any of them.
 */
static const uint8_t writing_instructions[] = {
	0x04, 0x06, 0x08, 0x0C, 0x0E, 0x10, 0x12, 0x14, 0x26, 0x28, 0x2E,
	0x40, 0x44, 0x48, 0x5E, 0xC2, 0xCE, 0xD0, 0xD2, 0xD6, 0xD8, 0xDA,
	0xDC, 0xDE, 0xE0, 0xE2, 0xE4, 0xE6, 0xE8, 0xEA, 0xEC, 0xEE, 0xFE,
};

/* In a proprietary class only these are taken to mean what they do elsewhere. 0xCA is GET DATA. */
static const uint8_t reading_instructions[] = { INS_SELECT, INS_READ_BINARY, INS_GET_CHALLENGE,
						INS_GET_RESPONSE, 0xCA };

/* A command as far as it can be told before it is protected. */
struct foreseen {
	uint8_t cla, ins, p1, p2;
	bool has_hidden_data; /* an edit or the user's own secure messaging hides what the chip gets
			       */
};

static void apply_late_edit(const struct apdu_edit *edit, struct foreseen *command)
{
	uint8_t *const header[] = { [EDIT_CLA] = &command->cla,
				    [EDIT_INS] = &command->ins,
				    [EDIT_P1] = &command->p1,
				    [EDIT_P2] = &command->p2 };

	if ((size_t)edit->kind < COUNT_OF(header))
		*header[edit->kind] = (uint8_t)edit->number;
	else if (edit->kind >= EDIT_VALUE)
		command->has_hidden_data = true;
}

static struct foreseen foresee(const struct apdu *apdu, const struct edit_list *edits,
			       struct buffer *data)
{
	struct edit_list early = { 0 };
	struct edited_command edited = { 0 };
	struct apdu plain = *apdu;
	struct error ignored; /* sending meets it again */

	for (size_t i = 0; i < edits->count; i++) {
		if (edits->each[i].stage == EDIT_AT_PLAIN)
			edit_list_add(&early, edits->each[i]);
	}
	bool is_read = edit_command(apdu, &early, NULL, &edited, &ignored) &&
		       apdu_decode(buffer_view(&edited.wire), &plain);
	struct foreseen command = { plain.cla, plain.ins, (uint8_t)(plain.p1p2 >> 8),
				    (uint8_t)plain.p1p2, !is_read || (apdu->cla & CLA_SECURE) };

	buffer_put(data, plain.data);
	for (enum edit_stage stage = EDIT_AT_SM; stage < EDIT_STAGE_COUNT; stage++) {
		for (size_t i = 0; i < edits->count; i++) {
			if (edits->each[i].stage == stage)
				apply_late_edit(&edits->each[i], &command);
		}
	}
	edited_command_free(&edited);
	free(early.each); /* the edits' bytes are borrowed */
	return command;
}

/* The MRZ and the CAN have no counter. */
static bool names_counted_password(struct view objects)
{
	struct tlv object;
	bool is_counted = false;

	while (tlv_next(&objects, &object)) {
		if (object.tag == TAG_KEY_NAME)
			is_counted |= !view_equal(object.value, BYTES(PASSWORD_MRZ)) &&
				      !view_equal(object.value, BYTES(PASSWORD_CAN));
	}
	return is_counted || objects.size > 0;
}

static const struct set_certificate *find_in_set(const struct certset *set, const struct cvc *cvc)
{
	for (size_t i = 0; set && i < set->recipes.count; i++) {
		const struct set_certificate *each = &set->certificates[i];

		if (each->parsed && view_equal(each->cvc.body, cvc->body))
			return each;
	}
	return NULL;
}

/* Its issuer is not known, so any later date than the set's start may become the chip's. */
static bool is_late(const struct certset *set, const struct cvc *cvc)
{
	struct date effective;

	return !set || !cvc_parse_date(cvc->field[CVC_EFFECTIVE], &effective) ||
	       date_compare(effective, set->anchor.effective) > 0;
}

static enum risk_kind kind_of_certificate(const struct certset *set, struct risk *risk)
{
	struct view content = buffer_view(&risk->data);
	struct cvc_chat chat;
	struct error ignored; /* a body without its signature still tells what it would do */

	tlv_unwrap(content, TAG_CV_CERTIFICATE, &content);
	cvc_parse_content(content, &risk->cvc, &ignored);
	if (!risk->cvc.body.at || !cvc_parse_chat(risk->cvc.field[CVC_CHAT], &chat))
		return RISK_UNKNOWN;
	risk->known = find_in_set(set, &risk->cvc);
	risk->is_link = chat.role == ROLE_CVCA;
	if (risk->known)
		return risk_of_certificate(set, risk->known).kind;
	return risk->is_link || is_late(set, &risk->cvc) ? RISK_CERTIFICATE : RISK_NONE;
}

static enum risk_kind kind_of_operation(const struct foreseen *command, const struct certset *set,
					struct risk *risk)
{
	unsigned p1p2 = (unsigned)command->p1 << 8 | command->p2;

	if (p1p2 == COMPUTE_SIGNATURE)
		return RISK_SIGNATURE;
	if (p1p2 != VERIFY_CERTIFICATE || command->has_hidden_data)
		return RISK_UNKNOWN;
	return kind_of_certificate(set, risk);
}

static enum risk_kind kind_of(const struct foreseen *command, const struct certset *set,
			      struct risk *risk)
{
	const uint8_t ins = command->ins & 0xFE;
	bool has_data = risk->data.size > 0 || command->has_hidden_data;

	if (command->cla & CLA_PROPRIETARY)
		return view_find(VIEW_OF(reading_instructions), BYTES(ins), NULL) ? RISK_NONE
										  : RISK_UNKNOWN;
	switch (ins) {
	case INS_VERIFY: /* without data, it asks for the PIN's state */
		return has_data ? RISK_PIN_TRY : RISK_NONE;
	case INS_MANAGE_ENVIRONMENT:
		if (command->p1 != SET_AT_FOR_PACE >> 8)
			return RISK_NONE;
		return command->has_hidden_data || names_counted_password(buffer_view(&risk->data))
			       ? RISK_PASSWORD
			       : RISK_NONE;
	case INS_SECURITY_OPERATION:
		return kind_of_operation(command, set, risk);
	case INS_CHANGE_REFERENCE_DATA:
		return RISK_PIN_CHANGE;
	case INS_RESET_RETRY_COUNTER:
		return RISK_UNBLOCKING;
	case INS_GENERATE_KEY_PAIR & 0xFE:
		return RISK_KEY_CHANGE;

	default:
		return view_find(VIEW_OF(writing_instructions), BYTES(ins), NULL) ? RISK_UNKNOWN
										  : RISK_NONE;
	}
}

static void add_words(struct risk *risk)
{
	risk->words = risk_words[risk->kind];
	if (risk->kind == RISK_CERTIFICATE && risk->is_link)
		risk->words = "has a link certificate, which can replace the chip's trust point";
}

struct risk risk_of_certificate(const struct certset *set,
				const struct set_certificate *certificate)
{
	enum certificate_effect effect = certset_effect(set, certificate);
	struct risk risk = { .kind = effect == EFFECT_NONE ? RISK_NONE : RISK_CERTIFICATE,
			     .known = certificate,
			     .is_link = effect == EFFECT_TRUST_POINT };

	add_words(&risk);
	return risk;
}

struct risk risk_of_command(const struct apdu *apdu, const struct edit_list *edits,
			    struct view earlier, const struct certset *set)
{
	struct risk risk = { 0 };
	const struct foreseen command = foresee(apdu, edits, &risk.data);

	if ((command.ins & 0xFE) == INS_SECURITY_OPERATION) {
		buffer_insert(&risk.data, 0, earlier);
		risk.is_chained = command.cla & CLA_CHAINED;
	}
	risk.reference = command.p2;
	risk.kind = risk.is_chained ? RISK_UNKNOWN : kind_of(&command, set, &risk);
	add_words(&risk);
	return risk;
}
