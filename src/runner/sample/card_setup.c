#include "runner/sample/card_setup.h"

#include "runner/interpreter/interpreter.h"
#include "runner/interpreter/progress.h"
#include "runner/steps/given.h"

bool card_perform(struct card_setup *setup, const char *procedure)
{
	const struct command_case *test = catalogue_procedure(setup->catalogue, procedure);

	if (!test)
		return error_set(&setup->error, "the suites lack the procedure %s", procedure);
	struct case_result outcome = { .info = &test->info };
	setup->is_abandoned |=
		interpret_case(setup->sample, test, setup->case_id, &outcome).is_abandoned;
	setup->verdict = outcome.verdict;
	bool ok = outcome.verdict == VERDICT_PASS ||
		  error_set(&setup->error, "%s", outcome.reason ? outcome.reason : procedure);
	case_result_free(&outcome);
	return ok;
}

static bool is_blocked(const struct sample *sample)
{
	return sample->card.state.wrong_tries >= sample->ics->esign.profile.retry_counter;
}

static bool pin_fits(const struct sample *sample, enum demand demand)
{
	const struct card_state *state = &sample->card.state;

	if (demand == DEMAND_NOTHING || demand == DEMAND_ABSENT)
		return demand == DEMAND_NOTHING || state->pin == PIN_NONE;
	return (state->pin == PIN_FIRST || state->pin == PIN_SECOND) &&
	       (demand == DEMAND_BLOCKED ? is_blocked(sample) : state->wrong_tries == 0);
}

bool card_fits(const struct sample *sample, struct card_demand demand)
{
	enum key_state key =
		demand.key == DEMAND_ABSENT ? SIGNATURE_KEY_NONE : SIGNATURE_KEY_PRESENT;

	return pin_fits(sample, demand.pin) &&
	       (demand.key == DEMAND_NOTHING || sample->card.state.key == key);
}

/* A key goes only after its PIN, and a PIN comes only before its key. */
static bool needs_fresh_start(const struct sample *sample, struct card_demand demand)
{
	const struct card_state *state = &sample->card.state;
	bool has_key = state->key == SIGNATURE_KEY_PRESENT;

	if (state->pin == PIN_UNKNOWN || state->key == SIGNATURE_KEY_UNKNOWN ||
	    (has_key && demand.key == DEMAND_ABSENT))
		return true;
	if (state->pin == PIN_NONE)
		return has_key && demand.pin != DEMAND_ABSENT;
	return is_blocked(sample) &&
	       (demand.pin == DEMAND_PRESENT || (demand.key == DEMAND_PRESENT && !has_key));
}

/*
 * A card refuses to terminate what it does not have, in words that tell nothing. That it then
 * takes a new PIN shows that both are gone.
 */
static bool start_afresh(struct card_setup *setup)
{
	const struct card_state *state = &setup->sample->card.state;

	return (state->pin == PIN_NONE || card_perform(setup, "terminate-pin")) &&
	       (state->key == SIGNATURE_KEY_NONE || card_perform(setup, "terminate-key")) &&
	       ((state->pin == PIN_NONE && state->key == SIGNATURE_KEY_NONE) ||
		card_perform(setup, "set-pin"));
}

static bool build_up(struct card_setup *setup, struct card_demand demand)
{
	const struct sample *sample = setup->sample;
	const struct card_state *state = &sample->card.state;
	bool lacks_key = demand.key == DEMAND_PRESENT && state->key == SIGNATURE_KEY_NONE;
	bool needs_pin = lacks_key || demand.pin == DEMAND_PRESENT || demand.pin == DEMAND_BLOCKED;

	if (needs_pin && state->pin == PIN_NONE && !card_perform(setup, "set-pin"))
		return false;
	if (lacks_key && !card_perform(setup, "generate-key"))
		return false;
	if (pin_fits(sample, demand.pin))
		return true;
	if (demand.pin == DEMAND_ABSENT)
		return card_perform(setup, "terminate-pin");
	return card_perform(setup, demand.pin == DEMAND_BLOCKED ? "block-pin" : "verify-pin");
}

static struct label state_label(const struct sample *sample)
{
	return card_state_label(&sample->card.state, sample->ics->esign.profile.retry_counter);
}

static bool prepare(struct card_setup *setup, struct card_demand demand)
{
	const struct sample *sample = setup->sample;

	return (!needs_fresh_start(sample, demand) || start_afresh(setup)) &&
	       build_up(setup, demand) &&
	       (card_fits(sample, demand) ||
		error_set(&setup->error, "the card refuses TERMINATE, and keeps %s",
			  state_label(sample).text));
}

static struct card_state distrusted(struct card_state state)
{
	state.pin = PIN_UNKNOWN;
	state.key = SIGNATURE_KEY_UNKNOWN;
	return state;
}

bool card_reset(struct card_setup *setup)
{
	struct signature_card *card = &setup->sample->card;

	bool ok = false;

	do {
		setup->is_abandoned = false;
		card->state = distrusted(card->state);
		ok = prepare(setup, START_OF_TEST_PLAN);
	} while (setup->is_abandoned);
	return ok || error_locate(&setup->error, "the card was not reset");
}

static bool sends_raw_commands(const struct command_case *test)
{
	for (size_t i = 0; i < test->steps.count; i++) {
		if (step_effect(&test->steps.each[i], NULL) == CHIP_EFFECT_UNKNOWN)
			return true;
	}
	return false;
}

static bool prepare_case(struct card_setup *setup, struct card_demand demand,
			 struct case_result *result)
{
	struct label before = state_label(setup->sample);

	if (card_fits(setup->sample, demand))
		return true;
	if (!prepare(setup, demand)) {
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "the card could not be brought into the case's state: %s",
			      setup->error.text);
		return false;
	}
	case_add_control(result, "state", "The card is in the state that the case starts from.",
			 CONTROL_HELD,
			 label_format("it had %s, and was brought to %s", before.text,
				      state_label(setup->sample).text)
				 .text);
	return true;
}

/*
 * The right eSign-PIN shows whether RESET RETRY COUNTER has reached the card, and costs nothing
 * either way. If it has not, the case starts again.
 */
static bool ask_for_unblocking(struct card_setup *setup, struct progress *progress,
			       struct case_result *result)
{
	struct signature_card *card = &setup->sample->card;

	if (card_perform(setup, "verify-pin"))
		return true;
	if (setup->verdict != VERDICT_FAIL) {
		case_conclude(
			result, VERDICT_INCONCLUSIVE,
			"the card does not show whether the PUK has unblocked its eSign-PIN: %s",
			setup->error.text);
		return false;
	}
	setup->has_returned_use = card->state.puk_uses > 0;
	card->state.puk_uses -= setup->has_returned_use;
	card_settle(card, LEDGER_REFUSED, card->state);
	progress->is_begun = false;
	return true;
}

static bool prepare_to_go_on(struct card_setup *setup, struct progress *progress,
			     struct case_result *result)
{
	struct signature_card *card = &setup->sample->card;

	if (setup->sample->terminal.link->repeats.mode == REPEATS_UNRECORDED)
		progress->is_begun = false;
	progress->is_stuck |= card->has_other_pins;
	if (!progress->is_begun || progress->is_stuck)
		return true;
	if (card->state.pin == PIN_UNKNOWN)
		card->state.pin = progress->pin;
	return !progress->unanswered || ask_for_unblocking(setup, progress, result);
}

static void try_case(struct card_setup *setup, const struct command_case *test,
		     struct progress *progress, struct case_result *result)
{
	if (prepare_to_go_on(setup, progress, result) &&
	    (progress->is_begun || prepare_case(setup, given_card_demand(&test->given), result)))
		setup->is_abandoned |=
			interpret_on_record(setup->sample, test, NULL, progress, result)
				.is_abandoned;
}

void card_run_case(struct card_setup *setup, const struct command_case *test,
		   struct progress *progress, struct case_result *result)
{
	struct signature_card *card = &setup->sample->card;

	do {
		case_result_free(result);
		*result = (struct case_result){ .info = result->info };
		setup->is_abandoned = false;
		try_case(setup, test, progress, result);
	} while (setup->is_abandoned);
	/* Then a PIN that was still blocked did not show that the first try had spent nothing. */
	if (setup->has_returned_use && result->verdict == VERDICT_FAIL)
		card->state.puk_uses++;
	/* A faulty card may have done anything, whatever it has answered. */
	if (test->info.irreversible && result->pass_count > 0 &&
	    (result->verdict == VERDICT_FAIL || sends_raw_commands(test)))
		card_settle(card, LEDGER_UNKNOWN, distrusted(card->state));
}
