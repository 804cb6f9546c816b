#include "runner/shell/gate.h"

#include "base/tlv.h"
#include "formats/iso7816/status.h"
#include "runner/apps/application.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/pass.h"
#include "runner/sample/card_checks.h"
#include "runner/sample/card_setup.h"
#include "runner/sample/inventory.h"
#include "runner/shell/command_risk.h"

static bool is_passport(const struct sample *sample)
{
	return sample->driver->has_lds_files;
}

void gate_init(struct gate *gate, struct sample *sample)
{
	gate->guard.sample = sample;
	if (is_passport(sample))
		return;
	sample->card.guard = &gate->guard;
	sample->card.may_retry = gate->retries_password;
	card_recall_secrets(&sample->card, sample->ics->esign.secrets);
}

static bool open_passport_ledger(struct gate *gate)
{
	struct inventory *inventory = inventory_take(gate->guard.sample);
	bool is_found = inventory->opened;

	if (is_found)
		ledger_guard_begin(&gate->guard, inventory, true);
	inventory_free(inventory);
	return is_found;
}

static bool open_card_ledger(struct gate *gate, const struct catalogue *catalogue,
			     const char *case_id)
{
	struct sample *sample = gate->guard.sample;
	struct card_setup setup = { .sample = sample, .catalogue = catalogue, .case_id = case_id };

	if (!card_perform(&setup, "open"))
		return false;
	ledger_guard_begin_card(&gate->guard, card_fingerprint(sample).text, true, false);
	return true;
}

void gate_open_ledger(struct gate *gate, const struct catalogue *catalogue, const char *case_id)
{
	struct sample *sample = gate->guard.sample;

	if (!gate->is_allowed)
		return;
	if (sample->is_throwaway)
		gate->knows_ledger = true;
	else if (sample->survey.succeeded && is_passport(sample))
		gate->knows_ledger = open_passport_ledger(gate);
	else if (sample->survey.succeeded)
		gate->knows_ledger = open_card_ledger(gate, catalogue, case_id);
	sample->card.may_change = gate->knows_ledger;
	trace_set_durable(sample->terminal.link->trace, !sample->is_throwaway);
}

void gate_free(struct gate *gate)
{
	ledger_guard_end(&gate->guard);
	buffer_free(&gate->chain);
}

/* `what` and `risk` make a sentence. */
static bool allows(const struct gate *gate, const char *what, const char *risk, struct error *error)
{
	const char *obstacle = NULL;

	if (!gate->is_allowed)
		obstacle = "to allow that, start the shell with --irreversible";
	else if (!gate->knows_ledger)
		obstacle =
			"the sample could not be opened at the start, so its ledger is not known";
	else if (gate->guard.sample->terminal.link->has_returned)
		obstacle = "the card has left the reader; 'reset' checks that it is the same";
	return !obstacle || error_set(error, "not sent: %s %s; %s", what, risk, obstacle);
}

static bool admits_step(const struct gate *gate, const struct step *step, struct error *error)
{
	const struct certset *set = gate->guard.sample->set;
	const struct set_certificate *certificate = step_certificate(step, set);

	if (step_effect(step, set) < CHIP_EFFECT_COUNTER)
		return true;
	if (certificate)
		return allows(
			gate,
			label_format("PSO:Verify Certificate with %s", certificate->recipe->id)
				.text,
			risk_of_certificate(set, certificate).words, error);
	return allows(gate, step->type->name, "may use up a password or change the chip for good",
		      error);
}

bool gate_admits(const struct gate *gate, const struct command_case *test, struct error *error)
{
	const struct certset *set = gate->guard.sample->set;
	struct step_iterator iterator = { .test = test };

	for (const struct step *step; (step = step_iterator_next(&iterator));) {
		const struct command_case *procedure =
			step->inputs.case_id ? NULL : step->inputs.called;

		if (!admits_step(gate, step, error))
			return false;
		for (size_t i = 0; procedure && i < procedure->steps.count; i++) {
			if (step_effect(&procedure->steps.each[i], set) >= CHIP_EFFECT_COUNTER)
				return error_set(
					error,
					"not sent: the procedure %s can change the chip, and "
					"the ledger would not see it; type its steps",
					procedure->info.id);
		}
	}
	return true;
}

static void announce_on_passport(struct gate *gate, const struct pass_context *pass,
				 const struct risk *risk, const char *action)
{
	struct presented_certificate presented = { .stem = "SHELL",
						   .cvc = &risk->cvc,
						   .is_link = risk->is_link };
	struct buffer file = { 0 };

	if (risk->kind != RISK_CERTIFICATE) {
		ledger_guard_announce_values(&gate->guard, pass->place.case_id, pass->place.step,
					     action, json_object());
		return;
	}
	if (risk->known) {
		presented = presented_from_set(pass->sample->set, risk->known);
		action = risk->known->recipe->id;
	} else {
		tlv_put(&file, TAG_CV_CERTIFICATE, risk->cvc.content);
		presented.file = buffer_view(&file);
	}
	ledger_guard_announce_certificate(&gate->guard, pass->place.case_id, pass->place.step,
					  action, &presented);
	buffer_free(&file);
}

static bool tries_esign_pin(const struct sample *sample, const struct risk *risk)
{
	return (risk->kind == RISK_PIN_TRY || risk->kind == RISK_PIN_CHANGE) &&
	       risk->reference == sample->ics->esign.profile.pin_reference;
}

/* What a signature card may hold if it takes the command, or if no answer comes. */
static struct card_state worst_state(const struct sample *sample, const struct risk *risk)
{
	struct card_state state = sample->card.state;
	enum risk_kind kind = risk->kind;

	if (kind == RISK_PIN_CHANGE || kind == RISK_UNBLOCKING || kind == RISK_UNKNOWN)
		state.pin = PIN_UNKNOWN;
	if (kind == RISK_KEY_CHANGE || kind == RISK_UNKNOWN)
		state.key = SIGNATURE_KEY_UNKNOWN;
	state.puk_uses += kind == RISK_UNBLOCKING;
	if (tries_esign_pin(sample, risk) &&
	    state.wrong_tries < sample->ics->esign.profile.retry_counter)
		state.wrong_tries++;
	return state;
}

static void settle_on_card(struct sample *sample, const struct risk *risk,
			   enum ledger_outcome outcome, struct card_state before)
{
	unsigned all = sample->ics->esign.profile.retry_counter;
	uint16_t status = sample->terminal.response.status;
	struct card_state state = outcome == LEDGER_REFUSED ? before : sample->card.state;
	unsigned left = 0;

	state.puk_uses = sample->card.state.puk_uses; /* cards differ in when they count one */
	if (outcome != LEDGER_UNKNOWN && tries_esign_pin(sample, risk)) {
		if (status == SW_OK)
			state.wrong_tries = 0;
		else if (status_counts_tries(status, &left) || status == SW_BLOCKED)
			state.wrong_tries = left < all ? all - left : 0;
	}
	card_settle(&sample->card, outcome, state);
}

/* A bare status after a protected command may be the link's. */
static enum ledger_outcome outcome_of(const struct terminal *terminal, bool answered)
{
	const struct response *response = &terminal->response;

	if (!answered || (response->protection != PROTECTION_VALID &&
			  terminal->link->answer.origin != ORIGIN_PLAIN))
		return LEDGER_UNKNOWN;
	return response->status == SW_OK ? LEDGER_TAKEN : LEDGER_REFUSED;
}

static bool send_on_record(struct gate *gate, struct pass_context *pass, const struct step *step,
			   const struct command *command, const struct risk *risk)
{
	struct sample *sample = pass->sample;
	const struct card_state before = sample->card.state;
	size_t apdus = pass->terminal->link->apdus;

	if (is_passport(sample))
		announce_on_passport(gate, pass, risk, command->action.text);
	else
		card_announce(&sample->card, pass->place.case_id, pass->place.step,
			      command->action.text, worst_state(sample, risk));
	bool answered = command_transmit(pass, step, command);
	bool was_sent = pass->terminal->link->apdus > apdus;
	enum ledger_outcome outcome =
		was_sent ? outcome_of(pass->terminal, answered) : LEDGER_REFUSED;

	if (!is_passport(sample) && !was_sent)
		card_settle(&sample->card, LEDGER_REFUSED, before);
	else if (!is_passport(sample))
		settle_on_card(sample, risk, outcome, before);
	else if (outcome == LEDGER_UNKNOWN)
		ledger_guard_leave_unknown(&gate->guard);
	else
		ledger_guard_settle(&gate->guard, outcome);
	return answered;
}

/* The set knows its malformed certificates, which their bytes may not tell. */
static struct risk risk_of_step(const struct gate *gate, const struct step *step,
				const struct command *command)
{
	const struct sample *sample = gate->guard.sample;
	const struct set_certificate *certificate = step_certificate(step, sample->set);
	bool is_in_chain = gate->chain_end == sample->terminal.link->apdus;

	if (certificate && !step->is_edited)
		return risk_of_certificate(sample->set, certificate);
	struct risk risk =
		risk_of_command(&command->apdu, &step->edits,
				is_in_chain ? buffer_view(&gate->chain) : NO_BYTES, sample->set);
	if (risk.kind == RISK_NONE && step_effect(step, sample->set) >= CHIP_EFFECT_COUNTER)
		risk.kind = RISK_UNKNOWN;
	return risk;
}

static bool send_through_gate(struct pass_context *pass, const struct step *step,
			      const struct command *command)
{
	struct gate *gate = ((const struct gated_type *)step->type)->gate;
	struct risk risk = risk_of_step(gate, step, command);
	struct error refusal;
	bool answered = false;

	if (risk.kind == RISK_NONE) {
		answered = command_transmit(pass, step, command);
	} else if (allows(gate, "this command", risk.words, &refusal)) {
		answered = send_on_record(gate, pass, step, command, &risk);
	} else {
		gate->has_refused = true;
		terminal_fail(pass->terminal, FAILURE_HARNESS, "%s", refusal.text);
	}
	buffer_set(&gate->chain, risk.is_chained && answered ? buffer_view(&risk.data) : NO_BYTES);
	gate->chain_end = pass->terminal->link->apdus;
	buffer_free(&risk.data);
	return answered;
}

struct gated_type gate_wrap(struct gate *gate, const struct step_type *type)
{
	struct gated_type gated = { *type, gate };

	gate->has_refused = false;
	if (!type->send) /* any other keeps the ledger itself, and cannot get another instruction */
		gated.type.send = send_through_gate;
	return gated;
}
