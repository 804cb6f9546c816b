#include "runner/suite/references.h"

#include "runner/steps/step_type.h"

static bool calls_a_case(const struct command_case *test)
{
	struct step_iterator iterator = { .test = test };

	for (const struct step *step; (step = step_iterator_next(&iterator));) {
		if (step->inputs.case_id)
			return true;
	}
	return false;
}

static bool resolve_case(const struct catalogue *catalogue, struct step_inputs *inputs,
			 struct error *error)
{
	const struct entry *entry = catalogue_entry(catalogue, inputs->case_id);

	inputs->called = entry ? entry->commands : NULL;
	return (inputs->called && !calls_a_case(inputs->called)) ||
	       error_set(error, "%s is not an earlier case that runs no other itself",
			 inputs->case_id);
}

/* Its commands are no steps, so the ledger would not see one that uses up or changes something. */
static bool resolve_procedure(const struct catalogue *catalogue, struct step_inputs *inputs,
			      struct error *error)
{
	const char *id = inputs->procedure_id ? inputs->procedure_id : inputs->procedure_with_ta;

	inputs->called = catalogue_procedure(catalogue, id);
	if (!inputs->called)
		return error_set(error, "there is no procedure %s", id);
	for (size_t i = 0; i < inputs->called->steps.count; i++) {
		const struct step *step = &inputs->called->steps.each[i];

		if (step->type->run || step_effect(step, NULL) >= CHIP_EFFECT_COUNTER)
			return error_set(
				error,
				"the procedure %s is more than commands, so it cannot be performed",
				id);
	}
	return true;
}

static bool resolve_calls(const struct catalogue *catalogue, struct step_list *steps,
			  struct error *error)
{
	for (size_t i = 0; i < steps->count; i++) {
		struct step_inputs *inputs = &steps->each[i].inputs;

		if ((inputs->case_id && !resolve_case(catalogue, inputs, error)) ||
		    ((inputs->procedure_id || inputs->procedure_with_ta) &&
		     !resolve_procedure(catalogue, inputs, error)))
			return false;
	}
	return true;
}

bool references_resolve(const struct catalogue *catalogue, struct command_case *test,
			struct error *error)
{
	const char *ids = test->control_ids;
	bool ok = resolve_calls(catalogue, &test->given, error) &&
		  resolve_calls(catalogue, &test->steps, error);
	struct label id;

	for (size_t i = 0; ok && i < test->steps.count; i++)
		ok = resolve_calls(catalogue, &test->steps.each[i].session, error);
	for (size_t i = 0; ok && ids && i < CASE_CONTROL_LIMIT && text_next_word(&ids, &id); i++) {
		test->controls[i] = catalogue_control(catalogue, id.text);
		ok = test->controls[i] || error_set(error, "there is no control %s", id.text);
	}
	return ok;
}
