#include "runner/suite/own_cases.h"

#include "base/memory.h"
#include "runner/engine/progress.h"

static bool check_certificate(const struct certset *set, const char *id, struct error *error)
{
	return !id || certset_certificate(set, id) ||
	       error_set(error,
			 "there is no certificate %s; the recipes in certsets/ have their ids", id);
}

static bool changes_chip(const struct certset *set, const struct step *step)
{
	return step->kind == STEP_VERIFY_CERTIFICATE &&
	       step_effect(set, step) != STEP_CHANGES_NOTHING && step_allows_success(step);
}

/* A procedure's commands are no steps, so the ledger would not see them. */
static bool check_given(const struct certset *set, const struct preconditions *given,
			struct error *error)
{
	for (size_t i = 0; given->procedure && i < given->procedure->step_count; i++) {
		if (changes_chip(set, &given->procedure->steps[i]))
			return error_set(error, "the procedure %s would change the chip for good",
					 given->procedure_id);
	}
	return check_certificate(set, given->primary, error) &&
	       check_certificate(set, given->gap.dv, error) &&
	       check_certificate(set, given->gap.terminal, error);
}

static bool check_step(const struct certset *set, const struct command_case *test,
		       const struct step *step, struct error *error)
{
	for (size_t i = 0; i < COUNT_OF(step->certificates); i++) {
		if (!check_certificate(set, step->certificates[i], error))
			return false;
	}
	if (step->signing_key && !certset_key(set, step->signing_key))
		return error_set(error,
				 "there is no key %s; the recipes in certsets/ have their ids",
				 step->signing_key);
	if (changes_chip(set, step) && (test->is_procedure || !test->info.irreversible))
		return error_set(error,
				 "a chip that takes %s is changed for good, which only a case with "
				 "irreversible=\"true\" may ask",
				 step->certificates[0]);
	return check_given(set, &step->preconditions, error);
}

static bool check_case(const struct certset *set, const struct command_case *test,
		       struct error *error)
{
	if (!check_given(set, &test->given, error))
		return false;
	for (const struct step *step = test->steps; step < test->steps + test->step_count; step++) {
		if (!check_step(set, test, step, error))
			return step->number ? error_locate(error, "step %u", step->number) : false;
	}
	return true;
}

bool own_cases_check(const struct catalogue *catalogue, const struct certset *set,
		     struct error *error)
{
	for (size_t i = catalogue->shipped_count; set && i < catalogue->suite_count; i++) {
		const struct suite *suite = &catalogue->suites[i];

		for (size_t j = 0; j < suite->count; j++) {
			if (!check_case(set, &suite->cases[j], error))
				return error_locate(error, "%s: %s", suite->file.path,
						    suite->cases[j].info.id);
		}
	}
	return true;
}
