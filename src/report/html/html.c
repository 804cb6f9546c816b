#include "report/html/html.h"

#include <openssl/evp.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/xml/markup.h"
#include "crypto/hash.h"
#include "report/certifier/sections.h"
#include "report/final/final_html.h"
#include "report/html/html_case.h"
#include "report/html/html_profiles.h"
#include "report/html/html_results.h"
#include "report/html/html_subjects.h"
#include "report/show/contents_html.h"
#include "results/notices.h"

static const uint8_t style[] = {
#include "report.css.inc"
};

static const uint8_t script[] = {
#include "report.js.inc"
};

static const char *particular(const struct run_record *record, const char *name)
{
	return json_get_text(json_object_get(record->facts, "report"), name);
}

static const char *report_id(const struct run_record *record)
{
	return particular(record, "id") ? particular(record, "id") : "without an id";
}

/* The browser then runs this script alone and fetches nothing, whatever the page should hold. */
static void print_policy(FILE *out)
{
	struct buffer digest = { 0 };
	uint8_t base64[48];

	hash_put(&digest, HASH_SHA256, VIEW_OF(script));
	EVP_EncodeBlock(base64, digest.at, (int)digest.size);
	fprintf(out,
		"<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
		"img-src data:; style-src 'unsafe-inline'; script-src 'sha256-%s'\">\n",
		(const char *)base64);
	buffer_free(&digest);
}

static void print_head(FILE *out, const struct run_record *record)
{
	static const struct escapes in_css = { "\"\\<", { "\\22 ", "\\5C ", "\\3C " } };

	fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
	      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
	      out);
	print_policy(out);
	markup_between(out, "<title>Test report ", report_id(record), "</title>\n<style>\n");
	fwrite(style, 1, sizeof(style), out);
	certifier_style(out);
	fputs("@page { @bottom-left { content: \"Test report ", out);
	text_print_escaped(out, report_id(record), &in_css);
	fputs("\"; } }\n</style>\n</head>\n<body>\n", out);
}

struct banner {
	enum verdict colour;
	const char *sentence;
};

/* It is green only if nothing is left open. */
static struct banner banner_of(const struct results *results, const struct tally *tally)
{
	if (tally->worst == VERDICT_FAIL)
		return (struct banner){ VERDICT_FAIL, "At least one case failed." };
	if (error_is_set(&results->stopped) || !results->complete)
		return (struct banner){ VERDICT_INCONCLUSIVE, "The run ended early." };
	if (tally->worst == VERDICT_INCONCLUSIVE)
		return (struct banner){ VERDICT_INCONCLUSIVE,
					"No case failed, but not all could be decided." };
	if (tally->worst != VERDICT_PASS)
		return (struct banner){ VERDICT_INCONCLUSIVE, "Nothing was tested." };
	if (tally->of[VERDICT_NOT_RUN] > 0)
		return (struct banner){ VERDICT_NOT_RUN,
					"Every case that ran passed, but some were not run." };
	return (struct banner){ results->is_on_draft ? VERDICT_NOT_RUN : VERDICT_PASS,
				"Every case that ran passed." };
}

static void print_header(FILE *out, const struct run_record *record)
{
	const struct results *results = record->results;
	struct tally tally = tally_cases(results, NULL);
	size_t findings = results_count_findings(results);
	const struct banner banner = banner_of(results, &tally);

	markup_between(out, "<header><h1>Test report <span>", report_id(record), "</span></h1>\n");
	if (results->is_on_draft)
		markup_between(out, "<p class=\"draft inconclusive\"><b>", DRAFT_NOTICE,
			       "</b></p>\n");
	fprintf(out, "<p class=\"overall %s\"><b>%s</b> %zu cases: %s.",
		verdict_name(banner.colour), banner.sentence, results->count,
		tally_label(&tally).text);
	if (findings > 0)
		fprintf(out, " <a class=\"badge finding\" href=\"#findings\">%zu finding%s</a>",
			findings, findings == 1 ? "" : "s");
	fputs("</p></header>\n", out);
}

/* Nothing for NULL. */
static void print_fact(FILE *out, const char *name, const char *value)
{
	if (!value)
		return;
	fprintf(out, "<div><dt>%s</dt>", name);
	markup_between(out, "<dd>", value, "</dd></div>\n");
}

static void print_time(FILE *out, const char *name, const char *timestamp)
{
	if (timestamp && strlen(timestamp) >= sizeof("YYYY-MM-DDThh:mm:ss"))
		print_fact(out, name,
			   label_format("%.10s %.8s UTC", timestamp, timestamp + 11).text);
}

static void print_standards(FILE *out, const struct results *results)
{
	struct buckets standards = { 0 };

	for (size_t i = 0; i < results->count; i++) {
		const char *standard = results->cases[i].info->standard;

		if (standard && *standard)
			buckets_add(&standards, standard, i);
	}
	fputs("<div><dt>Standards</dt><dd>", out);
	for (size_t i = 0; i < standards.count; i++)
		markup_between(out, i ? "<br>" : "", standards.at[i].name, "");
	fputs("</dd></div>\n", out);
	buckets_free(&standards);
}

static void print_sample(FILE *out, const struct run_record *record)
{
	const struct results *results = record->results;
	const json_t *sample = json_object_get(record->facts, "sample");

	print_fact(out, "Sample",
		   results->subject && *results->subject ? results->subject : "see Subjects");
	if (results->subject_count > 1)
		print_fact(out, "Subjects", label_format("%zu", results->subject_count).text);
	print_fact(out, "Vendor", json_get_text(sample, "vendor"));
	print_fact(out, "Product", json_get_text(sample, "product"));
	print_fact(out, "Description", json_get_text(sample, "description"));
	if (json_object_get(sample, "profiles")) {
		fputs("<div><dt>Profiles</dt><dd>", out);
		html_declared_profiles(out, json_object_get(sample, "profiles"));
		fputs("</dd></div>\n", out);
	}
	print_fact(out, "Reader", json_get_text(record->facts, "reader"));
	print_fact(out, "ATR", json_get_text(record->facts, "atr"));
}

static void print_particulars(FILE *out, const struct run_record *record)
{
	static const char *const parties[][2] = { { "Laboratory", "laboratory" },
						  { "Customer", "customer" },
						  { "Operator", "operator" } };
	const struct traffic *traffic = record->traffic;

	fputs("<section class=\"particulars\"><dl>\n", out);
	for (size_t i = 0; i < COUNT_OF(parties); i++) {
		const char *value = particular(record, parties[i][1]);

		print_fact(out, parties[i][0], value ? value : "not stated");
	}
	print_fact(out, "Sample received", particular(record, "received"));
	print_time(out, "Test started", record->results->started.text);
	if (traffic->count > 0)
		print_time(out, "Last message", traffic->messages[traffic->count - 1].time);
	print_time(out, "Report issued", particular(record, "issued"));
	print_standards(out, record->results);
	print_fact(out, "Tool", json_get_text(record->facts, "tool"));
	fputs("</dl><dl>\n", out);
	print_sample(out, record);
	fputs("</dl></section>\n", out);
}

static void print_findings(const struct page *page)
{
	const struct results *results = page->record->results;
	FILE *out = page->out;

	if (results_count_findings(results) == 0)
		return;
	fputs("<section id=\"findings\"><h2>Findings</h2>\n<p>Controls found these defects. No "
	      "printed step is about them, so they change no verdict.</p><ul>\n",
	      out);
	for (size_t i = 0; i < results->count; i++) {
		const struct case_result *result = &results->cases[i];

		for (size_t j = 0; j < result->control_count; j++) {
			if (result->controls[j].outcome != CONTROL_FINDING)
				continue;
			fputs("<li>", out);
			page_print_link(page, i);
			fputs(", ", out);
			if (results->subject_count > 1)
				markup_between(out, "", case_subject(results, result), ", ");
			markup_between(out, "", result->controls[j].name, ": ");
			markup_between(out, "", result->controls[j].observed, "</li>\n");
		}
	}
	fputs("</ul></section>\n", out);
}

static void print_repeat(FILE *out, const json_t *repeat)
{
	fputs("<li>", out);
	if (json_get_count(repeat, "run") > 0)
		fprintf(out, "Run %zu, ", json_get_count(repeat, "run"));
	markup_between(out, "", json_get_words(repeat, "case"), " ");
	markup_between(out, "",
		       place_label(json_get_words(repeat, "pass"),
				   (unsigned)json_get_count(repeat, "step"))
			       .text,
		       ": ");
	markup_between(out, "", json_get_words(repeat, "command"), ": ");
	markup_between(out, "", json_get_words(repeat, "answer"), "</li>\n");
}

static void print_repeats_of_a_kind(FILE *out, const struct results *results, bool confirmed)
{
	char *notice = notice_of_repeats(results, confirmed);

	if (!notice)
		return;
	markup_between(out, confirmed ? "<details><summary>" : "<details open><summary>", notice,
		       "</summary><ul>\n");
	for (size_t i = 0; i < json_array_size(results->repeats); i++) {
		const json_t *repeat = json_array_get(results->repeats, i);

		if (json_is_true(json_object_get(repeat, "confirmed")) == confirmed)
			print_repeat(out, repeat);
	}
	fputs("</ul></details>\n", out);
	free(notice);
}

static void print_repeats(FILE *out, const struct results *results)
{
	if (json_array_size(results->repeats) == 0)
		return;
	fputs("<section class=\"repeats\"><h2>Repeats</h2>\n<p>These answers could have come from "
	      "the reader or the link, so "
	      "the work was done again after a power cycle. If they gather at one command, suspect "
	      "the chip.</p>\n",
	      out);
	print_repeats_of_a_kind(out, results, false);
	print_repeats_of_a_kind(out, results, true);
	fputs("</section>\n", out);
}

static void print_deviations(FILE *out, const struct run_record *record)
{
	json_t *deviations = record_deviations(record);

	fputs("<section><h2>Deviations and exclusions</h2><ul>\n", out);
	for (size_t i = 0; i < json_array_size(deviations); i++)
		markup_between(out, "<li>", json_string_value(json_array_get(deviations, i)),
			       "</li>\n");
	fputs(json_array_size(deviations) ? "</ul></section>\n" : "<li>None.</li></ul></section>\n",
	      out);
	json_decref(deviations);
}

/* Of the reader and the sample, before the first case. */
static void print_checks(FILE *out, const json_t *checks)
{
	if (json_array_size(checks) == 0)
		return;
	fputs("<section class=\"checks\"><h2>Checks before the run</h2><dl>\n", out);
	for (size_t i = 0; i < json_array_size(checks); i++) {
		const json_t *check = json_array_get(checks, i);
		const char *reason = json_get_words(check, "reason");

		markup_between(out, "<div><dt>", json_get_text(check, "name"), "</dt>");
		markup_between(out, "<dd>", json_get_text(check, "outcome"), *reason ? ": " : "");
		markup_between(out, "", reason, "</dd></div>\n");
	}
	fputs("</dl></section>\n", out);
}

static void print_readings(FILE *out, const struct results *results)
{
	struct buckets readings = { 0 };
	struct buckets seen = { 0 };

	for (size_t i = 0; i < results->count; i++) {
		const struct case_info *info = results->cases[i].info;

		if (info->reading && results->cases[i].verdict >= VERDICT_PASS &&
		    buckets_find(&seen, info->id)->count == 0) {
			buckets_add(&seen, info->id, i);
			buckets_add(&readings, info->reading, i);
		}
	}
	if (readings.count > 0)
		fputs("<section><h2>Readings of the standards</h2>\n<p>Where a standard is "
		      "misprinted or silent, these cases were run as follows.</p><ul>\n",
		      out);
	for (const struct bucket *each = readings.at;
	     each != NULL && each < readings.at + readings.count; each++) {
		for (size_t i = 0; i < each->count; i++)
			markup_between(out, i ? ", " : "<li><b>",
				       results->cases[each->members[i]].info->id, "");
		markup_between(out, ":</b> ", each->name, "</li>\n");
	}
	fputs(readings.count ? "</ul></section>\n" : "", out);
	buckets_free(&seen);
	buckets_free(&readings);
}

static void print_files(FILE *out, const struct manifest *files)
{
	if (files->count == 0)
		return;
	fputs("<section><h2>Inputs and evidence</h2>\n<table class=\"files\"><thead><tr>"
	      "<th>File of the run folder</th><th>SHA-256</th></tr></thead>\n",
	      out);
	for (size_t i = 0; i < files->count; i++) {
		const struct manifest_entry *file = &files->entries[i];

		/* A report that is written again must not list itself. */
		if (manifest_is_report(file->name))
			continue;
		markup_between(out, "<tr><td>", file->name, "</td>");
		fprintf(out, "<td><code>%s</code></td></tr>\n", file->digest);
	}
	fputs("</table></section>\n", out);
}

static void print_end(FILE *out, const struct run_record *record)
{
	fputs("<footer><p>The results relate only to the items tested, as they were received. The "
	      "sample's description is the customer's statement. This report may be reproduced "
	      "only in full.</p>\n<p class=\"release\">Authorised by: ",
	      out);
	markup_between(out, "<span>", particular(record, "authorised_by"),
		       "</span> Date and signature: <span></span></p>\n");
	markup_between(out, "<p class=\"end\">End of report ", report_id(record),
		       "</p></footer>\n<script>");
	fwrite(script, 1, sizeof(script), out);
	fputs("</script>\n</body>\n</html>\n", out);
}

void html_print(FILE *out, const struct run_record *record)
{
	const struct results *results = record->results;
	struct page page = page_make(out, record);

	print_head(out, record);
	certifier_front(out, record);
	print_header(out, record);
	html_toolbar(&page);
	html_subject_verdicts(&page);
	print_particulars(out, record);
	certifier_conformity(out, record);
	final_html_overview(out, record);
	html_overview(&page);
	print_findings(&page);
	print_repeats(out, results);
	print_deviations(out, record);
	certifier_statement(out, record);
	contents_html_print(out, record);
	html_results(&page);
	final_html_decisions(out, record);
	print_checks(out, json_object_get(record->facts, "checks"));
	html_remaining_messages(&page);
	print_readings(out, results);
	html_profile_legend(&page);
	print_files(out, record->files);
	print_end(out, record);
	page_free(&page);
}
