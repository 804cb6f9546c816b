#include "runner/interpreter/pass.h"

#include <stdlib.h>

#include "base/memory.h"
#include "formats/iso7816/status.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/doubt.h"
#include "runner/interpreter/recovery.h"

struct session_state {
	const struct state_kind *kind;
	void *state;
};

void *pass_state(struct pass_context *pass, const struct state_kind *kind)
{
	for (size_t i = 0; i < pass->state_count; i++) {
		if (pass->states[i].kind == kind)
			return pass->states[i].state;
	}
	pass->states = memory_grow(pass->states, pass->state_count, sizeof(*pass->states));
	pass->states[pass->state_count] =
		(struct session_state){ kind, memory_alloc(1, kind->size) };
	return pass->states[pass->state_count++].state;
}

static void forget_session(struct pass_context *pass)
{
	for (size_t i = 0; i < pass->state_count; i++) {
		const struct session_state *each = &pass->states[i];

		if (each->kind->release)
			each->kind->release(each->state);
		memory_wipe(each->state, each->kind->size);
		free(each->state);
	}
	free(pass->states);
	pass->states = NULL;
	pass->state_count = 0;
	sm_close(&pass->other_keys);
	pass->keys_in_use = KEYS_OLD;
}

void pass_free(struct pass_context *pass)
{
	forget_session(pass);
	step_memory_free(&pass->memory);
}

void pass_move_to(struct pass_context *pass, unsigned step)
{
	pass->doubts.apdus_before_step = pass->terminal->link->apdus;
	pass->inner.step = step;
	pass->place.step = pass->inner.id && step > 0 ? pass->inner.outer_step : step;
	trace_move(pass->terminal->link->trace, pass->place);
}

void pass_record(struct pass_context *pass, enum verdict verdict, const char *action,
		 const char *expected, const char *observed)
{
	const struct label inside = pass->inner.id ? label_format("%s, step %u: %s", pass->inner.id,
								  pass->inner.step, action)
						   : (struct label){ "" };

	if (pass->doubts.is_abandoned || !doubt_allows_verdict(pass, verdict))
		return;
	json_t *fields = json_object();
	if (pass->inner.id)
		action = inside.text;
	/* It passed before the run was cut off, and the chip's date may have moved since. */
	if (verdict == VERDICT_FAIL && pass->resumed &&
	    pass->cursor.passed < pass->resumed->reached)
		verdict = VERDICT_INCONCLUSIVE;
	pass_add_step(pass->result, pass->place.step, verdict, action, expected, observed);
	json_put(fields, "verdict", json_text(verdict_name(verdict)));
	json_put(fields, "action", json_text(action));
	json_put(fields, "expected", json_text(expected));
	json_put(fields, "observed", json_text(observed));
	trace_defer(pass->terminal->link->trace, "step", fields);
}

bool pass_goes_on(const struct pass_context *pass)
{
	return pass->result->verdict < VERDICT_INCONCLUSIVE;
}

struct view pass_holder(const struct pass_context *pass, const char *certificate)
{
	const struct certset *set = pass->sample->set;

	return certset_holder(set, certset_certificate(set, certificate));
}

static bool establish_some(struct pass_context *pass, const struct step_list *given,
			   bool before_reset)
{
	for (size_t i = 0; i < given->count; i++) {
		const struct step *step = &given->each[i];

		if (step->type->precedes_reset == before_reset &&
		    !step->type->establish(pass, step))
			return false;
	}
	return true;
}

static bool open_session(struct pass_context *pass, const struct step_list *given)
{
	struct terminal *terminal = pass->terminal;

	forget_session(pass);
	if (!terminal_reset(terminal))
		return false;
	if (terminal->link->has_returned &&
	    !(sample_confirm_identity(pass->sample) && terminal_reset(terminal)))
		return false;
	return establish_some(pass, given, false);
}

/* A session starts from a power cycle, so after a glitch it can always be opened again. */
static bool try_preconditions(struct pass_context *pass, const struct step_list *given)
{
	if (!establish_some(pass, given, true))
		return false;
	struct sample_memory *memory = recovery_begin(pass->sample);
	bool ok = false;
	do
		ok = open_session(pass, given) ||
		     (sample_may_retry(pass->sample) && open_session(pass, given));
	while (!ok && recovery_after_failure(pass->sample, memory));
	free(memory);
	return ok;
}

/* Whatever goes wrong here is no verdict on what the case is about. */
void pass_establish(struct pass_context *pass, const struct step_list *given)
{
	if (!doubt_allows_session(pass))
		return;
	pass_move_to(pass, 0);
	if (try_preconditions(pass, given))
		return;
	pass_conclude(pass->result, VERDICT_INCONCLUSIVE, "%s%s",
		      pass->terminal->failure == FAILURE_READER ? "" : "a precondition failed: ",
		      pass->terminal->error.text);
}

static bool is_skipped(const struct pass_context *pass, const struct step *step)
{
	const struct response *previous = &pass->terminal->response;

	return pass->skips_rest ||
	       (step->condition == STEP_IF_PREVIOUS_PROTECTED &&
		previous->protection != PROTECTION_VALID) ||
	       (step->condition == STEP_IF_PREVIOUS_UNPROTECTED &&
		previous->protection != PROTECTION_NONE) ||
	       (step->condition == STEP_IF_PREVIOUS_SUCCEEDED && previous->status != SW_OK);
}

void pass_run_step(struct pass_context *pass, const struct step *step)
{
	pass->step = step;
	pass_move_to(pass, step->number);
	if (is_skipped(pass, step)) {
		if (step->number > 0)
			pass_record(pass, VERDICT_NOT_RUN, "skipped", "nothing",
				    "the earlier answer makes the case skip this step");
	} else if (step->type->run) {
		step->type->run(pass, step);
	} else {
		command_run(pass, step);
	}
}
