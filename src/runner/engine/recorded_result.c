#include "runner/engine/recorded_result.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "link/replay_segment.h"
#include "runner/sample/sample.h"

#define CONTROL_PREFIX "control: "

const struct command_case *recorded_helper(const struct catalogue *catalogue, const char *pass)
{
	if (strncmp(pass, CONTROL_PREFIX, strlen(CONTROL_PREFIX)) != 0)
		return catalogue_procedure(catalogue, pass);
	const char *name = pass + strlen(CONTROL_PREFIX);
	return catalogue_control(catalogue,
				 label_format("%.*s", (int)strcspn(name, ","), name).text);
}

static enum verdict verdict_of(const json_t *event)
{
	enum verdict verdict = VERDICT_INCONCLUSIVE;

	verdict_from_name(json_get_words(event, "verdict"), &verdict);
	return verdict;
}

static void set_verdict(enum verdict *verdict, char **reason, enum verdict value, const char *why)
{
	free(*reason);
	*verdict = value;
	*reason = why && *why ? text_copy(why) : NULL;
}

static void copy_details(const struct case_result *from, struct case_result *to)
{
	for (size_t i = 0; i < from->pass_count; i++) {
		const struct pass_result *pass = &from->passes[i];
		struct pass_result *copy = case_add_pass(to, pass->name);

		for (const struct step_result *step = pass->steps;
		     step && step < pass->steps + pass->step_count; step++)
			pass_add_step(copy, step->number, step->verdict, step->action,
				      step->expected, step->observed);
		set_verdict(&copy->verdict, &copy->reason, pass->verdict, pass->reason);
	}
	for (size_t i = 0; i < from->control_count; i++)
		case_add_control(to, from->controls[i].name, from->controls[i].purpose,
				 from->controls[i].outcome, from->controls[i].observed);
}

static void add_step(const json_t *event, const struct catalogue *catalogue,
		     struct case_result *result)
{
	struct trace_place place = trace_place_of(event);
	struct pass_result *pass =
		result->pass_count > 0 ? &result->passes[result->pass_count - 1] : NULL;

	if (!place.pass || place.step == 0 || recorded_helper(catalogue, place.pass))
		return;
	if (!pass || !text_equal(pass->name, place.pass))
		pass = case_add_pass(result, place.pass);
	pass_add_step(pass, place.step, verdict_of(event), json_get_words(event, "action"),
		      json_get_words(event, "expected"), json_get_words(event, "observed"));
}

static void add_control(const json_t *event, const struct catalogue *catalogue,
			struct case_result *result)
{
	const char *name = json_get_words(event, "name");
	const struct command_case *control = catalogue_control(catalogue, name);
	enum control_outcome outcome = CONTROL_UNDECIDED;

	control_outcome_from_name(json_get_words(event, "outcome"), &outcome);
	case_add_control(result, name, control ? control->info.purpose : "", outcome,
			 json_get_words(event, "observed"));
}

static void add_events(const struct replay_segment *segment, const struct catalogue *catalogue,
		       struct case_result *result)
{
	for (size_t i = 0; i < json_array_size(segment->events); i++) {
		const json_t *event = json_array_get(segment->events, i);

		if (trace_event_is(event, "step"))
			add_step(event, catalogue, result);
		else if (trace_event_is(event, "control"))
			add_control(event, catalogue, result);
		else if (trace_event_is(event, "remark"))
			case_add_control(result, "preparation", "", CONTROL_FINDING,
					 json_get_words(event, "reason"));
	}
	case_gather_passes(result);
}

void recorded_result(const struct replay_segment *segment, const struct catalogue *catalogue,
		     const struct results *stored, struct case_result *result)
{
	const struct case_result *saved = stored ? results_find(stored, result->info->id) : NULL;
	const char *reason = json_get_text(segment->recorded, "reason");
	enum verdict verdict = verdict_of(segment->recorded);
	struct case_result recorded = { .info = result->info, .apdus = segment->apdus };

	if (saved && saved->verdict == verdict &&
	    text_equal(saved->reason ? saved->reason : "", reason))
		copy_details(saved, &recorded);
	else if (catalogue_entry(catalogue, result->info->id)->rule && result->verdict == verdict)
		copy_details(result, &recorded); /* the trace has no steps of a rule */
	else
		add_events(segment, catalogue, &recorded);
	if (segment->recorded)
		set_verdict(&recorded.verdict, &recorded.reason, verdict, reason);
	else
		case_conclude(&recorded, VERDICT_INCONCLUSIVE, REPLAY_CUT_OFF);
	case_result_free(result);
	*result = recorded;
}

/* `pass` is that of the control's last step, such as "control: dg3-by-sfi, BAC". */
static void remember_control(const json_t *event, const char *pass,
			     const struct command_case *control, struct sample *sample)
{
	struct control_memory memory = { .control = control, .access = ACCESS_BAC };

	if (strstr(pass + strcspn(pass, ","), access_name(ACCESS_PACE)))
		memory.access = ACCESS_PACE;
	control_outcome_from_name(json_get_words(event, "outcome"), &memory.outcome);
	memory.observed = text_copy(json_get_words(event, "observed"));
	sample->controls = memory_grow(sample->controls, sample->control_count, sizeof(memory));
	sample->controls[sample->control_count++] = memory;
}

void recorded_memory(const struct replay_segment *segment, const struct catalogue *catalogue,
		     struct sample *sample)
{
	sample->chip_authentication.succeeded |= segment->has_renewed_keys;
	for (size_t i = 1; i < json_array_size(segment->events); i++) {
		const json_t *event = json_array_get(segment->events, i);
		const char *pass = json_get_words(json_array_get(segment->events, i - 1), "pass");
		const struct command_case *control = recorded_helper(catalogue, pass);

		if (trace_event_is(event, "control") && control && !control->use.is_fresh &&
		    text_equal(control->info.id, json_get_text(event, "name")))
			remember_control(event, pass, control, sample);
	}
}

void recorded_checks(const struct replay_segment *segment, json_t *checks)
{
	json_t *recorded = json_array();

	for (size_t i = 0; i < json_array_size(segment->events); i++) {
		const json_t *event = json_array_get(segment->events, i);

		if (trace_event_is(event, "check"))
			json_append(recorded,
				    json_pack("{ss ss ss}", "name", json_get_words(event, "name"),
					      "outcome", json_get_words(event, "outcome"), "reason",
					      json_get_words(event, "reason")));
	}
	if (json_array_size(recorded) > 0) {
		json_array_clear(checks);
		json_array_extend(checks, recorded);
	}
	json_decref(recorded);
}

void recorded_repeats(const struct replay_segment *segment, struct repeats *repeats)
{
	if (!repeats->list)
		repeats->list = json_array();
	for (size_t i = json_array_size(repeats->list); i-- > 0;) {
		if (text_equal(trace_place_of(json_array_get(repeats->list, i)).case_id,
			       segment->case_id))
			json_array_remove(repeats->list, i);
	}
	for (size_t i = 0; i < json_array_size(segment->events); i++)
		repeats_follow_event(repeats->list, json_array_get(segment->events, i));
}
