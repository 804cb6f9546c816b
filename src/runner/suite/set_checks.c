#include "runner/suite/set_checks.h"

#include "base/memory.h"
#include "certset/certset.h"

static bool changes_chip(const struct certset *set, const struct step *step)
{
	return step_certificate(step, set) && step_effect(step, set) == CHIP_EFFECT_PERMANENT &&
	       step_allows_success(step);
}

static bool check_inputs(const struct certset *set, const struct step_inputs *inputs,
			 struct error *error)
{
	for (size_t i = 0; i < COUNT_OF(inputs->certificates); i++) {
		const char *id = inputs->certificates[i];

		if (id && !certset_certificate(set, id))
			return error_set(error,
					 "there is no certificate %s; the recipes in certsets/ "
					 "have their ids",
					 id);
	}
	if (inputs->key && !certset_key(set, inputs->key))
		return error_set(error,
				 "there is no key %s; the recipes in certsets/ have their ids",
				 inputs->key);
	/* A procedure's commands are no steps, so the ledger would not see them. */
	for (size_t i = 0; inputs->procedure_id && i < inputs->called->steps.count; i++) {
		if (changes_chip(set, &inputs->called->steps.each[i]))
			return error_set(error, "the procedure %s would change the chip for good",
					 inputs->procedure_id);
	}
	return true;
}

static bool check_step(const struct certset *set, bool may_change, const struct step *step,
		       struct error *error)
{
	if (!check_inputs(set, &step->inputs, error))
		return false;
	return !changes_chip(set, step) || may_change ||
	       error_set(error,
			 "a chip that takes %s is changed for good, which only a case with "
			 "irreversible=\"true\" may ask",
			 step->inputs.certificates[0]);
}

static bool check_case(const struct certset *set, const struct command_case *test, bool may_change,
		       struct error *error)
{
	struct step_iterator iterator = { .test = test };

	for (const struct step *step; (step = step_iterator_next(&iterator));) {
		if (!check_step(set, may_change, step, error))
			return iterator.number ? error_locate(error, "step %u", iterator.number)
					       : false;
	}
	return true;
}

/* Such a control may use a certificate from the date to which its case has just moved the chip. */
static bool serves_irreversible_cases(const struct catalogue *catalogue,
				      const struct command_case *control)
{
	for (size_t i = 0; i < catalogue->count; i++) {
		const struct entry *entry = &catalogue->entries[i];
		const struct command_case *test = entry->plan ? entry->commands : NULL;

		for (size_t j = 0; test && j < CASE_CONTROL_LIMIT; j++) {
			if (test->controls[j] == control && !test->info.irreversible)
				return false;
		}
	}
	return true;
}

static bool may_change_chip(const struct catalogue *catalogue, const struct suite *suite,
			    const struct command_case *test)
{
	if (suite->plan_name && test->use.is_control && !test->use.comes_before)
		return serves_irreversible_cases(catalogue, test);
	return !test->is_procedure && test->info.irreversible;
}

bool catalogue_check_against_set(const struct catalogue *catalogue, const struct certset *set,
				 struct error *error)
{
	for (size_t i = 0; set && i < catalogue->suite_count; i++) {
		const struct suite *suite = &catalogue->suites[i];

		for (size_t j = 0; j < suite->count; j++) {
			const struct command_case *test = &suite->cases[j];

			if (!check_case(set, test, may_change_chip(catalogue, suite, test), error))
				return error_locate(error, "%s: %s", suite->file.path,
						    test->info.id);
		}
	}
	return true;
}
