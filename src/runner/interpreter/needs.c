#include "runner/interpreter/needs.h"

#include "base/memory.h"
#include "runner/steps/step_type.h"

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

static void check_inputs(const struct sample *sample, const struct step_inputs *inputs,
			 struct case_result *result, struct case_effects *effects)
{
	const struct certset *set = sample->set;
	const struct set_certificate *signer =
		set && inputs->signer ? certset_certificate(set, inputs->signer) : NULL;

	for (size_t i = 0; i < COUNT_OF(inputs->certificates); i++)
		effects->worth_repeating |= note_lack(set, inputs->certificates[i], false, result);
	effects->worth_repeating |= note_lack(set, inputs->key, true, result);
	if (signer)
		effects->worth_repeating |=
			note_lack(set, set->keys[signer->recipe->key].recipe->id, true, result);
	if (inputs->needs_sfi && !sample_address(sample, inputs->file).sfi)
		case_conclude(result, VERDICT_NOT_APPLICABLE, "DG14 gives %s no SFI",
			      lds_file_info(inputs->file)->name);
}

/* With the commands of the procedures that it performs. */
static void check_case(const struct sample *sample, const struct command_case *test,
		       struct case_result *result, struct case_effects *effects)
{
	struct step_iterator iterator = { .test = test };

	for (const struct step *step; (step = step_iterator_next(&iterator));) {
		const struct step_inputs *inputs = &step->inputs;

		/* A plan may define a profile of that name otherwise. */
		if (!ics_has(sample->ics, step->type->feature) &&
		    step_effect(step, NULL) != CHIP_EFFECT_NONE)
			case_conclude(result, VERDICT_INCONCLUSIVE,
				      "<%s> needs a statement with %s", step->type->name,
				      feature_name(step->type->feature));
		check_inputs(sample, inputs, result, effects);
		for (size_t i = 0; inputs->procedure_id && i < inputs->called->steps.count; i++)
			check_inputs(sample, &inputs->called->steps.each[i].inputs, result,
				     effects);
	}
}

bool needs_are_met(const struct sample *sample, const struct command_case *test,
		   struct case_result *result, struct case_effects *effects)
{
	struct step_iterator iterator = { .test = test };

	check_case(sample, test, result, effects);
	for (const struct step *step; (step = step_iterator_next(&iterator));) {
		if (step->inputs.case_id)
			check_case(sample, step->inputs.called, result, effects);
	}
	return result->verdict == VERDICT_NOT_RUN;
}
