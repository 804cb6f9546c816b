#include "runner/suite/references.h"

static bool calls_a_case(const struct command_case *test)
{
	for (size_t i = 0; i < test->step_count; i++) {
		if (test->steps[i].kind == STEP_RUN_CASE)
			return true;
	}
	return test->given.called_id != NULL;
}

static bool link_called(const struct catalogue *catalogue, struct preconditions *given,
			struct error *error)
{
	const struct entry *entry = catalogue_entry(catalogue, given->called_id);

	given->called = entry ? entry->commands : NULL;
	return (given->called && !calls_a_case(given->called)) ||
	       error_set(error, "%s is not an earlier case that runs no other itself",
			 given->called_id);
}

static bool link_procedure(const struct catalogue *catalogue, struct preconditions *given,
			   struct error *error)
{
	if (given->called_id && !link_called(catalogue, given, error))
		return false;
	if (!given->procedure_id)
		return true;
	given->procedure = catalogue_procedure(catalogue, given->procedure_id);
	if (!given->procedure)
		return error_set(error, "there is no procedure %s", given->procedure_id);
	for (size_t i = 0; i < given->procedure->step_count; i++) {
		if (given->procedure->steps[i].kind >= STEP_REOPEN)
			return error_set(
				error,
				"the procedure %s is more than commands, so it cannot be performed",
				given->procedure_id);
	}
	return true;
}

bool references_resolve(const struct catalogue *catalogue, struct command_case *test,
			struct error *error)
{
	const char *ids = test->control_ids;
	bool ok = link_procedure(catalogue, &test->given, error);
	struct label id;

	for (size_t i = 0; ok && i < test->step_count; i++)
		ok = link_procedure(catalogue, &test->steps[i].preconditions, error);
	for (size_t i = 0; ok && ids && i < CASE_CONTROL_LIMIT && text_next_word(&ids, &id); i++) {
		test->controls[i] = catalogue_control(catalogue, id.text);
		ok = test->controls[i] || error_set(error, "there is no control %s", id.text);
	}
	return ok;
}
