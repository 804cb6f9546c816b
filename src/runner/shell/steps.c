#include "runner/shell/steps.h"

#include "runner/interpreter/interpreter.h"
#include "runner/interpreter/needs.h"
#include "runner/sample/card_setup.h"
#include "runner/shell/typed_step.h"
#include "runner/steps/given.h"

enum shell_outcome shell_failure(const struct shell *shell, struct error *error)
{
	const struct terminal *terminal = &shell->sample->terminal;

	*error = terminal->error;
	return terminal->failure >= FAILURE_REFUSED ? SHELL_FAILED : SHELL_UNDECIDED;
}

static enum shell_outcome outcome_of_pass(const struct pass_result *result, struct error *error)
{
	if (result->verdict < VERDICT_INCONCLUSIVE)
		return SHELL_DONE;
	error_set(error, "%s", result->reason ? result->reason : "");
	return result->verdict == VERDICT_FAIL ? SHELL_FAILED : SHELL_UNDECIDED;
}

/* In a suite, a session is always opened right after a power cycle. */
static bool needs_power_cycle(const struct shell *shell, const struct typed_step *typed)
{
	const struct link *link = shell->sample->terminal.link;
	const struct step_list *given = &typed->test.given;

	return (typed->is_given || given_opening(given) || given_gap(given)) &&
	       (link->apdus > link->apdus_at_power_cycle || link->has_returned);
}

static enum shell_outcome establish(struct shell *shell, const struct typed_step *typed,
				    struct error *error)
{
	const struct step_list *given = &typed->test.given;
	struct pass_context *pass = &shell->pass;
	const struct sample *sample = shell->sample;

	if (!card_fits(sample, given_card_demand(given))) {
		error_set(error, "by its ledger the card has %s; the shell does not prepare it",
			  card_state_label(&sample->card.state,
					   sample->ics->esign.profile.retry_counter)
				  .text);
		return SHELL_UNDECIDED;
	}
	if (needs_power_cycle(shell, typed))
		pass_establish(pass, &(struct step_list){ 0 });
	if (!pass_goes_on(pass))
		return outcome_of_pass(pass->result, error);
	for (const struct step *step = given->each; step < given->each + given->count; step++) {
		if (!step->type->establish(pass, step))
			return shell_failure(shell, error);
		transcript_say(&shell->transcript, TEXT_RESULT, "%s: done", step->type->name);
	}
	return SHELL_DONE;
}

/* A suite knows whether there is a session; here a command is protected if there is one. */
static void fit_to_session(const struct shell *shell, const struct typed_step *typed,
			   struct step_type *type)
{
	struct step *step = typed->step;
	bool is_protected = !step->plain && shell->sample->terminal.channel.open;

	type->follows_channel |= step->keys == KEYS_PRESENT;
	if (typed->has_form || !type->build)
		return;
	if (step->expectation.form == ANSWER_PROTECTED)
		step->expectation.form = ANSWER_AS_SENT;
	if (is_protected && !typed->has_expectation)
		step->expectation.form = ANSWER_ERRORS_EITHER_WAY;
}

/* Of a command without an expectation, the answer says it all. */
static void say_steps(struct shell *shell, const struct typed_step *typed)
{
	const struct pass_result *result = shell->pass.result;
	const struct step_type *type = typed->step->type;
	bool is_judged = typed->has_expectation || (!type->build && !type->starts_session);

	for (size_t i = 0; i < result->step_count; i++) {
		const struct step_result *step = &result->steps[i];

		if (is_judged || step->verdict == VERDICT_NOT_RUN)
			transcript_say(&shell->transcript, TEXT_RESULT, "step %u, %s: %s%s%s",
				       step->number, step->action, verdict_name(step->verdict),
				       type->build ? "" : ": ", type->build ? "" : step->observed);
	}
}

static enum shell_outcome run(struct shell *shell, const struct typed_step *typed,
			      struct error *error)
{
	struct step *step = typed->step;
	const struct step_type *own = step->type;
	struct gated_type gated = gate_wrap(&shell->gate, own);

	fit_to_session(shell, typed, &gated.type);
	shell->step_number = step->number;
	step->type = &gated.type;
	pass_run_step(&shell->pass, step);
	step->type = own;
	if (shell->gate.has_refused) {
		*error = shell->sample->terminal.error;
		return SHELL_MISTAKE;
	}
	say_steps(shell, typed);
	return outcome_of_pass(shell->pass.result, error);
}

static enum shell_outcome run_as_case(struct shell *shell, const struct typed_step *typed,
				      struct error *error)
{
	struct case_result result = { .info = &typed->test.info };
	struct case_effects effects = { 0 };
	struct pass_context *pass = &shell->pass;
	enum shell_outcome outcome = SHELL_MISTAKE;

	if (!needs_are_met(shell->sample, &typed->test, &result, &effects)) {
		error_set(error, "not sent: %s", result.reason);
	} else if (gate_admits(&shell->gate, &typed->test, error)) {
		pass->test = &typed->test;
		pass->result = case_add_pass(&result, pass->place.pass);
		pass->pin_at_start = shell->sample->card.state.pin;
		pass->doubts = (struct pass_doubts){ 0 };
		pass->skips_rest = false;
		outcome = (typed->step ? run : establish)(shell, typed, error);
	}
	pass->test = NULL;
	pass->step = NULL;
	pass->result = NULL;
	case_result_free(&result);
	return outcome;
}

enum shell_outcome shell_run_step(struct shell *shell, const char *line, bool is_plain,
				  struct error *error)
{
	const struct typed_step_source source = {
		.line = line,
		.number = shell->step_number % (STEP_NUMBER_LIMIT - 1) + 1,
		.is_plain = is_plain,
		.schema = &shell->schema,
		.catalogue = shell->catalogue,
	};
	struct typed_step typed;
	enum shell_outcome outcome = typed_step_read(&source, &typed, error)
					     ? run_as_case(shell, &typed, error)
					     : SHELL_MISTAKE;

	typed_step_free(&typed);
	return outcome;
}
