#include "results/results.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

const char *verdict_name(enum verdict verdict)
{
	static const char *const names[VERDICT_COUNT] = {
		[VERDICT_NOT_RUN] = "not-run", [VERDICT_NOT_APPLICABLE] = "not-applicable",
		[VERDICT_PASS] = "pass",       [VERDICT_INCONCLUSIVE] = "inconclusive",
		[VERDICT_FAIL] = "fail",
	};

	return names[verdict];
}

const char *control_outcome_name(enum control_outcome outcome)
{
	static const char *const names[] = {
		[CONTROL_HELD] = "held",
		[CONTROL_UNDECIDED] = "undecided",
		[CONTROL_VOIDS_PASS] = "voids-pass",
		[CONTROL_FINDING] = "finding",
	};

	return names[outcome];
}

bool verdict_from_name(const char *name, enum verdict *verdict)
{
	for (enum verdict each = 0; each < VERDICT_COUNT; each++) {
		if (text_equal(name, verdict_name(each))) {
			*verdict = each;
			return true;
		}
	}
	return false;
}

bool control_outcome_from_name(const char *name, enum control_outcome *outcome)
{
	for (enum control_outcome each = 0; each <= CONTROL_FINDING; each++) {
		if (text_equal(name, control_outcome_name(each))) {
			*outcome = each;
			return true;
		}
	}
	return false;
}

struct label case_unit(const struct case_info *info)
{
	size_t last = strlen(info->id);

	while (last > 0 && !strchr("_-", info->id[last - 1]))
		last--;
	if (last < 2 || !isdigit((unsigned char)info->id[last]))
		return label_format("%s", info->id);
	return label_format("%.*s", (int)last - 1, info->id);
}

const char *case_subject(const struct results *results, const struct case_result *result)
{
	if (result->subject)
		return result->subject;
	return results->subject ? results->subject : "";
}

void results_add_deviation(struct results *results, const char *format, ...)
{
	va_list arguments;

	results->deviations = memory_grow(results->deviations, results->deviation_count,
					  sizeof(*results->deviations));
	va_start(arguments, format);
	results->deviations[results->deviation_count++] = text_vformat(format, arguments);
	va_end(arguments);
}

const char *results_add_subject(struct results *results, const char *name, json_t *details)
{
	results->subjects =
		memory_grow(results->subjects, results->subject_count, sizeof(*results->subjects));
	results->subjects[results->subject_count] = (struct subject){ text_copy(name), details };
	return results->subjects[results->subject_count++].name;
}

void case_add_control(struct case_result *result, const char *name, const char *purpose,
		      enum control_outcome outcome, const char *observed)
{
	result->controls =
		memory_grow(result->controls, result->control_count, sizeof(*result->controls));
	result->controls[result->control_count++] = (struct control_result){
		text_copy(name),
		text_copy(purpose),
		outcome,
		text_copy(observed),
	};
	if (outcome == CONTROL_VOIDS_PASS)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "a pass would prove nothing: the control %s did not hold: %s", name,
			      observed);
}

size_t case_count_findings(const struct case_result *result)
{
	size_t count = 0;

	for (size_t i = 0; i < result->control_count; i++)
		count += result->controls[i].outcome == CONTROL_FINDING;
	return count;
}

size_t results_count_findings(const struct results *results)
{
	size_t count = 0;

	for (size_t i = 0; i < results->count; i++)
		count += case_count_findings(&results->cases[i]);
	return count;
}

struct case_result *results_add_case(struct results *results, const struct case_info *info)
{
	results->cases = memory_grow(results->cases, results->count, sizeof(*results->cases));
	results->cases[results->count].info = info;
	return &results->cases[results->count++];
}

struct pass_result *case_add_pass(struct case_result *result, const char *name)
{
	result->passes = memory_grow(result->passes, result->pass_count, sizeof(*result->passes));
	result->passes[result->pass_count].name = text_copy(name);
	return &result->passes[result->pass_count++];
}

/* Takes over `reason`. */
static void raise_verdict(enum verdict *standing, char **standing_reason, enum verdict verdict,
			  char *reason)
{
	if (reason && !*reason) { /* results.json cannot tell it from none */
		free(reason);
		reason = NULL;
	}
	if (verdict > *standing || (verdict == *standing && !*standing_reason)) {
		free(*standing_reason);
		*standing = verdict;
		*standing_reason = reason;
	} else {
		free(reason);
	}
}

void pass_conclude(struct pass_result *pass, enum verdict verdict, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	raise_verdict(&pass->verdict, &pass->reason, verdict, text_vformat(format, arguments));
	va_end(arguments);
}

void case_conclude(struct case_result *result, enum verdict verdict, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	raise_verdict(&result->verdict, &result->reason, verdict, text_vformat(format, arguments));
	va_end(arguments);
}

void pass_add_step(struct pass_result *pass, unsigned number, enum verdict verdict,
		   const char *action, const char *expected, const char *observed)
{
	pass->steps = memory_grow(pass->steps, pass->step_count, sizeof(*pass->steps));
	pass->steps[pass->step_count++] = (struct step_result){
		number, verdict, text_copy(action), text_copy(expected), text_copy(observed),
	};
	if (verdict == VERDICT_FAIL)
		pass_conclude(pass, verdict, "step %u (%s): expected %s; got %s", number, action,
			      expected, observed);
	else if (verdict == VERDICT_PASS)
		raise_verdict(&pass->verdict, &pass->reason, verdict, NULL);
	else if (verdict != VERDICT_NOT_RUN)
		pass_conclude(pass, verdict, "step %u (%s): %s", number, action, observed);
}

void case_gather_passes(struct case_result *result)
{
	for (size_t i = 0; i < result->pass_count; i++) {
		const struct pass_result *pass = &result->passes[i];
		char *reason =
			pass->reason ? text_format("%s: %s", pass->name, pass->reason) : NULL;

		raise_verdict(&result->verdict, &result->reason, pass->verdict, reason);
	}
}

const struct case_result *results_find(const struct results *results, const char *id)
{
	for (size_t i = 0; i < results->count; i++) {
		if (text_equal(results->cases[i].info->id, id))
			return &results->cases[i];
	}
	return NULL;
}

size_t results_count(const struct results *results, enum verdict verdict)
{
	size_t count = 0;

	for (size_t i = 0; i < results->count; i++)
		count += results->cases[i].verdict == verdict;
	return count;
}

static void free_pass(struct pass_result *pass)
{
	for (size_t i = 0; i < pass->step_count; i++) {
		free(pass->steps[i].action);
		free(pass->steps[i].expected);
		free(pass->steps[i].observed);
	}
	free(pass->steps);
	free(pass->reason);
	free(pass->name);
}

void case_drop_last_pass(struct case_result *result)
{
	free_pass(&result->passes[--result->pass_count]);
	result->passes[result->pass_count] = (struct pass_result){ 0 };
}

enum verdict results_overall(const struct results *results)
{
	if (results_count(results, VERDICT_FAIL) > 0)
		return VERDICT_FAIL;
	if (results_count(results, VERDICT_INCONCLUSIVE) > 0 || error_is_set(&results->stopped) ||
	    results_count(results, VERDICT_PASS) == 0)
		return VERDICT_INCONCLUSIVE;
	return VERDICT_PASS;
}

void case_result_free(struct case_result *result)
{
	for (size_t i = 0; i < result->pass_count; i++)
		free_pass(&result->passes[i]);
	for (size_t i = 0; i < result->control_count; i++) {
		free(result->controls[i].name);
		free(result->controls[i].purpose);
		free(result->controls[i].observed);
	}
	free(result->controls);
	free(result->passes);
	free(result->reason);
}

void results_free(struct results *results)
{
	for (size_t i = 0; i < results->count; i++)
		case_result_free(&results->cases[i]);
	for (size_t i = 0; i < results->subject_count; i++) {
		free(results->subjects[i].name);
		json_decref(results->subjects[i].details);
	}
	for (size_t i = 0; i < results->deviation_count; i++)
		free(results->deviations[i]);
	free(results->deviations);
	json_decref(results->repeats);
	free(results->subjects);
	free(results->cases);
	free(results->subject);
	*results = (struct results){ 0 };
}
