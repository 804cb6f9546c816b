#include "runner/engine/needs.h"

#include "base/memory.h"

/* NULL if the set has what the step needs. The root is needed for its name only. */
static const char *find_problem(const struct certset *set, const char *id, bool is_key)
{
	if (!set)
		return "there is no certificate set";
	const struct set_key *key = is_key ? certset_key(set, id) : NULL;
	const struct set_certificate *certificate = is_key ? NULL : certset_certificate(set, id);
	if (!key && !certificate)
		return "no recipe has this id";
	const struct error *problem = key ? &key->problem : &certificate->problem;
	return error_is_set(problem) && certificate != &set->certificates[ROOT_RECIPE]
		       ? problem->text
		       : NULL;
}

/* True if it is lacking and a lab could get it. Vendors rarely part with the root's key. */
static bool note_lack(const struct certset *set, const char *id, bool is_key,
		      struct case_result *result)
{
	const char *problem = id ? find_problem(set, id, is_key) : NULL;

	if (problem)
		case_conclude(result, VERDICT_INCONCLUSIVE, "it needs %s: %s", id, problem);
	return problem && set && !text_equal(id, set->keys[ROOT_KEY].recipe->id);
}

static void check_step(const struct sample *sample, const struct step *step,
		       struct case_result *result, struct case_effects *effects)
{
	for (size_t i = 0; i < COUNT_OF(step->certificates); i++)
		effects->worth_repeating |=
			note_lack(sample->set, step->certificates[i], false, result);
	effects->worth_repeating |= note_lack(sample->set, step->signing_key, true, result);
	if (step->addressing == BY_SFI && !sample_address(sample, step->file).sfi)
		case_conclude(result, VERDICT_NOT_APPLICABLE, "DG14 gives %s no SFI",
			      lds_file_info(step->file)->name);
}

static void check_gap(const struct certset *set, const struct gap *gap, struct case_result *result,
		      struct case_effects *effects)
{
	const struct set_certificate *own =
		set && gap->terminal ? certset_certificate(set, gap->terminal) : NULL;

	effects->worth_repeating |= note_lack(set, gap->dv, false, result);
	effects->worth_repeating |= note_lack(set, gap->terminal, false, result);
	if (own)
		effects->worth_repeating |=
			note_lack(set, set->keys[own->recipe->key].recipe->id, true, result);
}

static void check_given(const struct sample *sample, const struct preconditions *given,
			struct case_result *result, struct case_effects *effects)
{
	check_gap(sample->set, &given->gap, result, effects);
	effects->worth_repeating |= note_lack(sample->set, given->primary, false, result);
	for (size_t i = 0; given->procedure && i < given->procedure->step_count; i++)
		check_step(sample, &given->procedure->steps[i], result, effects);
}

/* Takes NULL. */
static void check_case(const struct sample *sample, const struct command_case *test,
		       struct case_result *result, struct case_effects *effects)
{
	if (!test)
		return;
	check_given(sample, &test->given, result, effects);
	for (const struct step *step = test->steps; step < test->steps + test->step_count; step++) {
		check_given(sample, &step->preconditions, result, effects);
		check_step(sample, step, result, effects);
	}
}

bool needs_are_met(const struct sample *sample, const struct command_case *test,
		   struct case_result *result, struct case_effects *effects)
{
	check_case(sample, test, result, effects);
	check_case(sample, test->given.called, result, effects);
	for (size_t i = 0; i < test->step_count; i++)
		check_case(sample, test->steps[i].preconditions.called, result, effects);
	return result->verdict == VERDICT_NOT_RUN;
}
