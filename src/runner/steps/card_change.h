/* Sends a command that may change a signature card, and keeps its ledger. */
#ifndef RUNNER_STEPS_CARD_CHANGE_H
#define RUNNER_STEPS_CARD_CHANGE_H

#include "runner/sample/card.h"
#include "runner/steps/step_type.h"

/* What the card holds afterwards. */
struct card_change {
	struct card_state if_unanswered;
	struct card_state if_taken;
	/*
	 * From the state before, and the answer in the terminal. NULL if a refusal changes nothing.
	 */
	struct card_state (*if_refused)(const struct pass_context *pass, const struct step *step,
					struct card_state state);
	bool gives_public_key;
};

/* False, with the cause in the terminal, unless the user has allowed changes. */
bool card_change_is_allowed(struct pass_context *pass);

/* For a step type's `send`. */
bool card_change_send(struct pass_context *pass, const struct step *step,
		      const struct command *command, const struct card_change *change);

#endif
