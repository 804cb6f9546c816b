#include "runner/steps/card_change.h"

#include "formats/iso7816/status.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/pass.h"

bool card_change_is_allowed(struct pass_context *pass)
{
	return pass->sample->card.may_change ||
	       terminal_fail(pass->terminal, FAILURE_HARNESS, "it needs --irreversible");
}

bool card_change_send(struct pass_context *pass, const struct step *step,
		      const struct command *command, const struct card_change *change)
{
	struct signature_card *card = &pass->sample->card;
	const struct response *response = &pass->terminal->response;
	const struct link *link = pass->terminal->link;
	struct card_state before = card->state;
	size_t apdus = link->apdus;

	if (!card_change_is_allowed(pass))
		return false;
	card_announce(card, pass->place.case_id, pass->place.step, command->action.text,
		      change->if_unanswered);
	bool answered = command_transmit(pass, step, command);
	/* What a card makes of an edited command that it takes cannot be told. */
	bool is_clear = answered && response->protection == PROTECTION_VALID &&
			(response->status != SW_OK || step->edits.count == 0);

	if (link->apdus == apdus) {
		card_settle(card, LEDGER_REFUSED, before);
	} else if (!is_clear) {
		card_settle(card, LEDGER_UNKNOWN, card->state);
	} else if (response->status == SW_OK) {
		if (change->gives_public_key)
			buffer_set(&card->public_key, buffer_view(&response->data));
		card_settle(card, LEDGER_TAKEN, change->if_taken);
	} else {
		before.puk_uses = card->state.puk_uses;
		card_settle(card, LEDGER_REFUSED,
			    change->if_refused ? change->if_refused(pass, step, before) : before);
	}
	return answered;
}
