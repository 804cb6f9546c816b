#include "report/final/final_html.h"

#include <string.h>

#include "base/xml/markup.h"
#include "report/final/decisions.h"

static bool is_final(const struct run_record *record)
{
	return json_object_get(record->facts, "runs") != NULL;
}

static void print_link(FILE *out, const struct case_result *result)
{
	markup_between(out, "<a href=\"#", result->info->id, "\">");
	markup_between(out, "", result->info->id, "</a>");
}

static void print_cell(FILE *out, const char *text)
{
	markup_between(out, "<td>", text, "</td>");
}

static void print_run(FILE *out, const json_t *run)
{
	const json_t *summary = json_object_get(run, "summary");
	const char *started = json_get_words(run, "started");
	struct tally tally = { 0 };

	for (enum verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
		tally.of[verdict] = json_get_count(summary, verdict_name(verdict));
	fprintf(out, "<tr><th scope=\"row\">%zu</th>", json_get_count(run, "run"));
	markup_between(out, "<td>", json_get_text(run, "sample"), "");
	if (json_get_text(run, "received"))
		markup_between(out, "<br>received ", json_get_text(run, "received"), "");
	markup_between(
		out, "</td><td>",
		label_format("%.10s %.8s", started, strlen(started) > 10 ? started + 11 : "").text,
		"<br>");
	markup_between(out, "", json_get_text(run, "operator"), "</td>");
	markup_between(out, "<td>", json_get_text(run, "reader"), "<br>ATR ");
	markup_between(out, "", json_get_text(run, "atr"), "</td>");
	print_cell(out, tally_label(&tally).text);
	markup_between(out, "<td>", json_get_text(run, "report"), "<br>");
	markup_between(out, "", json_get_text(run, "tool"), "<br>");
	markup_between(out, "", json_get_text(run, "folder"), "</td></tr>\n");
}

static void print_runs(FILE *out, const json_t *runs)
{
	fputs("<section id=\"runs\"><h2>Samples and runs</h2>\n<p>This final report merges these "
	      "runs. A failure in any of them stands, whatever the others gave.</p>\n<table "
	      "class=\"listing\"><thead><tr><th>Run</th><th>Sample</th><th>Started (UTC), "
	      "operator</th><th>Reader</th><th>Verdicts</th><th>Report, tool, folder</th></tr>"
	      "</thead>\n",
	      out);
	for (size_t i = 0; i < json_array_size(runs); i++)
		print_run(out, json_array_get(runs, i));
	fputs("</table></section>\n", out);
}

static void print_open_cases(FILE *out, const struct results *results, const struct bucket *cases)
{
	markup_between(out, "<li><b>", cases->name, ":</b>");
	for (size_t i = 0; i < cases->count; i++) {
		fputs(i ? ", " : " ", out);
		print_link(out, &results->cases[cases->members[i]]);
	}
	fputs("</li>\n", out);
}

static void print_open(FILE *out, const struct run_record *record)
{
	const struct results *results = record->results;
	const json_t *plans = json_object_get(record->facts, "open_plans");
	struct buckets open = { 0 };

	for (size_t i = 0; i < results->count; i++) {
		if (verdict_is_open(results->cases[i].verdict))
			buckets_add(&open, verdict_name(results->cases[i].verdict), i);
	}
	fputs("<section id=\"open\"><h2>Still without a verdict</h2><ul>\n", out);
	for (size_t i = 0; i < json_array_size(plans); i++)
		markup_between(out, "<li><b>The whole plan ",
			       json_string_value(json_array_get(plans, i)),
			       ":</b> the statement names it, but no run has it.</li>\n");
	for (size_t i = 0; i < open.count; i++)
		print_open_cases(out, results, &open.at[i]);
	if (open.count + json_array_size(plans) == 0)
		fputs("<li>Nothing: every case has a verdict.</li>", out);
	fputs("</ul></section>\n", out);
	buckets_free(&open);
}

static void print_attempts(FILE *out, const json_t *decision)
{
	const json_t *attempts = json_object_get(decision, "attempts");

	fputs("<ul>", out);
	for (size_t i = 0; i < json_array_size(attempts); i++) {
		const json_t *attempt = json_array_get(attempts, i);
		const char *reason = json_get_words(attempt, "reason");

		fprintf(out, "<li>Run %zu", json_get_count(attempt, "run"));
		markup_between(out, " on ", json_get_text(attempt, "sample"), ": ");
		markup_between(out, "<b>", json_get_text(attempt, "verdict"), "</b>");
		markup_between(out, *reason ? "; " : "", reason, "</li>");
	}
	fputs("</ul>\n", out);
}

static void print_disagreements(FILE *out, const struct run_record *record)
{
	const struct results *results = record->results;
	size_t count = 0;

	for (size_t i = 0; i < results->count; i++) {
		const json_t *decision = decision_of(record->facts, results->cases[i].info->id);

		if (!decision_is_disputed(decision))
			continue;
		if (count++ == 0)
			fputs("<section id=\"retests\"><h2>Cases on which the runs "
			      "differ</h2><ul>\n",
			      out);
		fputs("<li>", out);
		print_link(out, &results->cases[i]);
		fprintf(out, ": the verdict is <b>%s</b>.",
			verdict_name(results->cases[i].verdict));
		print_attempts(out, decision);
		fputs("</li>\n", out);
	}
	fputs(count ? "</ul></section>\n" : "", out);
}

static void print_note(FILE *out, const json_t *note)
{
	fprintf(out, "<p class=\"review-note\"><b>%s</b>", review_note_title(note));
	markup_between(out, " by ", json_get_text(note, "by"), ", ");
	markup_between(out, "", json_get_text(note, "date"), ": ");
	markup_between(out, "", json_get_text(note, "text"), "</p>\n");
}

static void print_review(FILE *out, const struct run_record *record)
{
	const json_t *notes = json_object_get(record->facts, "review");

	if (json_array_size(notes) == 0)
		return;
	fputs("<section id=\"review\"><h2>Review</h2>\n<p>These are the opinions of the people "
	      "named. They change no verdict.</p>\n",
	      out);
	for (size_t i = 0; i < json_array_size(notes); i++) {
		const json_t *note = json_array_get(notes, i);
		const json_t *ids = json_object_get(note, "cases");

		fputs(json_array_size(ids) ? "<p>On" : "<p>On the whole report", out);
		for (size_t j = 0; j < json_array_size(ids); j++) {
			const struct case_result *result = results_find(
				record->results, json_string_value(json_array_get(ids, j)));

			if (!result)
				continue;
			fputs(j ? ", " : " ", out);
			print_link(out, result);
			fprintf(out, " (%s)", verdict_name(result->verdict));
		}
		fputs(":</p>", out);
		print_note(out, note);
	}
	fputs("</section>\n", out);
}

void final_html_overview(FILE *out, const struct run_record *record)
{
	if (!is_final(record))
		return;
	print_runs(out, json_object_get(record->facts, "runs"));
	if (!json_object_get(record->facts, "excerpt_of"))
		print_open(out, record);
	print_disagreements(out, record);
	print_review(out, record);
}

void final_html_case(FILE *out, const struct run_record *record, const struct case_result *result)
{
	const json_t *decision = decision_of(record->facts, result->info->id);
	const json_t *notes = json_object_get(record->facts, "review");

	if (!decision)
		return;
	if (json_get_count(decision, "run") > 0) {
		fprintf(out, "<p>Decided by run %zu", json_get_count(decision, "run"));
		markup_between(out, " on the sample ", json_get_text(decision, "sample"),
			       ".</p>\n");
	}
	if (json_array_size(json_object_get(decision, "attempts")) > 1)
		print_attempts(out, decision);
	for (size_t i = 0; i < json_array_size(notes); i++) {
		if (review_note_is_on(json_array_get(notes, i), result->info->id))
			print_note(out, json_array_get(notes, i));
	}
}

static void print_decided(FILE *out, const struct run_record *record, size_t run,
			  enum verdict verdict)
{
	const struct results *results = record->results;
	size_t count = 0;

	for (size_t i = 0; i < results->count; i++) {
		const json_t *decision = decision_of(record->facts, results->cases[i].info->id);

		if (results->cases[i].verdict != verdict || json_get_count(decision, "run") != run)
			continue;
		if (count++ == 0) {
			fprintf(out, "<tr><th scope=\"row\">%zu</th>", run);
			markup_between(out, "<th scope=\"row\">", json_get_text(decision, "sample"),
				       "</th>");
			fprintf(out, "<th scope=\"row\">%s</th><td>", verdict_name(verdict));
		}
		fputs(count > 1 ? ", " : "", out);
		print_link(out, &results->cases[i]);
	}
	fputs(count ? "</td></tr>\n" : "", out);
}

void final_html_decisions(FILE *out, const struct run_record *record)
{
	if (!is_final(record))
		return;
	fputs("<section id=\"decisions\"><h2>The sample and run that decided each "
	      "case</h2>\n<table "
	      "class=\"listing\"><thead><tr><th>Run</th><th>Sample</th><th>Verdict</th><th>Cases</"
	      "th>"
	      "</tr></thead>\n",
	      out);
	const json_t *runs = json_object_get(record->facts, "runs");
	for (size_t run = 1; run <= json_array_size(runs); run++) {
		for (enum verdict verdict = VERDICT_COUNT; verdict-- > 0;)
			print_decided(out, record, run, verdict);
	}
	fputs("</table></section>\n", out);
}
