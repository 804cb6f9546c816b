/* Steps that call other steps: a procedure, or a case inside a case, which cannot call a third. */
#include <string.h>

#include "runner/engine/layer7.h"
#include "runner/interpreter/command.h"
#include "runner/interpreter/needs.h"
#include "runner/interpreter/pass.h"
#include "runner/suite/suite.h"

static bool parse_call(const xmlNode *element, struct step *step, struct error *error)
{
	(void)error;
	step->inputs.procedure_id = xml_attribute(element, "procedure");
	step->inputs.case_id = xml_attribute(element, "case");
	return true;
}

/* A procedure has step numbers of its own, so what the case remembers is put aside. */
static bool perform(struct pass_context *pass, const struct step *step)
{
	const struct step_list *steps = &step->inputs.called->steps;
	struct buffer aside[STEP_NUMBER_LIMIT];
	bool ok = true;

	memcpy(aside, pass->memory.by_step, sizeof(aside));
	memset(pass->memory.by_step, 0, sizeof(aside));
	for (size_t i = 0; ok && i < steps->count; i++)
		ok = command_perform(pass, &steps->each[i]);
	for (size_t i = 0; i < STEP_NUMBER_LIMIT; i++)
		buffer_free(&pass->memory.by_step[i]);
	memcpy(pass->memory.by_step, aside, sizeof(aside));
	return ok;
}

static bool parse_authorise(const xmlNode *element, struct step *step, struct error *error)
{
	(void)element, (void)error;
	step->inputs.procedure_with_ta = AUTHORISE_PROCEDURE;
	return true;
}

static bool has_certificates(struct pass_context *pass, const struct command_case *procedure)
{
	struct case_result outcome = { .info = &procedure->info };
	struct case_effects effects = { 0 };
	bool ok = needs_are_met(pass->sample, procedure, &outcome, &effects) ||
		  terminal_fail(pass->terminal, FAILURE_HARNESS,
				"Terminal Authentication is not possible: %s", outcome.reason);

	case_result_free(&outcome);
	return ok;
}

/* The procedure's own preconditions follow in the session that the case has opened. */
static bool authorise(struct pass_context *pass, const struct step *step)
{
	const struct command_case *procedure = step->inputs.called;

	if (!ics_has(pass->sample->ics, FEATURE_TA))
		return true;
	bool ok = has_certificates(pass, procedure);
	for (size_t i = 0; ok && i < procedure->given.count; i++) {
		const struct step *given = &procedure->given.each[i];

		ok = text_equal(given->type->name, "open") || given->type->establish(pass, given);
	}
	return ok && perform(pass, step);
}

/* Its steps count as the outer one, and its own demands on the card are not prepared. */
static void run_case(struct pass_context *pass, const struct step *step)
{
	const struct command_case *inner = step->inputs.called;
	enum pin_state outer_pin = pass->pin_at_start;

	pass->inner = (struct inner_case){ .id = inner->info.id, .outer_step = step->number };
	pass->pin_at_start = pass->sample->card.state.pin;
	pass_establish(pass, &inner->given);
	for (size_t i = 0; i < inner->steps.count && pass_goes_on(pass); i++)
		pass_run_step(pass, &inner->steps.each[i]);
	pass->inner = (struct inner_case){ 0 };
	pass->pin_at_start = outer_pin;
	pass->skips_rest = false;
}

static bool require_case(struct pass_context *pass, const struct step *step)
{
	struct case_result outcome = { .info = &step->inputs.called->info };
	struct pass_result *outer = pass->result;
	struct pass_result *inner = case_add_pass(&outcome, outer->name);

	pass->result = inner;
	run_case(pass, step);
	pass->result = outer;
	bool ok = inner->verdict == VERDICT_PASS ||
		  terminal_fail(pass->terminal, FAILURE_HARNESS, "%s did not pass: %s",
				outcome.info->id, inner->reason ? inner->reason : "");
	case_result_free(&outcome);
	return ok;
}

static const struct step_attribute case_attributes[] = {
	{ "case", .type = "Id", .is_required = true }, { 0 }
};

/* Only on a signature card does a case that was cut off start again, with the cases inside it. */
const struct step_type calls_steps[] = {
	{ .name = "perform",
	  .attributes = STEP_ATTRIBUTES({ "procedure", .type = "Id", .is_required = true }),
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_call,
	  .establish = perform },
	{ .name = "authorise",
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_authorise,
	  .establish = authorise },
	{ .name = "run-case",
	  .attributes = case_attributes,
	  .effect = CHIP_EFFECT_PERMANENT,
	  .feature = FEATURE_ESIGN,
	  .precedes_reset = true,
	  .parse = parse_call,
	  .establish = require_case },
	{ .name = "run-case",
	  .attributes = case_attributes,
	  .effect = CHIP_EFFECT_PERMANENT,
	  .feature = FEATURE_ESIGN,
	  .parse = parse_call,
	  .run = run_case },
	{ 0 },
};
