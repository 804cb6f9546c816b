#include "runner/interpreter/card_progress.h"

bool step_spends_puk(const struct step *step)
{
	return text_equal(step->type->name, "unblock-pin");
}

/* Sent twice, such a step at most uses a try that the right PIN gives back. */
static bool can_be_sent_again(const struct step *step)
{
	const struct step_list *inner = step->inputs.called ? &step->inputs.called->steps : NULL;

	for (size_t i = 0; i < (inner ? inner->count : 1); i++) {
		const struct step *each = inner ? &inner->each[i] : step;
		enum chip_effect effect = step_effect(each, NULL);

		if (step_spends_puk(each) ||
		    (effect > CHIP_EFFECT_SESSION &&
		     !(effect == CHIP_EFFECT_COUNTER && step_allows_success(each))))
			return false;
	}
	return true;
}

static bool can_go_on_from(const struct step_list *steps, size_t first)
{
	if (first < steps->count && !steps->each[first].type->starts_session &&
	    !steps->each[first].inputs.case_id)
		return false;
	for (size_t i = first; i < steps->count; i++) {
		if (!can_be_sent_again(&steps->each[i]))
			return false;
	}
	return true;
}

void card_progress_note(struct progress *progress, const struct pass_context *pass,
			const struct case_result *result)
{
	const struct step_list *steps = &pass->test->steps;
	const struct step_cursor cursor = pass->cursor;
	size_t sent = cursor.passed + (cursor.passed < steps->count && cursor.next_sent);

	if (!pass->resumed) {
		progress->is_begun = false;
		progress->pin = pass->pin_at_start;
	}
	for (size_t i = 0; i < sent; i++) {
		if (!step_spends_puk(&steps->each[i]))
			continue;
		progress->is_begun = true;
		progress->restart = i + 1;
		progress->unanswered = i == cursor.passed ? &steps->each[i] : NULL;
		/* What came before it may have changed the PIN, so that the card cannot be asked.
		 */
		progress->is_stuck = i > 0 || !can_go_on_from(steps, i + 1);
	}
	progress_keep(progress, pass, result);
}
