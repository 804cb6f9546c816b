#include "runner/interpreter/interpreter.h"

#include <stdlib.h>

#include "runner/interpreter/card_progress.h"
#include "runner/interpreter/controls.h"
#include "runner/interpreter/doubt.h"
#include "runner/interpreter/needs.h"
#include "runner/interpreter/recovery.h"
#include "runner/interpreter/resumed_case.h"
#include "runner/interpreter/variant.h"

/* Stops at the first step that goes wrong: the chip's state is unknown from there on. */
static void run_steps(struct pass_context *pass, struct progress *progress,
		      const struct case_result *result)
{
	const struct step_list *steps = &pass->test->steps;
	struct step_cursor *cursor = &pass->cursor;

	if (!pass->resumed)
		pass_establish(pass, &pass->test->given);
	else if (!resumed_case_take_up(pass))
		return;
	while (cursor->passed < steps->count && pass_goes_on(pass)) {
		cursor->next_sent = false;
		pass_run_step(pass, &steps->each[cursor->passed]);
		cursor->passed += pass_goes_on(pass);
	}
	if (!pass->test->info.irreversible)
		doubt_allows_session(pass);
	if (progress)
		(pass->guard ? progress_note : card_progress_note)(progress, pass, result);
}

/* A case on its way through its passes. */
struct case_context {
	struct sample *sample;
	const struct command_case *test;
	const char *case_id;
	struct ledger_guard *guard; /* these two may be NULL */
	struct progress *progress;
	struct case_result *result;
	struct case_effects effects;
	bool takes_up;
	bool resends; /* a late certificate, which has had no clear answer */
	struct progress
		refused_link; /* of a reversible case whose link certificate got no clear answer */
};

/* True if it was abandoned at a doubt. `earlier` is how far the try before has come, or NULL. */
static bool try_pass(struct case_context *context, const struct variant *variant,
		     const struct progress *earlier, struct progress *progress)
{
	struct sample *sample = context->sample;
	struct pass_result *result = case_add_pass(context->result, variant->name.text);
	const struct pace_info usual = sample->pace;
	struct pass_context pass = {
		.test = context->test,
		.variant = variant,
		.sample = sample,
		.terminal = &sample->terminal,
		.result = result,
		.place = { .case_id = context->case_id, .pass = result->name },
		.guard = context->guard,
		.resumed = earlier,
		.pin_at_start = sample->card.state.pin,
	};

	sample->pace = variant->pace;
	run_steps(&pass, progress, context->result);
	trace_move(sample->terminal.link->trace,
		   (struct trace_place){ .case_id = context->case_id });
	sample->pace = usual;
	context->effects.sent_late_certificate |= pass.sent_late_certificate;
	if (pass.doubts.is_abandoned && context->guard && !context->test->info.irreversible) {
		progress_note_refused_link(&context->refused_link, &pass);
		if (pass.sent_late_certificate && pass.step && pass.step->type->sends_certificate &&
		    !step_allows_success(pass.step))
			context->resends = true;
	} else if (context->resends) {
		pass.doubts.untested = "a chip that took the certificate the first time may refuse "
				       "it in the repeat, for its new date";
		context->resends = false;
	}
	if (pass.doubts.untested && result->verdict == VERDICT_PASS &&
	    sample->terminal.link->repeats.mode != REPEATS_UNRECORDED)
		case_add_control(context->result, "unbroken",
				 "The case ran without a break that matters.", CONTROL_UNDECIDED,
				 label_format("%s, so repeat the case on a fresh sample",
					      pass.doubts.untested)
					 .text);
	pass_free(&pass);
	return pass.doubts.is_abandoned;
}

/* Where to take the pass up after a doubt, or NULL to start it anew. */
static const struct progress *point_to_go_on_from(const struct case_context *context)
{
	if (context->progress && context->progress->is_begun)
		return context->progress;
	return context->refused_link.unanswered ? &context->refused_link : NULL;
}

/* A case that changes a signature card starts again from its state, which is for the caller. */
static void run_pass(struct case_context *context, const struct variant *variant)
{
	const struct progress *earlier = context->takes_up ? context->progress : NULL;
	struct case_effects *effects = &context->effects;
	struct case_result *result = context->result;

	while (try_pass(context, variant, earlier, context->progress)) {
		effects->is_abandoned = context->test->info.irreversible && !context->guard;
		if (effects->is_abandoned)
			return;
		case_drop_last_pass(result);
		earlier = point_to_go_on_from(context);
	}
	step_memory_free(&context->refused_link.memory);
	context->refused_link.unanswered = NULL;
	effects->worth_repeating |=
		result->passes[result->pass_count - 1].verdict == VERDICT_INCONCLUSIVE &&
		context->sample->terminal.failure == FAILURE_READER;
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
	struct progress *progress = context->progress;
	struct variants variants = { 0 };

	for (enum access access = ACCESS_BAC; access < ACCESS_COUNT; access++) {
		if (only == ACCESS_ANY ? case_uses_access(context->sample, test, access)
				       : access == only)
			variants_add(context->sample, test, access, &variants);
	}
	if (variants.count == 0 && !(test->each & (EACH_3DES_KEY | EACH_CA_INFO)))
		case_conclude(context->result, VERDICT_INCONCLUSIVE,
			      "EF.CardAccess has no PACEInfo of the kind that the ICS declares");
	else if (variants.count == 0)
		note_lack_of_keys(test, context->result);
	for (size_t i = 0; i < variants.count && !context->effects.is_abandoned; i++)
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

static bool survey(struct sample *sample)
{
	if (sample->survey.succeeded)
		return true;
	struct sample_memory *memory = recovery_begin(sample);
	bool ok = false;
	do
		ok = sample_survey(sample);
	while (!ok && recovery_after_failure(sample, memory));
	free(memory);
	return ok;
}

static struct case_effects interpret(struct case_context context)
{
	struct sample *sample = context.sample;
	struct case_result *result = context.result;
	const struct control_run controls = { sample, context.test, context.case_id, run_control,
					      result };

	buffer_free(&sample->trust_points);
	context.takes_up = context.progress && context.progress->is_begun;
	if (!sample->lacks_access_control && !survey(sample)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s", sample->terminal.error.text);
		context.effects.worth_repeating = true;
	} else if (needs_are_met(sample, context.test, result, &context.effects)) {
		if (context.takes_up)
			progress_restore_controls(context.progress, result);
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
	return interpret((struct case_context){
		.sample = sample, .test = test, .case_id = case_id, .result = result });
}

struct case_effects interpret_on_record(struct sample *sample, const struct command_case *test,
					struct ledger_guard *guard, struct progress *progress,
					struct case_result *result)
{
	return interpret((struct case_context){ .sample = sample,
						.test = test,
						.case_id = test->info.id,
						.guard = guard,
						.progress = progress,
						.result = result });
}
