#include "results/notices.h"

#include <stdlib.h>

#include "results/buckets.h"

/* Takes over `text`. */
static char *append_count(char *text, const char *separator, size_t count, const char *what)
{
	char *longer = text_format("%s%s%zu %s", text, separator, count, what);

	free(text);
	return longer;
}

char *notice_of_repeats(const struct results *results, bool confirmed)
{
	struct buckets commands = { 0 };
	char *text = NULL;

	for (size_t i = 0; i < json_array_size(results->repeats); i++) {
		const json_t *repeat = json_array_get(results->repeats, i);

		if (json_is_true(json_object_get(repeat, "confirmed")) == confirmed)
			buckets_add(&commands, json_get_words(repeat, "command"), i);
	}
	if (commands.count > 0)
		text = text_copy(
			confirmed ? "Repeats that gave the same answer again:"
				  : "REPEATS after a glitch, or after a rare defect of the chip:");
	for (size_t i = 0; i < commands.count; i++)
		text = append_count(text, i ? ", " : " ", commands.at[i].count,
				    label_format("of %s", commands.at[i].name).text);
	buckets_free(&commands);
	return text;
}

char *notice_of_nothing_judged(const struct results *results)
{
	const size_t most = 4;
	struct buckets reasons = { 0 };
	size_t left_out = results_count(results, VERDICT_NOT_RUN);
	size_t not_applicable = results_count(results, VERDICT_NOT_APPLICABLE);

	if (left_out + not_applicable < results->count)
		return NULL;
	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];

		if (result->verdict == VERDICT_NOT_RUN || left_out == 0)
			buckets_add(&reasons, result->reason ? result->reason : "no reason", i);
	}
	char *text =
		text_copy(results->count ? "nothing was tested:"
					 : "nothing was tested: there is no case for this input");
	for (size_t i = 0; i < reasons.count && i < most; i++)
		text = append_count(text, i ? ", " : " ", reasons.at[i].count,
				    label_format("%s (%s)", left_out ? "not run" : "not applicable",
						 reasons.at[i].name)
					    .text);
	if (left_out > 0 && not_applicable > 0)
		text = append_count(text, ", ", not_applicable, "not applicable");
	buckets_free(&reasons);
	return text;
}
