/* A passport in a run: the checks before its cases, and the care that its date needs. */
#include "base/memory.h"
#include "runner/apps/application.h"
#include "runner/engine/layer7.h"
#include "runner/engine/run_context.h"
#include "runner/interpreter/interpreter.h"
#include "runner/interpreter/progress.h"
#include "runner/interpreter/recovery.h"
#include "runner/sample/preflight.h"
#include "runner/sample/set_match.h"
#include "runner/steps/given.h"

/* The commands of a case, or those that a layer 7 case needs to get at its file. May be NULL. */
static const struct command_case *commands_of(const struct run_context *context,
					      const struct entry *entry)
{
	if (entry->rule && context->sample->set &&
	    (rule_reads(entry->rule, FILE_DG3) || rule_reads(entry->rule, FILE_DG4)))
		return catalogue_procedure(context->run->catalogue, AUTHORISE_PROCEDURE);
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
		preflight_expect(preflight, set, test);
		preflight->sends_certificates |= case_sends_certificates(test);
		if (set && !preflight->primary && given_primary(&test->given))
			preflight->primary = certset_certificate(set, given_primary(&test->given));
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

static bool has_bad_trial(const struct preflight *preflight)
{
	for (size_t i = 0; i < preflight->trial_count; i++) {
		if (preflight->trials[i].outcome >= CHECK_DIFFERS)
			return true;
	}
	return false;
}

/* One glitch must not stop a run, or hold its irreversible cases back. */
static void run_trials(struct run_context *context, struct preflight *preflight,
		       struct inventory *inventory)
{
	struct link *link = context->link;

	if (link->repeats.mode == REPEATS_UNRECORDED)
		return;
	do {
		link_forget_irregular(link);
		if (sample_confirm_identity(context->sample))
			preflight_try(preflight, context->sample, inventory);
	} while (repeats_doubt_work(link, "the checks before the run",
				    has_bad_trial(preflight)
					    ? "the reader or the sample is not as declared"
					    : NULL) &&
		 terminal_reset(&context->sample->terminal));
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
		.plans = &run->catalogue->plans,
	};
	bool will_change = look_ahead(context, &preflight);

	trace_move(context->link->trace, (struct trace_place){ .case_id = CHECKS_ID });
	struct inventory *inventory = inventory_take(context->sample);
	run_trials(context, &preflight, inventory);
	if (!link_is_lost(context->link) && inventory->opened &&
	    run_is_same_chip(context, ledger_guard_fingerprint(inventory),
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

static void run_commands(struct run_context *context, size_t index, struct case_result *result)
{
	struct run *run = context->run;
	const struct entry *entry = &run->catalogue->entries[index];
	const struct case_info *info = entry->info;

	struct progress *progress = info->irreversible ? run_progress(run, index) : NULL;

	if (!(progress && progress->is_begun) && run_holds_back(context, entry, result))
		return;
	trace_set_durable(context->link->trace,
			  info->irreversible && !context->sample->is_throwaway);
	struct case_effects effects = interpret_on_record(context->sample, entry->commands,
							  &context->guard, progress, result);
	trace_set_durable(context->link->trace, false);
	if (progress && progress->is_begun) {
		run->has_changed_chip = true;
		run->open_from = index;
	}
	if (effects.worth_repeating && result->verdict == VERDICT_INCONCLUSIVE &&
	    !context->to_repeat)
		context->to_repeat = info->id;
	/* One wrongly accepted certificate would otherwise fail nearly every case after it. */
	if (effects.sent_late_certificate && result->verdict != VERDICT_PASS &&
	    !info->irreversible) {
		run->date = date_probe(context->sample, run->catalogue, info->id);
		run->date.after_case = info->id;
	}
}

const struct application_driver epassport_driver = {
	.book = BOOK_EAC1,
	.has_lds_files = true,
	.check_roots = set_check_passport_root,
	.survey = sample_survey_passport,
	.check = check_sample,
	.run_case = run_commands,
};
