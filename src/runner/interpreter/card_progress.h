/*
 * A case on a signature card starts again after a break, since the card's state can be made anew.
 * A use of the PUK cannot, so a case that has spent one goes on after that step.
 */
#ifndef RUNNER_INTERPRETER_CARD_PROGRESS_H
#define RUNNER_INTERPRETER_CARD_PROGRESS_H

#include "runner/interpreter/pass.h"

bool step_spends_puk(const struct step *step);

void card_progress_note(struct progress *progress, const struct pass_context *pass,
			const struct case_result *result);

#endif
