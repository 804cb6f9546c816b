#include "report/export/junit.h"

#include "base/xml/markup.h"
#include "report/final/decisions.h"
#include "results/notices.h"

static void print_counts(FILE *out, size_t count, const struct tally *tally)
{
	fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"", count,
		tally->of[VERDICT_FAIL], tally->of[VERDICT_INCONCLUSIVE]);
}

static void print_failed_steps(FILE *out, const struct pass_result *pass)
{
	for (size_t i = 0; i < pass->step_count; i++) {
		const struct step_result *step = &pass->steps[i];

		if (step->verdict != VERDICT_FAIL)
			continue;
		markup_text(out, pass->name);
		fprintf(out, ", step %u: ", step->number);
		markup_text(out, step->action);
		markup_between(out, "\n  expected  ", step->expected, "\n");
		markup_between(out, "  got       ", step->observed, "\n");
	}
}

static void print_outcome(FILE *out, const struct case_result *result)
{
	const char *element = result->verdict == VERDICT_FAIL ? "failure" : "error";

	if (result->verdict < VERDICT_PASS) {
		fprintf(out, "<skipped message=\"%s", verdict_name(result->verdict));
		markup_between(out, result->reason ? ": " : "", result->reason, "\"/>");
		return;
	}
	fprintf(out, "<%s type=\"%s\"", element, verdict_name(result->verdict));
	markup_between(out, " message=\"", result->reason, "\">");
	markup_between(out, "", result->info->purpose, "\n");
	for (size_t i = 0; i < result->pass_count; i++)
		print_failed_steps(out, &result->passes[i]);
	if (result->info->reading)
		markup_between(out, "Reading: ", result->info->reading, "\n");
	fprintf(out, "</%s>", element);
}

static void print_decision(FILE *out, const json_t *facts, const char *id)
{
	const json_t *decision = decision_of(facts, id);
	const json_t *attempts = json_object_get(decision, "attempts");
	const json_t *notes = json_object_get(facts, "review");

	for (size_t i = 0; i < json_array_size(attempts); i++) {
		const json_t *attempt = json_array_get(attempts, i);
		size_t run = json_get_count(attempt, "run");

		fprintf(out, "%s %zu",
			run == json_get_count(decision, "run") ? "Decided by run" : "Run", run);
		markup_between(out, " on ", json_get_text(attempt, "sample"), ": ");
		markup_between(out, "", json_get_text(attempt, "verdict"), "\n");
	}
	for (size_t i = 0; decision && i < json_array_size(notes); i++) {
		const json_t *note = json_array_get(notes, i);

		if (!review_note_is_on(note, id))
			continue;
		fputs(review_note_title(note), out);
		markup_between(out, " by ", json_get_text(note, "by"), ", ");
		markup_between(out, "", json_get_text(note, "date"), ": ");
		markup_between(out, "", json_get_text(note, "text"), "\n");
	}
}

static void print_remarks(FILE *out, const json_t *facts, const struct case_result *result)
{
	fputs("<system-out>", out);
	for (size_t i = 0; i < result->control_count; i++) {
		const struct control_result *control = &result->controls[i];

		if (control->outcome != CONTROL_FINDING)
			continue;
		markup_between(out, "FINDING by the control ", control->name, ": ");
		markup_between(out, "", control->observed, "\n");
	}
	print_decision(out, facts, result->info->id);
	fputs("</system-out>", out);
}

static void print_suite(FILE *out, const struct run_record *record, const struct bucket *suite)
{
	const struct results *results = record->results;
	struct tally tally = tally_cases(results, suite);

	markup_between(out, " <testsuite name=\"", suite->name, "\"");
	print_counts(out, suite->count, &tally);
	fprintf(out, " skipped=\"%zu\"",
		tally.of[VERDICT_NOT_APPLICABLE] + tally.of[VERDICT_NOT_RUN]);
	markup_between(out, " timestamp=\"", label_format("%.19s", results->started.text).text,
		       "\">\n");
	if (results->is_on_draft)
		markup_between(out, "  <properties><property name=\"draft\" value=\"", DRAFT_NOTICE,
			       "\"/></properties>\n");
	for (size_t i = 0; i < suite->count; i++) {
		const struct case_result *result = &results->cases[suite->members[i]];

		markup_between(out, "  <testcase name=\"", result->info->id, "\"");
		markup_between(out, " classname=\"", suite->name, "\">");
		if (result->verdict != VERDICT_PASS)
			print_outcome(out, result);
		if (case_count_findings(result) > 0 || decision_of(record->facts, result->info->id))
			print_remarks(out, record->facts, result);
		fputs("</testcase>\n", out);
	}
	fputs(" </testsuite>\n", out);
}

static void print_early_end(FILE *out, const struct results *results)
{
	fputs(" <testsuite name=\"run\" tests=\"1\" failures=\"0\" errors=\"1\" skipped=\"0\">\n"
	      "  <testcase name=\"completion\" classname=\"run\"><error type=\"inconclusive\"",
	      out);
	markup_between(out, " message=\"",
		       error_is_set(&results->stopped) ? results->stopped.text
						       : "the run did not reach its end",
		       "\"/></testcase>\n </testsuite>\n");
}

void junit_print(FILE *out, const struct run_record *record)
{
	const struct results *results = record->results;
	struct buckets suites =
		results->subject_count > 1 ? cases_by_subject(results) : cases_by_unit(results);
	struct tally tally = tally_cases(results, NULL);
	/* A run that ended early must not look green, even if no case shows it. */
	bool ended_early = (error_is_set(&results->stopped) || !results->complete) &&
			   tally.worst <= VERDICT_PASS;

	tally.of[VERDICT_INCONCLUSIVE] += ended_early;
	fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
	markup_between(out, "<testsuites name=\"",
		       results->subject && *results->subject ? results->subject : PACKAGE_NAME,
		       "\"");
	print_counts(out, results->count + ended_early, &tally);
	fprintf(out, " time=\"%.3f\">\n",
		json_number_value(json_object_get(record->facts, "seconds")));
	for (size_t i = 0; i < suites.count; i++)
		print_suite(out, record, &suites.at[i]);
	if (ended_early)
		print_early_end(out, results);
	fputs("</testsuites>\n", out);
	buckets_free(&suites);
}
