#include "results/results.h"

#include <stdlib.h>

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

void case_result_free(struct case_result *result)
{
	for (size_t i = 0; i < result->pass_count; i++)
		free_pass(&result->passes[i]);
	free(result->passes);
	free(result->reason);
}

void results_free(struct results *results)
{
	for (size_t i = 0; i < results->count; i++)
		case_result_free(&results->cases[i]);
	free(results->cases);
	free(results->subject);
	*results = (struct results){ 0 };
}
