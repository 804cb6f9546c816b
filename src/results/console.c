#include "results/console.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "results/buckets.h"
#include "results/colour.h"
#include "results/notices.h"

static void print_failure(FILE *out, const struct pass_result *pass)
{
	for (const struct step_result *step = pass->steps; step < pass->steps + pass->step_count;
	     step++) {
		if (step->verdict != VERDICT_FAIL)
			continue;
		text_print_line(out, "    %s, step %u: %s", pass->name, step->number, step->action);
		text_print_line(out, "      expected  %s", step->expected);
		text_print_line(out, "      got       %s", step->observed);
	}
}

static void print_details(FILE *out, const struct case_result *result)
{
	for (size_t i = 0; i < result->pass_count; i++)
		print_failure(out, &result->passes[i]);
	if (result->pass_count == 0 && result->reason)
		text_print_line(out, "    %s", result->reason);
	if (result->info->reading)
		text_print_line(out, "    Reading: %s", result->info->reading);
}

/* Controls that held are left to the reports. */
static void print_controls(FILE *out, const struct case_result *result)
{
	for (size_t i = 0; i < result->control_count; i++) {
		const struct control_result *control = &result->controls[i];

		if (control->outcome == CONTROL_FINDING) {
			colour_print(out, VERDICT_INCONCLUSIVE, "    FINDING");
			text_print_line(out, " by the control %s: %s", control->name,
					control->observed);
		} else if (control->outcome == CONTROL_UNDECIDED) {
			text_print_line(out, "    The control %s is undecided: %s", control->name,
					control->observed);
		}
	}
}

void console_case(FILE *out, const struct case_result *result)
{
	const int verdict_width = 14;
	bool explained = result->reason && result->verdict != VERDICT_FAIL;
	const char *word = result->verdict == VERDICT_FAIL ? "FAIL" : verdict_name(result->verdict);

	colour_print(out, result->verdict, word);
	text_print_line(out, "%*s  %-12s  %s", verdict_width - (int)strlen(word), "",
			result->info->id, explained ? result->reason : result->info->purpose);
	if (result->verdict == VERDICT_FAIL)
		print_details(out, result);
	print_controls(out, result);
	fflush(out);
}

static void print_ids(FILE *out, const struct results *results, enum verdict verdict,
		      const char *title)
{
	const size_t most = 24;
	struct buckets ids = { 0 };

	for (size_t i = 0; i < results->count; i++) {
		if (results->cases[i].verdict == verdict)
			buckets_add(&ids, results->cases[i].info->id, i);
	}
	if (ids.count == 0)
		return;
	colour_print(out, verdict, title);
	fputc(':', out);
	for (size_t i = 0; i < ids.count && i < most; i++) {
		fprintf(out, " %s", ids.at[i].name);
		if (ids.at[i].count > 1)
			fprintf(out, " (%zu times)", ids.at[i].count);
	}
	if (ids.count > most)
		fprintf(out, " and %zu more", ids.count - most);
	fputc('\n', out);
	buckets_free(&ids);
}

static void print_findings(FILE *out, const struct results *results)
{
	const size_t most = 12;
	size_t count = results_count_findings(results);
	size_t shown = 0;

	if (count == 0)
		return;
	colour_print(out, VERDICT_INCONCLUSIVE, "FINDINGS");
	fprintf(out, ": %zu beyond the printed steps, which no verdict shows\n", count);
	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];

		for (size_t j = 0; j < result->control_count && shown < most; j++) {
			if (result->controls[j].outcome != CONTROL_FINDING)
				continue;
			text_print_line(out, "  %s%s%s, %s: %s", result->info->id,
					result->subject ? " on " : "",
					result->subject ? result->subject : "",
					result->controls[j].name, result->controls[j].observed);
			shown++;
		}
	}
	if (count > shown)
		fprintf(out, "  and %zu more\n", count - shown);
}

static void print_repeats(FILE *out, const struct results *results, bool confirmed)
{
	char *notice = notice_of_repeats(results, confirmed);

	if (notice)
		text_print_line(out, "%s", notice);
	free(notice);
}

static void print_counts(FILE *out, const struct results *results)
{
	static const enum verdict order[] = { VERDICT_PASS, VERDICT_FAIL, VERDICT_INCONCLUSIVE,
					      VERDICT_NOT_APPLICABLE, VERDICT_NOT_RUN };

	fprintf(out, "%zu cases", results->count);
	for (size_t i = 0; i < COUNT_OF(order); i++) {
		size_t count = results_count(results, order[i]);

		fputs(i == 0 ? ": " : ", ", out);
		colour_print(out, count > 0 ? order[i] : VERDICT_NOT_RUN,
			     label_format("%zu %s", count, verdict_name(order[i])).text);
	}
	fputc('\n', out);
}

void console_summary(FILE *out, const struct results *results)
{
	fputc('\n', out);
	print_ids(out, results, VERDICT_FAIL, "Failed");
	print_ids(out, results, VERDICT_INCONCLUSIVE, "Inconclusive");
	print_findings(out, results);
	print_repeats(out, results, false);
	print_repeats(out, results, true);
	if (results->is_on_draft)
		fputs("DRAFT: " DRAFT_NOTICE "\n", out);
	print_counts(out, results);
	if (results->power_cycles > 0)
		fprintf(out, "%zu APDUs and %zu power cycles in %.1f s\n", results->apdus,
			results->power_cycles, results->seconds);
}
