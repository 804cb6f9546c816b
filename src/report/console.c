#include "report/console.h"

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
	if (result->info->reading)
		text_print_line(out, "    Reading: %s", result->info->reading);
}

void console_case(FILE *out, const struct case_result *result)
{
	bool explained = result->reason && result->verdict != VERDICT_FAIL;

	text_print_line(out, "%-14s  %-12s  %s",
			result->verdict == VERDICT_FAIL ? "FAIL" : verdict_name(result->verdict),
			result->info->id, explained ? result->reason : result->info->purpose);
	if (result->verdict == VERDICT_FAIL)
		print_details(out, result);
	fflush(out);
}

static void print_ids(FILE *out, const struct results *results, enum verdict verdict,
		      const char *title)
{
	const size_t most = 24;
	size_t count = results_count(results, verdict);
	size_t shown = 0;

	if (count == 0)
		return;
	fprintf(out, "%s:", title);
	for (size_t i = 0; i < results->count && shown < most; i++) {
		if (results->cases[i].verdict == verdict) {
			fprintf(out, " %s", results->cases[i].info->id);
			shown++;
		}
	}
	if (count > shown)
		fprintf(out, " and %zu more", count - shown);
	fputc('\n', out);
}

void console_summary(FILE *out, const struct results *results)
{
	fputc('\n', out);
	print_ids(out, results, VERDICT_FAIL, "Failed");
	print_ids(out, results, VERDICT_INCONCLUSIVE, "Inconclusive");
	fprintf(out,
		"%zu cases: %zu pass, %zu fail, %zu inconclusive, %zu not-applicable, %zu "
		"not-run\n",
		results->count, results_count(results, VERDICT_PASS),
		results_count(results, VERDICT_FAIL), results_count(results, VERDICT_INCONCLUSIVE),
		results_count(results, VERDICT_NOT_APPLICABLE),
		results_count(results, VERDICT_NOT_RUN));
	if (results->power_cycles > 0)
		fprintf(out, "%zu APDUs and %zu power cycles in %.1f s\n", results->apdus,
			results->power_cycles, results->seconds);
}
