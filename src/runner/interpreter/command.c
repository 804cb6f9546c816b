#include "runner/interpreter/command.h"

#include "formats/iso7816/status.h"
#include "runner/interpreter/pass.h"
#include "runner/ledger/ledger_guard.h"
#include "runner/suite/suite.h"

static bool is_protected(const struct pass_context *pass, const struct step *step)
{
	return !step->plain && (!step->type->follows_channel || pass->terminal->channel.open);
}

static bool choose_keys(struct pass_context *pass, enum session_keys keys)
{
	struct terminal *terminal = pass->terminal;
	struct sm_channel present = terminal->channel;

	if (keys == KEYS_PRESENT || (keys == KEYS_NEW) == (pass->keys_in_use == KEYS_NEW))
		return true;
	if (!pass->other_keys.open)
		return terminal_fail(terminal, FAILURE_HARNESS,
				     "no earlier step has left such session keys");
	terminal_switch_channel(terminal, &pass->other_keys);
	pass->other_keys = present;
	pass->keys_in_use = keys;
	sm_close(&present);
	return true;
}

static struct label describe(const struct step *step, const char *action)
{
	static const char *const keys[] = { [KEYS_PRESENT] = "",
					    [KEYS_OLD] = ", under the old keys",
					    [KEYS_NEW] = ", under the new keys" };

	return label_format("%s%s%s%s", action, step->edit_words ? step->edit_words : "",
			    keys[step->keys], step->plain ? ", in plain" : "");
}

static bool prepare(struct pass_context *pass, const struct step *step, struct command *command)
{
	*command = (struct command){ .expectation = step->expectation };
	if (command->expectation.form == ANSWER_AS_SENT)
		command->expectation.form =
			is_protected(pass, step) ? ANSWER_PROTECTED : ANSWER_PLAIN;
	bool ok = step->type->build(pass, step, command);
	command->action = describe(step, command->action.text);
	return ok && choose_keys(pass, step->keys);
}

bool command_transmit(struct pass_context *pass, const struct step *step,
		      const struct command *command)
{
	return terminal_transmit_edited(pass->terminal, &command->apdu, is_protected(pass, step),
					&step->edits);
}

/* A reader makes no success up, and a plain command has no better proof than an ordinary status. */
static bool shows_outcome(const struct terminal *terminal)
{
	const struct response *response = &terminal->response;

	return response->protection == PROTECTION_VALID ||
	       terminal->link->answer.origin == ORIGIN_PLAIN ||
	       (response->protection == PROTECTION_NONE && response->status == SW_OK);
}

static void settle_by_status(struct pass_context *pass)
{
	ledger_guard_settle(pass->guard, pass->terminal->response.status == SW_OK ? LEDGER_TAKEN
										  : LEDGER_REFUSED);
}

/* In an irreversible case, whatever outlives the session is in the ledger before it is sent. */
static bool send_on_record(struct pass_context *pass, const struct step *step,
			   const struct command *command)
{
	const struct case_info *info = &pass->test->info;
	struct link *link = pass->terminal->link;
	enum chip_effect effect = step_effect(step, pass->sample->set);
	size_t apdus = link->apdus;

	if (!pass->guard || effect <= CHIP_EFFECT_SESSION)
		return command_transmit(pass, step, command);
	if (info->irreversible)
		ledger_guard_announce(pass->guard, info->id, step);
	bool answered = command_transmit(pass, step, command);
	bool taken = answered && pass->terminal->response.status == SW_OK;
	if (info->irreversible && link->apdus == apdus) {
		ledger_guard_settle(pass->guard, LEDGER_REFUSED);
	} else if (info->irreversible && answered && shows_outcome(pass->terminal)) {
		settle_by_status(pass);
	} else if (info->irreversible) {
		/* Without a link it stays pending, as after a crash. */
		if (!link_is_lost(link))
			ledger_guard_leave_unknown(pass->guard);
	} else if (taken && effect != CHIP_EFFECT_UNKNOWN) {
		/* A faulty chip has accepted what it should have refused. */
		ledger_guard_announce(pass->guard, info->id, step);
		ledger_guard_settle(pass->guard, LEDGER_TAKEN);
	}
	return answered;
}

/* An edit may have given the command an Le that it was not built with. */
static bool requests_data(const struct step *step, const struct command *command)
{
	for (size_t i = 0; i < step->edits.count; i++) {
		if (step->edits.each[i].kind == EDIT_LE && step->edits.each[i].number > 0)
			return true;
	}
	return command->apdu.le > 0;
}

static struct step_outcome judge(struct pass_context *pass, const struct step *step,
				 const struct command *command)
{
	const struct expectation *expectation = &command->expectation;
	const struct response *response = &pass->terminal->response;
	struct view data = buffer_view(&response->data);
	bool met = expectation_met(expectation, response, requests_data(step, command));
	struct step_outcome outcome = { .verdict = met ? VERDICT_PASS : VERDICT_FAIL,
					.expected = expectation_label(expectation),
					.observed = response_label(response) };

	if (!met && data.size > 0 && (expectation->start.size > 0 || expectation->object))
		outcome.observed = label_format("%s, starting with %s", outcome.observed.text,
						label_hex(view_head(data, 4)).text);
	if (step->type->receive)
		step->type->receive(pass, step, &outcome);
	return outcome;
}

void command_run(struct pass_context *pass, const struct step *step)
{
	const struct terminal *terminal = pass->terminal;
	size_t apdus = terminal->link->apdus;
	struct command command;
	bool answered =
		prepare(pass, step, &command) &&
		(step->type->send ? step->type->send : send_on_record)(pass, step, &command);

	pass->cursor.next_sent = terminal->link->apdus > apdus;
	if (answered) {
		struct step_outcome outcome = judge(pass, step, &command);

		pass_record(pass, outcome.verdict, command.action.text, outcome.expected.text,
			    outcome.observed.text);
		if (pass->doubts.is_confirmed &&
		    terminal->link->answer.origin == ORIGIN_UNPROTECTED && pass->guard &&
		    ledger_pending(&pass->guard->ledger))
			settle_by_status(pass);
		if (*outcome.remark.text && !pass->doubts.is_abandoned)
			pass_conclude(pass->result, outcome.verdict, "%s", outcome.remark.text);
		pass->skips_rest = step->error_skips_rest && terminal->response.status != SW_OK;
	} else {
		pass_record(pass, VERDICT_INCONCLUSIVE, command.action.text,
			    expectation_label(&command.expectation).text, terminal->error.text);
	}
	buffer_free(&command.storage);
}

bool command_perform(struct pass_context *pass, const struct step *step)
{
	struct command command;
	bool ok = prepare(pass, step, &command) && command_transmit(pass, step, &command) &&
		  (judge(pass, step, &command).verdict == VERDICT_PASS ||
		   terminal_refused(pass->terminal, command.action.text));

	buffer_free(&command.storage);
	return ok;
}

void command_refuse_data(const struct pass_context *pass, struct step_outcome *outcome,
			 const char *expected)
{
	if (outcome->verdict != VERDICT_PASS)
		return;
	outcome->verdict = VERDICT_FAIL;
	outcome->expected = label_format("%s", expected);
	outcome->observed = label_format("%s", pass->terminal->error.text);
}
