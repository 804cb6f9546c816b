#include <stdlib.h>
#include <string.h>

#include "results/console.h"
#include "suites.h"

static const struct case_info info = { .id = "A_1", .purpose = "Purpose." };

/* Frees `results`; the caller frees the text. */
static char *printed(struct results *results)
{
	char *text = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&text, &size);

	console_case(out, &results->cases[0]);
	console_summary(out, results);
	fclose(out);
	results_free(results);
	return text;
}

START_TEST(a_finding_shows_under_a_passed_case_and_in_the_summary)
{
	struct results results = { 0 };
	struct case_result *result = results_add_case(&results, &info);

	result->verdict = VERDICT_PASS;
	case_add_control(result, "quiet", "", CONTROL_HELD, "as it should");
	case_add_control(result, "replay", "", CONTROL_FINDING, "accepted\x1B");
	char *text = printed(&results);
	assert_contains(text, "Purpose.\n    FINDING by the control replay: accepted\\x1B\n");
	assert_contains(text, "FINDINGS: 1 ");
	assert_contains(text, "\n  A_1, replay: accepted");
	ck_assert(!strstr(text, "quiet"));
	free(text);
}
END_TEST

START_TEST(a_case_that_fails_on_several_subjects_is_named_once)
{
	struct results results = { 0 };

	for (size_t i = 0; i < 3; i++)
		case_conclude(results_add_case(&results, &info), VERDICT_FAIL, "no steps");
	char *text = printed(&results);
	assert_contains(text, "\n    no steps\n");
	assert_contains(text, "\nFailed: A_1 (3 times)\n");
	free(text);
}
END_TEST

void add_console_tests(TCase *cases)
{
	add_test(cases, a_finding_shows_under_a_passed_case_and_in_the_summary, 1);
	add_test(cases, a_case_that_fails_on_several_subjects_is_named_once, 1);
}
