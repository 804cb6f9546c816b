#include "runner/engine/interpreter.h"

#include <stdlib.h>

#include "runner/engine/controls.h"
#include "runner/engine/needs.h"
#include "runner/engine/pass.h"

/* Stops at the first step that goes wrong: the chip's state is unknown from there on. */
static void run_steps(struct walk *walk, const struct case_result *result)
{
	const struct command_case *test = walk->test;
	struct step_cursor *cursor = &walk->cursor;

	if (!walk->takes_up)
		walk_establish(walk, &test->given);
	else if (!watch_take_up(walk))
		return;
	while (cursor->passed < test->step_count && walk->pass->verdict < VERDICT_INCONCLUSIVE) {
		cursor->next_sent = false;
		walk_step(walk, &test->steps[cursor->passed]);
		cursor->passed += walk->pass->verdict < VERDICT_INCONCLUSIVE;
	}
	if (walk->watch && walk->watch->progress)
		progress_note(walk->watch->progress, test, *cursor, &walk->execution, result);
}

/* A case on its way through its passes. */
struct case_context {
	struct sample *sample;
	const struct command_case *test;
	const char *case_id;
	const struct watch *watch;
	struct case_result *result;
	struct case_effects effects;
	bool takes_up;
};

static void run_pass(struct case_context *context, const struct variant *variant)
{
	struct sample *sample = context->sample;
	struct case_effects *effects = &context->effects;
	struct pass_result *pass = case_add_pass(context->result, variant->name.text);
	const struct pace_info usual = sample->pace;
	struct walk walk = {
		.test = context->test,
		.watch = context->watch,
		.pin_at_start = sample->card.state.pin,
		.takes_up = context->takes_up,
		.execution = { .sample = sample, .variant = variant },
		.terminal = &sample->terminal,
		.pass = pass,
		.place = { .case_id = context->case_id, .pass = pass->name },
	};

	sample->pace = variant->pace;
	run_steps(&walk, context->result);
	trace_move(sample->terminal.link->trace,
		   (struct trace_place){ .case_id = context->case_id });
	sample->pace = usual;
	walk_free(&walk);
	effects->sent_late_certificate |= walk.execution.sent_late_certificate;
	effects->worth_repeating |=
		pass->verdict == VERDICT_INCONCLUSIVE && sample->terminal.failure == FAILURE_READER;
}

/* Keys of one kind may lack a cipher that those of the other kind have. */
static void note_lack_of_keys(const struct command_case *test, struct case_result *result)
{
	bool by_dh = profile_list_names(&test->profiles, "DH");
	bool by_ecdh = profile_list_names(&test->profiles, "ECDH");

	case_conclude(result, by_dh || by_ecdh ? VERDICT_NOT_APPLICABLE : VERDICT_INCONCLUSIVE,
		      "DG14 has no %s%skey for %s", by_dh ? "DH " : "", by_ecdh ? "ECDH " : "",
		      test->each & EACH_3DES_KEY ? "MSE:Set KAT"
						 : "MSE:Set AT and GENERAL AUTHENTICATE");
}

/* With one access protocol, or for ACCESS_ANY with all that the case asks for. */
static void run_passes(struct case_context *context, enum access only)
{
	const struct command_case *test = context->test;
	struct progress *progress = context->watch ? context->watch->progress : NULL;
	struct variants variants = { 0 };

	for (enum access access = ACCESS_BAC; access < ACCESS_COUNT; access++) {
		if (only == ACCESS_ANY ? case_uses_access(context->sample, test, access)
				       : access == only)
			variants_add(context->sample, test, access, &variants);
	}
	if (variants.count == 0)
		note_lack_of_keys(test, context->result);
	for (size_t i = 0; i < variants.count; i++)
		run_pass(context, &variants.each[i]);
	if (progress && variants.count > 1) /* it knows of the last pass only */
		progress->is_stuck = true;
	case_gather_passes(context->result);
	free(variants.each);
}

static void run_control(struct sample *sample, const struct command_case *control,
			const char *case_id, enum access access, struct case_result *outcome)
{
	struct case_context context = {
		.sample = sample, .test = control, .case_id = case_id, .result = outcome
	};

	if (needs_are_met(sample, control, outcome, &context.effects))
		run_passes(&context, access);
}

void report_remark(struct terminal *terminal, struct case_result *result)
{
	if (*terminal->remark.text)
		case_add_control(result, "preparation",
				 "The sample can be opened and read without leniency.",
				 CONTROL_FINDING, terminal->remark.text);
	terminal->remark = (struct label){ "" };
}

static struct case_effects interpret(struct case_context context)
{
	struct sample *sample = context.sample;
	struct case_result *result = context.result;
	const struct control_run controls = { sample, context.test, context.case_id, run_control,
					      result };

	buffer_free(&sample->trust_points);
	context.takes_up =
		context.watch && context.watch->progress && context.watch->progress->is_begun;
	if (!sample_survey(sample)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s", sample->terminal.error.text);
		context.effects.worth_repeating = true;
	} else if (needs_are_met(sample, context.test, result, &context.effects)) {
		if (context.takes_up)
			progress_restore_controls(context.watch->progress, result);
		else
			controls_run_before(&controls);
		/* A pass that would prove nothing is not worth spending the sample on. */
		if (!context.test->info.irreversible || result->verdict != VERDICT_INCONCLUSIVE)
			run_passes(&context, ACCESS_ANY);
		controls_run_after(&controls);
	}
	if (!context.test->is_procedure)
		report_remark(&sample->terminal, result);
	return context.effects;
}

struct case_effects interpret_case(struct sample *sample, const struct command_case *test,
				   const char *case_id, struct case_result *result)
{
	return interpret(
		(struct case_context){ sample, test, case_id, NULL, result, { 0 }, false });
}

struct case_effects interpret_watched(struct sample *sample, const struct command_case *test,
				      const struct watch *watch, struct case_result *result)
{
	return interpret(
		(struct case_context){ sample, test, test->info.id, watch, result, { 0 }, false });
}
