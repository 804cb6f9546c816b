/* The steps of the eSign application: their commands, their verdicts, and what they leave behind.
 */
#include "base/memory.h"
#include "formats/iso7816/status.h"
#include "runner/engine/pass.h"

enum {
	MESSAGE_SIZE = 32
};

static enum pin_state other_than(enum pin_state pin)
{
	return pin == PIN_SECOND ? PIN_FIRST : PIN_SECOND;
}

/* Which of the statement's two PINs the step means, if either. */
static enum pin_state pin_meant(const struct walk *walk, enum pin_operand operand)
{
	enum pin_state current = walk->pin_at_start == PIN_SECOND ? PIN_SECOND : PIN_FIRST;

	if (operand == OPERAND_CURRENT)
		return current;
	return operand == OPERAND_NEW ? other_than(current) : PIN_UNKNOWN;
}

static struct view digits_of(const struct signature_card *card, enum pin_state pin)
{
	return view_of_text(
		card->secrets[pin == PIN_SECOND ? SECRET_SECOND_ESIGN_PIN : SECRET_ESIGN_PIN].text);
}

/* As long as the current PIN, so that nothing but its value is wrong, and neither of the two. */
static void put_wrong_pin(const struct signature_card *card, enum pin_state current,
			  struct buffer *out)
{
	buffer_put(out, digits_of(card, current));
	for (uint8_t digit = '0'; out->size > 0 && digit <= '9'; digit++) {
		out->at[out->size - 1] = digit;
		if (!view_equal(buffer_view(out), digits_of(card, PIN_FIRST)) &&
		    !view_equal(buffer_view(out), digits_of(card, PIN_SECOND)))
			return;
	}
}

/* Returns the words for it, which never give its value away. */
static const char *put_pin(const struct walk *walk, enum pin_operand operand, struct buffer *out)
{
	const struct sample *sample = walk->execution.sample;
	size_t too_short = sample->ics->esign.profile.minimum_pin_length - 1;
	struct buffer pin = { 0 };

	if (operand == OPERAND_WRONG)
		put_wrong_pin(&sample->card, pin_meant(walk, OPERAND_CURRENT), &pin);
	else if (operand == OPERAND_SHORT)
		buffer_put(&pin, view_head(digits_of(&sample->card, pin_meant(walk, OPERAND_NEW)),
					   too_short));
	else
		buffer_put(&pin, digits_of(&sample->card, pin_meant(walk, operand)));
	buffer_put(out, buffer_view(&pin));
	buffer_free(&pin);
	return (const char *const[]){ "the eSign-PIN", "the new eSign-PIN",
				      "an eSign-PIN that is too short",
				      "a wrong eSign-PIN" }[operand];
}

static void build_pin_command(const struct walk *walk, const struct step *step,
			      struct command *command)
{
	struct buffer *data = &command->storage;
	struct apdu *apdu = &command->apdu;

	if (step->kind == STEP_SET_PIN) {
		*apdu = (struct apdu){ .ins = INS_CHANGE_REFERENCE_DATA, .p1p2 = SET_PIN };
		command->action = label_format("CHANGE REFERENCE DATA to set %s",
					       put_pin(walk, step->pin, data));
	} else if (step->kind == STEP_CHANGE_PIN) {
		*apdu = (struct apdu){ .ins = INS_CHANGE_REFERENCE_DATA, .p1p2 = CHANGE_PIN };
		put_pin(walk, OPERAND_CURRENT, data);
		command->action = label_format("CHANGE REFERENCE DATA from the eSign-PIN to %s",
					       put_pin(walk, step->pin, data));
	} else if (step->kind == STEP_VERIFY_PIN) {
		*apdu = (struct apdu){ .ins = INS_VERIFY, .p1p2 = VERIFY_PIN };
		command->action = label_format("VERIFY with %s", put_pin(walk, step->pin, data));
	} else if (step->kind == STEP_UNBLOCK_PIN) {
		*apdu = (struct apdu){ .ins = INS_RESET_RETRY_COUNTER, .p1p2 = UNBLOCK_PIN };
		command->action = label_format("RESET RETRY COUNTER of the eSign-PIN");
	} else {
		*apdu = (struct apdu){ .ins = INS_TERMINATE, .p1p2 = TERMINATE_PIN };
		command->action = label_format("TERMINATE of the eSign-PIN");
	}
	apdu->p1p2 |= walk->execution.sample->ics->esign.profile.pin_reference;
}

static void build_key_command(const struct ics_esign *esign, const struct step *step,
			      struct command *command)
{
	buffer_put(&command->storage, buffer_view(&esign->profile.key_template));
	if (step->kind == STEP_TERMINATE_KEY) {
		command->apdu = (struct apdu){ .ins = INS_TERMINATE, .p1p2 = TERMINATE_KEY };
		command->action = label_format("TERMINATE of the signature key");
		return;
	}
	buffer_put(&command->storage, buffer_view(&esign->key_parameters));
	/* Even a small curve's parameters exceed a short response. */
	command->apdu = (struct apdu){ .ins = INS_GENERATE_KEY_PAIR,
				       .p1p2 = GENERATE_KEY,
				       .le = EXTENDED_LE_MAX };
	command->action = label_format("GENERATE ASYMMETRIC KEY PAIR");
}

/* Each signature is over a fresh message, so that no stored one can pass. */
static void build_signature_command(struct sample *sample, struct command *command)
{
	const struct esign_profile *profile = &sample->ics->esign.profile;
	const struct algorithm *algorithm = &profile->algorithm;
	size_t size = (size_t)(algorithm->bits + 7) / 8 * (algorithm->curve ? 2 : 1);
	struct signature_card *card = &sample->card;
	struct buffer digest = { 0 };

	buffer_truncate(&card->message, 0);
	buffer_truncate(&card->signature, 0);
	entropy_put(&sample->terminal.entropy, MESSAGE_SIZE, &card->message);
	hash_put(&digest, algorithm->scheme.hash, buffer_view(&card->message));
	esign_put_input(profile, buffer_view(&digest), &command->storage);
	buffer_free(&digest);
	command->apdu = (struct apdu){
		.ins = INS_SECURITY_OPERATION,
		.p1p2 = COMPUTE_SIGNATURE,
		.le = terminal_needs_extended(&sample->terminal, size) ? EXTENDED_LE_MAX
								       : SHORT_LE_MAX,
	};
	command->action = label_format("PSO:Compute Digital Signature over a %s hash",
				       hash_name(algorithm->scheme.hash));
}

static bool is_about_key(const struct step *step)
{
	return step->kind == STEP_GENERATE_KEY || step->kind == STEP_TERMINATE_KEY;
}

static void build(const struct walk *walk, const struct step *step, struct command *command)
{
	struct sample *sample = walk->execution.sample;

	if (step->kind == STEP_COMPUTE_SIGNATURE)
		build_signature_command(sample, command);
	else if (is_about_key(step))
		build_key_command(&sample->ics->esign, step, command);
	else
		build_pin_command(walk, step, command);
	command->apdu.data = buffer_view(&command->storage);
}

/* A use of the PUK is counted whatever the answer, since cards differ in when they count it. */
static struct card_state if_unanswered(const struct step *step, struct card_state state)
{
	if (is_about_key(step))
		state.key = SIGNATURE_KEY_UNKNOWN;
	else
		state.pin = PIN_UNKNOWN;
	state.puk_uses += step->kind == STEP_UNBLOCK_PIN;
	return state;
}

static struct card_state if_taken(const struct walk *walk, const struct step *step,
				  struct card_state state)
{
	enum pin_state sent = pin_meant(walk, step->pin);

	if (is_about_key(step)) {
		state.key = step->kind == STEP_GENERATE_KEY ? SIGNATURE_KEY_PRESENT
							    : SIGNATURE_KEY_NONE;
		return state;
	}
	state.wrong_tries = 0;
	if (step->kind == STEP_TERMINATE_PIN)
		state.pin = PIN_NONE;
	else if (step->kind != STEP_UNBLOCK_PIN)
		state.pin = sent;
	/* A card takes a first PIN only while it has no key. */
	if (step->kind == STEP_SET_PIN && state.key == SIGNATURE_KEY_UNKNOWN)
		state.key = SIGNATURE_KEY_NONE;
	return state;
}

static struct card_state if_refused(const struct walk *walk, const struct step *step,
				    struct card_state state)
{
	unsigned full = walk->execution.sample->ics->esign.profile.retry_counter;
	uint16_t status = walk->terminal->response.status;
	unsigned tries = 0;

	if (is_about_key(step))
		return state;
	if (status_counts_tries(status, &tries) && tries > 0)
		state.wrong_tries += state.wrong_tries < full;
	else if (status == SW_TRIES_LEFT || status == SW_BLOCKED ||
		 (status == SW_ACCESS_DENIED && step->counts_down))
		state.wrong_tries = full;
	return state;
}

/* Sends a command that may change the card, on the record. */
static bool send_change(struct walk *walk, const struct step *step, const struct command *command)
{
	struct signature_card *card = &walk->execution.sample->card;
	struct terminal *terminal = walk->terminal;
	const struct response *response = &terminal->response;
	struct card_state before = card->state;
	size_t apdus = terminal->link->apdus;

	card_announce(card, walk->place.case_id, walk->place.step, command->action.text,
		      if_unanswered(step, before));
	bool answered = terminal_transmit(terminal, &command->apdu, true);
	if (terminal->link->apdus > apdus)
		before.puk_uses = card->state.puk_uses;
	if (terminal->link->apdus == apdus) {
		card_settle(card, LEDGER_REFUSED, before);
	} else if (!answered || response->protection != PROTECTION_VALID) {
		card_settle(card, LEDGER_UNKNOWN, card->state);
	} else if (response->status == SW_OK) {
		if (step->kind == STEP_GENERATE_KEY)
			buffer_set(&card->public_key, buffer_view(&response->data));
		card_settle(card, LEDGER_TAKEN, if_taken(walk, step, before));
	} else {
		card_settle(card, LEDGER_REFUSED, if_refused(walk, step, before));
	}
	return answered;
}

/* 63CX stands for exactly the tries that are due, and the other answers only for the last try. */
static struct expectation narrowed(const struct sample *sample, const struct step *step)
{
	unsigned full = sample->ics->esign.profile.retry_counter;
	unsigned used = sample->card.state.wrong_tries + 1;
	unsigned left = used < full ? full - used : 0;
	struct expectation expectation = step->expectation;

	if (!step->counts_down)
		return expectation;
	expectation.any_tries = false;
	if (left > 0 || expectation.status_count == COUNT_OF(expectation.statuses))
		expectation.status_count = 0;
	expectation.statuses[expectation.status_count++] = (uint16_t)(SW_TRIES_LEFT | left);
	return expectation;
}

/* A sound key of another algorithm is the statement's mistake rather than the card's. */
static void judge_key(struct walk *walk, const char *action)
{
	const struct algorithm *declared = &walk->execution.sample->ics->esign.profile.algorithm;
	const struct response *response = &walk->terminal->response;
	struct key *key = esign_read_public_key(buffer_view(&response->data), declared->curve);
	struct algorithm found = key ? algorithm_of(key, declared->scheme) : *declared;
	enum verdict verdict =
		algorithm_equal(&found, declared) ? VERDICT_PASS : VERDICT_INCONCLUSIVE;
	struct label observed = response_label(response);

	if (key)
		observed =
			label_format("%s, a key for %s of %u bits%s", observed.text,
				     found.curve ? found.curve->name : "RSA", found.bits,
				     verdict == VERDICT_PASS ? "" : "; the ICS declares another");
	else
		observed = label_format("%s, which hold no usable key", observed.text);
	walk_record(walk, key ? verdict : VERDICT_FAIL, action,
		    "a public key in an object 7F49 and 9000 under secure messaging",
		    observed.text);
	key_free(key);
}

static void judge(struct walk *walk, const struct step *step, const struct command *command,
		  const struct expectation *expectation)
{
	const struct response *response = &walk->terminal->response;
	bool met = expectation_met(expectation, response, command->apdu.le > 0);
	bool wants_data = met && response->status == SW_OK && command->apdu.le > 0;

	if (wants_data && step->kind == STEP_GENERATE_KEY)
		judge_key(walk, command->action.text);
	else if (wants_data)
		walk_record(walk, response->data.size > 0 ? VERDICT_PASS : VERDICT_FAIL,
			    command->action.text, "a signature and 9000 under secure messaging",
			    response_label(response).text);
	else
		walk_record(walk, met ? VERDICT_PASS : VERDICT_FAIL, command->action.text,
			    expectation_label(expectation).text, response_label(response).text);
	walk->skips_rest = step->error_skips_rest && response->status != SW_OK;
}

static void run_once(struct walk *walk, const struct step *step)
{
	struct sample *sample = walk->execution.sample;
	const struct expectation expectation = narrowed(sample, step);
	struct terminal *terminal = walk->terminal;
	struct command command = { 0 };
	bool answered = false;

	build(walk, step, &command);
	if (!sample->card.may_change)
		terminal_fail(terminal, FAILURE_HARNESS, "it needs --irreversible");
	else if (step->kind == STEP_COMPUTE_SIGNATURE)
		answered = terminal_transmit(terminal, &command.apdu, true);
	else
		answered = send_change(walk, step, &command);
	if (answered && step->kind == STEP_COMPUTE_SIGNATURE)
		buffer_set(&sample->card.signature, buffer_view(&terminal->response.data));
	if (answered)
		judge(walk, step, &command, &expectation);
	else
		walk_record(walk, VERDICT_INCONCLUSIVE, command.action.text,
			    expectation_label(&expectation).text, terminal->error.text);
	buffer_free(&command.storage);
}

static void verify_signature(struct walk *walk)
{
	const struct signature_card *card = &walk->execution.sample->card;
	const struct algorithm *algorithm = &walk->execution.sample->ics->esign.profile.algorithm;
	struct key *key = esign_read_public_key(buffer_view(&card->public_key), algorithm->curve);
	struct label expected =
		label_format("a valid signature by %s", scheme_label(algorithm->scheme).text);
	const char *action = "verification with the key that the card generated last";

	if (!key)
		walk_record(walk, VERDICT_INCONCLUSIVE, action, expected.text,
			    "that key is not known");
	else if (card->signature.size != signature_size(key))
		walk_record(walk, VERDICT_FAIL, action, expected.text,
			    label_format("%zu bytes, where a signature has %zu",
					 card->signature.size, signature_size(key))
				    .text);
	else if (signature_verify(key, algorithm->scheme, buffer_view(&card->message),
				  buffer_view(&card->signature)))
		walk_record(walk, VERDICT_PASS, action, expected.text, "it verifies");
	else
		walk_record(walk, VERDICT_FAIL, action, expected.text, "it does not verify");
	key_free(key);
}

/* A round that passes has used up a try, so the counter of the ICS bounds the repetition. */
void walk_esign_step(struct walk *walk, const struct step *step)
{
	const struct sample *sample = walk->execution.sample;
	unsigned full = sample->ics->esign.profile.retry_counter;
	unsigned rounds = 0;

	if (step->kind == STEP_VERIFY_SIGNATURE) {
		verify_signature(walk);
		return;
	}
	do
		run_once(walk, step);
	while (step->until_blocked && ++rounds < full &&
	       walk->pass->verdict < VERDICT_INCONCLUSIVE && sample->card.state.wrong_tries < full);
}
