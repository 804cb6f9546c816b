#include "runner/run.h"

#include "base/date.h"
#include "runner/date_probe.h"
#include "runner/interpreter.h"
#include "runner/layer7.h"

struct run {
	const struct catalogue *catalogue;
	struct sample *sample;
	struct link *link;
	struct results *results;
	struct date_finding date;
	const char *to_repeat; /* the first case that a second run could bring to a verdict */
};

static bool is_held_back(struct run *run, const struct entry *entry, struct case_result *result)
{
	const struct case_result *prerequisite =
		entry->after ? results_find(run->results, entry->after->info->id) : NULL;

	if (prerequisite && prerequisite->verdict != VERDICT_PASS) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "it needs %s to have passed",
			      entry->after->info->id);
		return true;
	}
	if (entry->info->irreversible && run->to_repeat && !run->sample->is_throwaway) {
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "held back, since %s has no verdict yet and could not be repeated "
			      "afterwards; cure that case or leave it out with --skip",
			      run->to_repeat);
		return true;
	}
	if (run->date.state == DATE_UNPROBED && case_sends_certificates(entry->commands))
		run->date = date_probe(run->sample, run->catalogue, entry->info->id);
	return date_blocks(&run->date, run->sample->set, entry->commands, result);
}

static void run_commands(struct run *run, const struct entry *entry, struct case_result *result)
{
	const struct case_info *info = entry->info;

	if (is_held_back(run, entry, result))
		return;
	trace_set_durable(run->link->trace, info->irreversible);
	struct aftermath aftermath = interpret_case(run->sample, entry->commands, info->id, result);
	trace_set_durable(run->link->trace, false);
	if (aftermath.worth_repeating && result->verdict == VERDICT_INCONCLUSIVE && !run->to_repeat)
		run->to_repeat = info->id;
	/* One wrongly accepted certificate would otherwise fail nearly every case after it. */
	if (aftermath.sent_late_certificate && result->verdict != VERDICT_PASS &&
	    !info->irreversible) {
		run->date = date_probe(run->sample, run->catalogue, info->id);
		run->date.culprit = info->id;
	}
}

static void run_entry(struct run *run, const struct entry *entry, const struct decision *decision,
		      struct case_result *result)
{
	if (!decision->runs)
		case_conclude(result, decision->verdict, "%s", decision->reason.text);
	else if (error_is_set(&run->results->stopped))
		case_conclude(result, VERDICT_INCONCLUSIVE, "not reached: %s",
			      run->results->stopped.text);
	else if (entry->rule)
		layer7_run(run->sample, run->catalogue, entry->rule, result);
	else
		run_commands(run, entry, result);
}

static void note_progress(struct run *run, struct case_result *result, double start)
{
	struct results *results = run->results;
	json_t *fields = json_object();

	result->apdus = run->link->apdus - results->apdus;
	results->apdus = run->link->apdus;
	results->power_cycles = run->link->power_cycles;
	results->seconds = clock_seconds() - start;
	results->complete = results->count == run->catalogue->count;
	json_put(fields, "verdict", json_text(verdict_name(result->verdict)));
	json_put(fields, "reason", json_text(result->reason ? result->reason : ""));
	trace_event(run->link->trace, "verdict", fields);
	if (!error_is_set(&results->stopped) && link_is_lost(run->link))
		results->stopped = run->link->lost;
}

void run_cases(const struct catalogue *catalogue, const struct decision *plan,
	       struct sample *sample, const struct run_observer *observer, struct results *results)
{
	struct run run = { .catalogue = catalogue,
			   .sample = sample,
			   .link = sample->terminal.link,
			   .results = results };
	double start = clock_seconds();

	for (size_t i = 0; i < catalogue->count; i++) {
		const struct entry *entry = &catalogue->entries[i];
		struct case_result *result = results_add_case(results, entry->info);

		if (plan[i].runs && !error_is_set(&results->stopped) &&
		    observer->interrupted(observer->self))
			error_set(&results->stopped, "the run was interrupted");
		trace_move(run.link->trace, (struct trace_place){ .case_id = entry->info->id });
		run_entry(&run, entry, &plan[i], result);
		note_progress(&run, result, start);
		observer->case_done(observer->self, results, &plan[i]);
	}
	trace_move(run.link->trace, (struct trace_place){ 0 });
	trace_event(run.link->trace, "end", json_object());
}
