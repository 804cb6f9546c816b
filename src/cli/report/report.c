/* report: the final report of a product, from its runs. */
#include "cli/conclude.h"
#include "report/final/decisions.h"
#include "report/final/final_report.h"
#include "report/record.h"
#include "report/results_json.h"

static const struct cli_option option_review = {
	.name = "review",
	.value = "FILE",
	.help = "comments and accepted deviations, with name and date"
};

static void print_case(const struct final_report *report, const struct case_result *result)
{
	const json_t *decision = decision_of(report->facts, result->info->id);

	if (result->verdict <= VERDICT_PASS)
		return;
	text_print_line(stdout, "%-14s  %s, in run %zu on %s%s", verdict_name(result->verdict),
			result->info->id, json_get_count(decision, "run"),
			json_get_words(decision, "sample"),
			decision_is_disputed(decision) ? "; other runs differ" : "");
}

static void print_summary(const struct final_report *report, const char *folder)
{
	const struct results *results = &report->merge.results;
	const json_t *plans = json_object_get(report->facts, "open_plans");
	const struct tally tally = tally_cases(results, NULL);

	for (size_t i = 0; i < report->sources.count; i++)
		text_print_line(stdout, "Run %zu: %s, on %s", i + 1,
				report->sources.runs[i]->folder,
				report->sources.runs[i]->ics.sample_id);
	for (size_t i = 0; i < results->count; i++)
		print_case(report, &results->cases[i]);
	printf("%zu cases: %s\n", results->count, tally_label(&tally).text);
	if (results_count_findings(results) > 0)
		printf("Findings: %zu\n", results_count_findings(results));
	printf("Cases still without a verdict: %zu\n",
	       json_array_size(json_object_get(report->facts, "open")));
	for (size_t i = 0; i < json_array_size(plans); i++)
		text_print_line(stdout, "No run has the plan %s.",
				json_string_value(json_array_get(plans, i)));
	puts(json_get_words(json_object_get(report->facts, "conformity"), "statement"));
	text_print_line(stdout, "Final report: %s", folder);
}

static enum exit_status cli_report(const struct arguments *arguments)
{
	const char *folder = option_value(arguments, &option_out);
	struct final_report report = { 0 };
	struct reporting reporting;
	struct error error;
	bool ok = cli_reporting_load(arguments, &reporting, &error);

	for (size_t i = 0; ok && i < arguments->operand_count; i++)
		ok = final_report_add(&report, arguments->operands[i], &error);
	ok = ok &&
	     final_report_merge(&report, option_value(arguments, &option_review),
				reporting.particulars, &error) &&
	     final_report_save(&report, folder, reporting.signer, &error);
	if (ok && option_value(arguments, &option_json))
		results_print(stdout, &report.merge.results, report.facts);
	else if (ok)
		print_summary(&report, folder);
	enum exit_status status =
		ok ? cli_status_of(&report.merge.results) : cli_fail(EXIT_WRONG_CALL, &error);
	final_report_free(&report);
	reporting_free(&reporting);
	return status;
}

const struct subcommand report_commands[] = {
	{ .name = "report",
	  .synopsis = " RUN... [--review FILE] [--lab FILE] [--pdf] --out DIR",
	  .summary = "Merge the runs of one product into its final report",
	  .options = OPTIONS(&option_review, REPORTING_OPTIONS),
	  .required = OPTIONS(&option_out),
	  .least_operands = 1,
	  .most_operands = SIZE_MAX,
	  .run = cli_report },
	{ 0 },
};
