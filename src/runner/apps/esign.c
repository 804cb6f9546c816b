/* A signature card in a run: the checks before its cases, and the state that each starts from. */
#include "runner/apps/application.h"
#include "runner/engine/run_context.h"
#include "runner/interpreter/progress.h"
#include "runner/sample/card_checks.h"
#include "runner/sample/card_setup.h"
#include "runner/sample/gap.h"
#include "runner/sample/set_match.h"

static bool survey(struct sample *sample)
{
	return terminal_reset(&sample->terminal) && sample_choose_pace(sample) &&
	       gap_survey(sample);
}

static struct card_setup setup_for(const struct run_context *context, const char *case_id)
{
	return (struct card_setup){ .sample = context->sample,
				    .catalogue = context->run->catalogue,
				    .case_id = case_id };
}

static void check_card(struct run_context *context)
{
	struct run *run = context->run;
	const struct run_options *options = context->options;
	struct signature_card *card = &context->sample->card;
	struct card_setup setup = setup_for(context, CHECKS_ID);
	struct preflight preflight = { .only_notes = options->ignores_checks,
				       .link = context->link,
				       .checks = run->checks };
	struct card_usage usage = { .will_change = options->resets_card,
				    .resets = options->resets_card,
				    .is_under_way = run->has_changed_chip };

	for (size_t i = 0; i < run->catalogue->count; i++) {
		const struct progress *progress = run->states[i].progress;

		if (!run_is_due(run, i))
			continue;
		card_usage_add(&usage, run->catalogue->entries[i].commands);
		if (progress && progress->is_begun &&
		    context->link->repeats.mode != REPEATS_UNRECORDED)
			usage.puk_uses--; /* it is spent already */
	}
	trace_move(context->link->trace, (struct trace_place){ .case_id = CHECKS_ID });
	json_array_clear(run->checks);
	card->guard = &context->guard;
	card->may_change = usage.will_change;
	card->may_retry = options->retries_password;
	card_recall_secrets(card, context->sample->ics->esign.secrets);
	if (!card_check_access(&preflight, &setup) ||
	    !run_is_same_chip(context, card_fingerprint(context->sample), true, "CAN or key"))
		return;
	ledger_guard_begin_card(&context->guard, run->chip.text, usage.will_change,
				run->has_changed_chip);
	card_compare_pins(card, &run->esign_pins);
	if (!link_is_lost(context->link))
		card_check_state(&preflight, &setup, &usage);
	if (error_is_set(&preflight.stop))
		link_halt(context->link, &preflight.stop);
}

static void run_on_card(struct run_context *context, size_t index, struct case_result *result)
{
	const struct entry *entry = &context->run->catalogue->entries[index];
	struct card_setup setup = setup_for(context, entry->info->id);

	if (run_holds_back(context, entry, result))
		return;
	trace_set_durable(context->link->trace,
			  entry->info->irreversible && !context->sample->is_throwaway);
	card_run_case(&setup, entry->commands, run_progress(context->run, index), result);
	trace_set_durable(context->link->trace, false);
	context->run->has_changed_chip |= context->sample->card.has_changed;
}

static void reset_card(struct run_context *context)
{
	struct card_setup setup = setup_for(context, "reset");

	if (link_is_lost(context->link))
		return;
	trace_move(context->link->trace, (struct trace_place){ .case_id = setup.case_id });
	trace_set_durable(context->link->trace, true);
	if (!card_reset(&setup))
		link_halt(context->link, &setup.error);
	trace_set_durable(context->link->trace, false);
}

const struct application_driver esign_driver = {
	.book = BOOK_ESIGN,
	.takes_even_objects = true,
	.check_roots = set_check_esign_roots,
	.survey = survey,
	.check = check_card,
	.run_case = run_on_card,
	.reset = reset_card,
};
