#include "runner/engine/run.h"

#include <stdlib.h>

#include "base/date.h"
#include "base/memory.h"
#include "runner/apps/application.h"
#include "runner/engine/layer7.h"
#include "runner/engine/recorded_result.h"
#include "runner/engine/run_context.h"
#include "runner/interpreter/progress.h"
#include "runner/interpreter/recovery.h"
#include "runner/sample/preflight.h"

void run_init(struct run *run, const struct catalogue *catalogue, const struct decision *decisions)
{
	*run = (struct run){
		.catalogue = catalogue,
		.decisions = decisions,
		.checks = json_array(),
		.states = memory_alloc(catalogue->count, sizeof(*run->states)),
	};
}

void run_free(struct run *run)
{
	results_free(&run->results);
	json_decref(run->checks);
	json_decref(run->repeats);
	for (size_t i = 0; i < FILE_COUNT; i++)
		buffer_free(&run->files[i]);
	buffer_free(&run->atr);
	for (size_t i = 0; run->states && i < run->catalogue->count; i++) {
		progress_free(run->states[i].progress);
		free(run->states[i].skipped_after);
	}
	free(run->states);
	*run = (struct run){ 0 };
}

bool run_is_due(const struct run *run, size_t index)
{
	return run->decisions[index].runs && !run->states[index].is_settled &&
	       index >= run->open_from;
}

bool run_may_decide_anew(const struct run *run, size_t index)
{
	const struct case_state *state = &run->states[index];

	return !state->is_settled && !state->is_unsafe &&
	       !(state->progress && state->progress->is_begun);
}

bool run_has_work(const struct run *run)
{
	for (size_t i = 0; i < run->catalogue->count; i++) {
		if (run_is_due(run, i))
			return true;
	}
	return false;
}

/* A case that the statement leaves out must not look as if it had nothing to find. */
static void leave_out(struct run_context *context, size_t index, struct case_result *result)
{
	const struct decision *decision = &context->run->decisions[index];
	const struct ics *ics = context->sample->ics;
	struct features found = context->run->undeclared;
	struct label missing;

	if (context->run->states[index].skipped_after) {
		case_conclude(result, decision->verdict, "%s, after it was inconclusive: %s",
			      decision->reason.text, context->run->states[index].skipped_after);
		return;
	}
	for (enum feature feature = 0; feature < FEATURE_COUNT; feature++)
		found.has[feature] |= ics->features.has[feature];
	if (decision->verdict != VERDICT_NOT_APPLICABLE ||
	    !entry_applies(&context->run->catalogue->entries[index], ics, &found, &missing)) {
		case_conclude(result, decision->verdict, "%s", decision->reason.text);
		return;
	}
	case_conclude(result, VERDICT_INCONCLUSIVE, "%s, but the sample has it; correct the ICS",
		      decision->reason.text);
	if (!context->to_repeat && !context->run->has_changed_chip)
		context->to_repeat = result->info->id;
}

static void halt_if_interrupted(struct run_context *context)
{
	const struct run_options *options = context->options;
	struct error cause = { "the run was interrupted" };

	if ((options->replay && replay_halts(options->replay, &cause)) ||
	    (options->observer && options->observer->interrupted(options->observer->self)))
		link_halt(context->link, &cause);
}

/* A rule sees a file, not the answers that brought it, so any doubt has it read again. */
static void judge_file(struct run_context *context, const struct rule *rule,
		       struct case_result *result)
{
	struct sample *sample = context->sample;
	struct link *link = context->link;
	struct sample_memory *memory = recovery_begin(sample);

	while (sample_confirm_identity(sample)) {
		size_t apdus = link->apdus;

		link_forget_irregular(link);
		layer7_run(sample, context->run->catalogue, rule, result);
		bool is_open = result->verdict > VERDICT_PASS && link->apdus > apdus &&
			       link->answer.origin != ORIGIN_PROTECTED;
		if (!repeats_doubt_work(link, link->answer.command,
					is_open ? link->answer.words.text : NULL) &&
		    sample_confirm_identity(sample))
			break;
		recovery_forget_files(sample, memory);
		case_result_free(result);
		*result = (struct case_result){ .info = result->info };
	}
	if (result->verdict == VERDICT_NOT_RUN && link_is_lost(link))
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s", link->lost.text);
	free(memory);
}

/* What the doubts of a case, from the list's entry `first` on, mean for it and for the run. */
static void note_doubts(struct run_context *context, size_t first, size_t unsettled,
			struct case_result *result)
{
	const struct repeats *repeats = &context->link->repeats;

	if (result->verdict != VERDICT_INCONCLUSIVE)
		return;
	if (repeats->unsettled > unsettled && !context->to_repeat &&
	    context->sample->driver->has_lds_files)
		context->to_repeat = result->info->id;
	const json_t *mute = repeats_find_mute(repeats, first);
	if (!mute)
		return;
	char *observed = text_format(
		"the chip may fall mute here, unless the reader does not pass the command: each "
		"time, %s got %s; a status of the chip's own belongs in own-statuses of the ICS",
		json_get_words(mute, "command"), json_get_words(mute, "answer"));
	case_add_control(result, "answers", "The chip answers every command.", CONTROL_FINDING,
			 observed);
	free(observed);
}

static void judge(struct run_context *context, size_t index, struct case_result *result)
{
	const struct entry *entry = &context->run->catalogue->entries[index];
	size_t apdus = context->link->apdus;
	size_t repeats = json_array_size(context->link->repeats.list);
	size_t unsettled = context->link->repeats.unsettled;

	halt_if_interrupted(context);
	if (link_is_lost(context->link))
		case_conclude(result, VERDICT_INCONCLUSIVE, "not reached: %s",
			      context->link->lost.text);
	else if (context->run->states[index].is_unsafe)
		case_conclude(
			result, VERDICT_INCONCLUSIVE,
			"an earlier release began it with other commands, and may have changed "
			"the chip; it is not sent again");
	else if (entry->rule)
		judge_file(context, entry->rule, result);
	else
		context->sample->driver->run_case(context, index, result);
	note_doubts(context, repeats, unsettled, result);
	result->apdus += context->link->apdus - apdus;
}

void run_trace_verdict(struct trace *trace, const struct case_result *result)
{
	json_t *fields = json_object();

	json_put(fields, "verdict", json_text(verdict_name(result->verdict)));
	json_put(fields, "reason", json_text(result->reason ? result->reason : ""));
	trace_event(trace, "verdict", fields);
}

/* Returns the segment of the replay that this ends, if the record differs from the engine there. */
static const struct replay_segment *end_segment(struct run_context *context)
{
	const struct replay *replay = context->options->replay;
	size_t before = replay ? replay->differing_count : 0;

	trace_move(context->link->trace, (struct trace_place){ 0 });
	if (!replay || replay->differing_count == before)
		return NULL;
	if (replay->differing[before].is_left) {
		recorded_memory(&replay->differing[before], context->run->catalogue,
				context->sample);
		recorded_repeats(&replay->differing[before], &context->link->repeats);
	}
	return &replay->differing[before];
}

/* A record stands as it was written, and the run goes on from what it says. */
static void adopt_record(struct run_context *context, size_t index,
			 const struct replay_segment *segment, struct case_result *result)
{
	struct run *run = context->run;

	recorded_result(segment, run->catalogue, context->options->stored, result);
	if (segment->is_left && segment->has_step_command && result->info->irreversible) {
		run->states[index].is_unsafe = true;
		run->has_changed_chip = true;
		run->open_from = index;
	}
}

static void decide_case(struct run_context *context, size_t index, struct case_result *result)
{
	struct run *run = context->run;
	const char *to_repeat = context->to_repeat;
	const struct date_finding date = run->date;

	trace_move(context->link->trace, (struct trace_place){ .case_id = result->info->id });
	(run->decisions[index].runs ? judge : leave_out)(context, index, result);
	run_trace_verdict(context->link->trace, result);
	const struct replay_segment *segment = end_segment(context);
	if (segment)
		adopt_record(context, index, segment, result);
	if (segment && segment->is_left) { /* what the engine concluded off the trace is void */
		context->to_repeat = to_repeat;
		run->date = date;
	}
	/* A failure stands even if its case was cut short: a second try must not wash it away. */
	run->states[index].is_settled =
		run->decisions[index].runs &&
		(result->verdict == VERDICT_FAIL ||
		 (result->verdict != VERDICT_INCONCLUSIVE && !link_is_lost(context->link)));
}

static void list_repeats(struct run *run, const struct link *link)
{
	if (link->repeats.mode == REPEATS_UNRECORDED)
		return;
	json_decref(run->results.repeats);
	run->results.repeats = json_array();
	json_array_extend(run->results.repeats, run->repeats);
	json_array_extend(run->results.repeats, link->repeats.list);
}

static void note_progress(struct run_context *context)
{
	struct run *run = context->run;
	struct results *results = &run->results;

	results->apdus = context->earlier.apdus + context->link->apdus;
	results->power_cycles = context->earlier.power_cycles + context->link->power_cycles;
	results->seconds = context->earlier.seconds + clock_seconds() - context->start;
	list_repeats(run, context->link);
	results->complete = results->count == run->catalogue->count;
	if (link_is_lost(context->link))
		results->stopped = context->link->lost;
}

/* A case that is left out on resuming must not hide what it has shown. */
static void remember_if_skipped(struct run_context *context, size_t index)
{
	struct case_state *state = &context->run->states[index];

	if (index >= context->earlier.count || context->run->decisions[index].runs ||
	    state->skipped_after)
		return;
	const struct case_result *earlier = &context->earlier.cases[index];
	if (earlier->verdict == VERDICT_INCONCLUSIVE && earlier->apdus > 0 && earlier->reason)
		state->skipped_after = text_copy(earlier->reason);
}

static void take_case(struct run_context *context, size_t index)
{
	struct run *run = context->run;
	const struct run_observer *observer = context->options->observer;
	const struct case_info *info = run->catalogue->entries[index].info;
	struct case_result *result = results_add_case(&run->results, info);
	bool stands = index < context->earlier.count && run->decisions[index].runs &&
		      !run_is_due(run, index) &&
		      !replay_demands(context->options->replay, info->id);

	if (stands) {
		*result = context->earlier.cases[index];
		context->earlier.cases[index] = (struct case_result){ 0 };
	} else {
		remember_if_skipped(context, index);
		decide_case(context, index, result);
	}
	note_progress(context);
	if (observer && !stands)
		observer->case_done(observer->self, &run->results, &run->decisions[index]);
}

void run_end(struct run *run, const struct sample *sample)
{
	struct link *link = sample->terminal.link;

	trace_move(link->trace, (struct trace_place){ 0 });
	trace_event(link->trace, "end", json_object());
	list_repeats(run, link);
	json_decref(run->repeats);
	run->repeats = json_incref(run->results.repeats);
	if (link_is_lost(link))
		run->results.stopped = link->lost;
	for (size_t i = 0; i < FILE_COUNT; i++) {
		if (sample->reading[i].succeeded)
			buffer_set(&run->files[i], buffer_view(&sample->files[i]));
	}
	if (link->atr.size > 0)
		buffer_set(&run->atr, buffer_view(&link->atr));
}

static void list_deviations(struct run *run, bool runs_controls)
{
	for (size_t i = 0; i < json_array_size(run->checks); i++) {
		const json_t *check = json_array_get(run->checks, i);

		if (text_equal(json_get_text(check, "outcome"), "differs"))
			results_add_deviation(&run->results, "Found before the run: %s.",
					      json_get_text(check, "reason"));
	}
	if (!runs_controls)
		results_add_deviation(&run->results, "The controls were left out.");
	if (run->has_left_out_repeats)
		results_add_deviation(
			&run->results,
			"Nothing was repeated, so a glitch of the link may have decided a case.");
	if (run->ignored_checks)
		results_add_deviation(&run->results,
				      "The checks were not allowed to stop the run.");
	if (run->executions > 1)
		results_add_deviation(&run->results,
				      "The run was resumed, and has %u parts. The trace has each.",
				      run->executions);
}

void run_execute(struct run *run, const struct run_options *options)
{
	struct run_context context = {
		.run = run,
		.options = options,
		.sample = options->sample,
		.link = options->sample->terminal.link,
		.guard = { .sample = options->sample,
			   .ledger_dir = options->ledger_dir,
			   .replay = options->replay,
			   .run = run->results.started.text,
			   .was_last = run->has_changed_chip && !options->ignores_checks },
		.earlier = run->results,
		.start = clock_seconds(),
	};

	run->results = (struct results){
		.subject = text_copy(context.sample->ics->sample_id),
		.started = context.earlier.started,
		.is_on_draft = context.sample->ics->check_marks > 0 &&
			       context.link->repeats.mode != REPEATS_UNRECORDED,
	};
	run->executions++;
	run->ignored_checks |= options->ignores_checks;
	run->has_left_out_repeats |= context.link->repeats.mode == REPEATS_OFF;
	if (run_has_work(run) || context.earlier.count == 0 ||
	    replay_demands(options->replay, CHECKS_ID))
		context.sample->driver->check(&context);
	const struct replay_segment *checks = end_segment(&context);
	if (checks)
		recorded_checks(checks, run->checks);
	list_deviations(run, context.sample->runs_controls);
	if (options->observer)
		options->observer->checked(options->observer->self, run->checks);
	if (options->resets_card && context.sample->driver->reset)
		context.sample->driver->reset(&context);
	for (size_t i = 0; i < run->catalogue->count; i++)
		take_case(&context, i);
	run_end(run, context.sample);
	ledger_guard_end(&context.guard);
	results_free(&context.earlier);
}
