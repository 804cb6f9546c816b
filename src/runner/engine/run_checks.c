/* What is found out about the sample before the first case of an execution. */
#include "runner/engine/run_context.h"
#include "runner/sample/card_checks.h"
#include "runner/sample/preflight.h"

/* The commands of a case, or those that a layer 7 case needs to get at its file. May be NULL. */
static const struct command_case *commands_of(const struct run_context *context,
					      const struct entry *entry)
{
	if (entry->rule && context->sample->set &&
	    (entry->rule->file == FILE_DG3 || entry->rule->file == FILE_DG4))
		return context->run->catalogue->procedures[PROCEDURE_AUTHORISE];
	return entry->commands;
}

/* Returns whether a case will change the chip. */
static bool look_ahead(const struct run_context *context, struct preflight *preflight)
{
	const struct run *run = context->run;
	const struct certset *set = context->sample->set;
	bool will_change = false;

	for (size_t i = 0; i < run->catalogue->count; i++) {
		const struct command_case *test =
			run_is_due(run, i) ? commands_of(context, &run->catalogue->entries[i])
					   : NULL;

		if (!test)
			continue;
		will_change |= test->info.irreversible;
		preflight->sends_certificates |= case_sends_certificates(test);
		if (set && !preflight->primary && test->given.primary)
			preflight->primary = certset_certificate(set, test->given.primary);
	}
	return will_change;
}

static void check_date(struct run_context *context, struct preflight *preflight)
{
	struct date_finding *date = &context->run->date;

	*date = date_probe(context->sample, context->run->catalogue, CHECKS_ID);
	if (date->state == DATE_ALL_REFUSED)
		preflight_note(
			preflight, "date", CHECK_STOPS,
			"the sample refuses every sound DV certificate of the set; check that "
			"the set was made with this sample's CVCA key");
	else if (date->state == DATE_MOVED)
		preflight_note(preflight, "date", CHECK_DIFFERS,
			       "the sample's date has moved past the set's early certificates; "
			       "'emrtdtest certs renew' makes a set that starts there");
}

/* Whatever the user allows, the verdicts of two chips are never mixed in one run. */
static bool is_same_chip(struct run_context *context, struct label found, bool is_telling,
			 const char *mark)
{
	struct label *known = &context->run->chip;
	struct error cause;

	if (!*known->text && is_telling)
		*known = found;
	if (!*known->text || text_equal(known->text, found.text))
		return true;
	error_set(&cause, "this is not the chip that the run began with: its %s is another", mark);
	link_halt(context->link, &cause);
	return false;
}

static void check_sample(struct run_context *context)
{
	struct run *run = context->run;
	struct preflight preflight = {
		.through_reader = context->options->through_reader,
		.only_notes = context->options->ignores_checks,
		.knows_trust_point = run->has_changed_chip,
		.link = context->link,
		.checks = run->checks,
	};
	bool will_change = look_ahead(context, &preflight);

	trace_move(context->link->trace, (struct trace_place){ .case_id = CHECKS_ID });
	struct inventory *inventory = inventory_take(context->sample);
	if (!link_is_lost(context->link) && inventory->opened &&
	    is_same_chip(context, ledger_guard_fingerprint(inventory),
			 inventory->files[FILE_DG14].size > 0, "DG14"))
		ledger_guard_begin(&context->guard, inventory, will_change);
	if (!link_is_lost(context->link)) {
		json_array_clear(run->checks);
		preflight_judge(&preflight, context->sample, inventory);
		run->undeclared = preflight.undeclared;
	}
	inventory_free(inventory);
	/* Once the chip has changed, the cases go on as they would have without the break. */
	if (!error_is_set(&preflight.stop) && !link_is_lost(context->link) &&
	    preflight.sends_certificates && !run->has_changed_chip)
		check_date(context, &preflight);
	if (error_is_set(&preflight.stop))
		link_halt(context->link, &preflight.stop);
}

static void check_card(struct run_context *context)
{
	struct run *run = context->run;
	const struct run_options *options = context->options;
	struct signature_card *card = &context->sample->card;
	struct card_setup setup = { context->sample, run->catalogue, CHECKS_ID, { "" } };
	struct preflight preflight = { .only_notes = options->ignores_checks,
				       .link = context->link,
				       .checks = run->checks };
	struct card_usage usage = { .will_change = options->resets_card,
				    .resets = options->resets_card,
				    .is_under_way = run->has_changed_chip };

	for (size_t i = 0; i < run->catalogue->count; i++) {
		if (run_is_due(run, i))
			card_usage_add(&usage, run->catalogue->entries[i].commands);
	}
	trace_move(context->link->trace, (struct trace_place){ .case_id = CHECKS_ID });
	json_array_clear(run->checks);
	card->guard = &context->guard;
	card->may_change = usage.will_change;
	card->may_retry = options->retries_password;
	card_recall_secrets(card, context->sample->ics->esign.secrets);
	if (!card_check_access(&preflight, &setup) ||
	    !is_same_chip(context, card_fingerprint(context->sample), true, "CAN or key"))
		return;
	ledger_guard_begin_card(&context->guard, run->chip.text, usage.will_change,
				run->has_changed_chip);
	card_compare_pins(card, &run->esign_pins);
	if (!link_is_lost(context->link))
		card_check_state(&preflight, &setup, &usage);
	if (error_is_set(&preflight.stop))
		link_halt(context->link, &preflight.stop);
}

void run_check_sample(struct run_context *context)
{
	if (ics_has(context->sample->ics, FEATURE_ESIGN))
		check_card(context);
	else
		check_sample(context);
}
