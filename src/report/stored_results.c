#include "report/stored_results.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/results_json.h"

static char *copy_reason(const json_t *object)
{
	const char *reason = json_get_words(object, "reason");

	return *reason ? text_copy(reason) : NULL;
}

static bool read_verdict(const json_t *object, enum verdict *verdict, struct error *error)
{
	const char *name = json_get_words(object, "verdict");

	return verdict_from_name(name, verdict) || error_set(error, "\"%s\" is no verdict", name);
}

/* Not through pass_add_step() and its like, which would mend verdicts that disagree. */
static bool read_pass(const json_t *object, struct pass_result *pass, struct error *error)
{
	const json_t *steps = json_object_get(object, "steps");
	bool ok = read_verdict(object, &pass->verdict, error);

	pass->reason = copy_reason(object);
	for (size_t i = 0; ok && i < json_array_size(steps); i++) {
		const json_t *step = json_array_get(steps, i);

		pass->steps = memory_grow(pass->steps, i, sizeof(*pass->steps));
		pass->steps[pass->step_count++] = (struct step_result){
			.number = (unsigned)json_get_count(step, "step"),
			.action = text_copy(json_get_words(step, "action")),
			.expected = text_copy(json_get_words(step, "expected")),
			.observed = text_copy(json_get_words(step, "observed")),
		};
		ok = read_verdict(step, &pass->steps[i].verdict, error);
	}
	return ok;
}

static bool read_control(const json_t *object, struct case_result *result, struct error *error)
{
	const char *name = json_get_words(object, "outcome");
	enum control_outcome outcome = CONTROL_HELD;

	if (!control_outcome_from_name(name, &outcome))
		return error_set(error, "\"%s\" is no outcome of a control", name);
	case_add_control(result, json_get_words(object, "name"), json_get_words(object, "purpose"),
			 CONTROL_HELD, json_get_words(object, "observed"));
	result->controls[result->control_count - 1].outcome = outcome;
	return true;
}

static bool read_case(const json_t *object, struct case_info *info, struct results *results,
		      struct error *error)
{
	const json_t *passes = json_object_get(object, "passes");
	const json_t *controls = json_object_get(object, "controls");
	struct case_result *result = results_add_case(results, info);

	*info = (struct case_info){
		.id = json_get_words(object, "id"),
		.standard = json_get_words(object, "standard"),
		.version = json_get_words(object, "version"),
		.purpose = json_get_words(object, "purpose"),
		.clause = json_get_text(object, "clause"),
		.reading = json_get_text(object, "reading"),
		.steps = (unsigned)json_get_count(object, "steps"),
		.irreversible = json_is_true(json_object_get(object, "irreversible")),
	};
	result->reason = copy_reason(object);
	result->apdus = json_get_count(object, "apdus");
	/* The first release named the subject in each case only. */
	if (!results->subject && results->subject_count == 0)
		results->subject = text_copy(json_get_words(object, "subject"));
	if (!text_equal(json_get_words(object, "subject"), results->subject))
		result->subject = json_get_words(object, "subject");
	bool ok = *info->id ? read_verdict(object, &result->verdict, error)
			    : error_set(error, "it has no id");
	for (size_t i = 0; ok && i < json_array_size(passes); i++) {
		const json_t *pass = json_array_get(passes, i);

		ok = read_pass(pass, case_add_pass(result, json_get_words(pass, "name")), error);
	}
	for (size_t i = 0; ok && i < json_array_size(controls); i++)
		ok = read_control(json_array_get(controls, i), result, error);
	return ok;
}

static void read_facts(const json_t *facts, struct results *results)
{
	const json_t *subjects = json_object_get(facts, "subjects");
	const json_t *deviations = json_object_get(facts, "deviations");

	if (json_get_text(facts, "subject"))
		results->subject = text_copy(json_get_words(facts, "subject"));
	results->started = label_format("%s", json_get_words(facts, "started"));
	results->seconds = json_number_value(json_object_get(facts, "seconds"));
	results->apdus = json_get_count(facts, "apdus");
	results->power_cycles = json_get_count(facts, "power_cycles");
	results->complete = json_is_true(json_object_get(facts, "complete"));
	results->is_on_draft = json_is_true(json_object_get(facts, "draft"));
	results->repeats = json_incref(json_object_get(facts, "repeats"));
	error_set(&results->stopped, "%s", json_get_words(facts, "stopped"));
	for (size_t i = 0; i < json_array_size(subjects); i++) {
		json_t *details = json_copy(json_array_get(subjects, i));

		results_add_subject(results, json_get_words(details, "name"), details);
		json_object_del(details, "name");
	}
	for (size_t i = 0; i < json_array_size(deviations); i++) {
		const char *text = json_string_value(json_array_get(deviations, i));

		results_add_deviation(results, "%s", text ? text : "");
	}
}

bool stored_results_load(const char *folder, struct stored_results *stored, struct error *error)
{
	*stored = (struct stored_results){ .facts = json_open_large(folder, RESULTS_FILE,
								    RESULTS_FORMAT,
								    RESULTS_SIZE_LIMIT, error) };
	if (!stored->facts)
		return false;
	stored->cases = json_incref(json_object_get(stored->facts, "cases"));
	json_object_del(stored->facts, "cases");
	if (!json_is_array(stored->cases))
		return error_set(error, "%s/%s: it has no list of cases", folder, RESULTS_FILE);
	read_facts(stored->facts, &stored->results);
	stored->infos = memory_alloc(json_array_size(stored->cases) + 1, sizeof(*stored->infos));
	for (size_t i = 0; i < json_array_size(stored->cases); i++) {
		if (!read_case(json_array_get(stored->cases, i), &stored->infos[i],
			       &stored->results, error))
			return error_locate(error, "%s/%s: case %zu", folder, RESULTS_FILE, i + 1);
	}
	return true;
}

void stored_results_free(struct stored_results *stored)
{
	results_free(&stored->results);
	free(stored->infos);
	json_decref(stored->cases);
	json_decref(stored->facts);
	*stored = (struct stored_results){ 0 };
}
