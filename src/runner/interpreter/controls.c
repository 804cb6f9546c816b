#include "runner/interpreter/controls.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "runner/interpreter/variant.h"

/*
 * A reason starts with the name of its pass, and so with the control's, which reports give anyway.
 */
static const char *without_name(const char *reason, const struct command_case *control)
{
	struct label name = label_format("control: %s, ", control->info.id);

	return strncmp(reason, name.text, strlen(name.text)) == 0 ? reason + strlen(name.text)
								  : reason;
}

/* Only a step that was reached and answered wrongly says anything. The caller frees the text. */
static struct control_memory carry_out(const struct control_run *run,
				       const struct command_case *control, enum access access)
{
	struct control_memory memory = { control, access, CONTROL_UNDECIDED, NULL };
	struct case_result outcome = { .info = &control->info };

	run->interpret(run->sample, control, run->case_id, access, &outcome);
	if (outcome.verdict == VERDICT_PASS)
		memory.outcome = CONTROL_HELD;
	else if (outcome.verdict == VERDICT_FAIL)
		memory.outcome = control->use.on_failure;
	memory.observed = outcome.reason ? text_copy(without_name(outcome.reason, control))
					 : text_format("with %s, as the trace shows under %s",
						       access_name(access), run->case_id);
	case_result_free(&outcome);
	return memory;
}

static const struct control_memory *recall(const struct sample *sample,
					   const struct command_case *control, enum access access)
{
	for (size_t i = 0; i < sample->control_count; i++) {
		if (sample->controls[i].control == control && sample->controls[i].access == access)
			return &sample->controls[i];
	}
	return NULL;
}

static void apply(const struct control_run *run, const struct command_case *control,
		  enum access access)
{
	struct sample *sample = run->sample;
	const struct control_memory *known = recall(sample, control, access);
	struct control_memory memory = known ? *known : carry_out(run, control, access);
	bool was_cut_off =
		memory.outcome == CONTROL_UNDECIDED && sample->terminal.failure == FAILURE_READER;

	case_add_control(run->result, control->info.id, control->info.purpose, memory.outcome,
			 memory.observed);
	trace_event(sample->terminal.link->trace, "control",
		    json_pack("{so ss so}", "name", json_text(control->info.id), "outcome",
			      control_outcome_name(memory.outcome), "observed",
			      json_text(memory.observed)));
	if (known)
		return;
	if (control->use.is_fresh || was_cut_off) {
		free(memory.observed);
		return;
	}
	sample->controls = memory_grow(sample->controls, sample->control_count, sizeof(memory));
	sample->controls[sample->control_count++] = memory;
}

static void run_controls(const struct control_run *run, bool before)
{
	const struct sample *sample = run->sample;

	for (size_t i = 0; sample->runs_controls && i < CASE_CONTROL_LIMIT; i++) {
		const struct command_case *control = run->test->controls[i];

		if (!control || control->use.comes_before != before ||
		    !profile_list_holds(&control->profiles, sample->ics))
			continue;
		for (enum access access = ACCESS_BAC; access < ACCESS_COUNT; access++) {
			if (case_uses_access(sample, control->use.is_fresh ? control : run->test,
					     access))
				apply(run, control, access);
		}
	}
}

void controls_run_before(const struct control_run *run)
{
	run_controls(run, true);
}

void controls_run_after(const struct control_run *run)
{
	if (run->result->verdict == VERDICT_PASS)
		run_controls(run, false);
}
