#include "report/html/html_results.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/xml/markup.h"
#include "report/certifier/units.h"

enum {
	/* In a larger run, such as a master list's, cases without remark are only named. */
	DETAILED_CASES = 2000,
	CELLS_OF_A_UNIT = 120,
	DETAIL_DEPTH = 6
};

static bool is_detailed(const struct results *results, const struct case_result *result)
{
	return results->count <= DETAILED_CASES || results->subject_count < 2 ||
	       result->verdict > VERDICT_PASS || case_count_findings(result) > 0;
}

/* NOLINTNEXTLINE(misc-no-recursion): DETAIL_DEPTH bounds it */
void html_value(FILE *out, json_t *value, unsigned depth)
{
	if (json_is_string(value)) {
		markup_text(out, json_string_value(value));
	} else if (json_is_array(value) && depth < DETAIL_DEPTH) {
		for (size_t i = 0; i < json_array_size(value); i++) {
			fputs(i && !json_is_object(json_array_get(value, i)) ? ", " : "", out);
			html_value(out, json_array_get(value, i), depth + 1);
		}
	} else if (json_is_object(value) && depth < DETAIL_DEPTH) {
		fputs("<dl>", out);
		for (void *at = json_object_iter(value); at;
		     at = json_object_iter_next(value, at)) {
			markup_between(out, "<div><dt>", json_object_iter_key(at), "</dt><dd>");
			html_value(out, json_object_iter_value(at), depth + 1);
			fputs("</dd></div>", out);
		}
		fputs("</dl>\n", out);
	} else {
		char *text =
			memory_require(json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(9)));

		markup_text(out, text);
		free(text);
	}
}

static void print_cells(FILE *out, const struct results *results, const struct bucket *unit)
{
	fputs("<div class=\"cells\">", out);
	for (size_t i = 0; i < unit->count; i++) {
		const struct case_result *result = &results->cases[unit->members[i]];
		const char *verdict = verdict_name(result->verdict);

		fprintf(out, "<a class=\"%s%s\" href=\"#c%zu\"", verdict,
			case_count_findings(result) ? " finding" : "", unit->members[i]);
		markup_between(out, " title=\"", result->info->id, ": ");
		fprintf(out, "%s\"></a>", verdict);
	}
	fputs("</div>", out);
}

static void print_bar(FILE *out, const struct tally *tally)
{
	fputs("<div class=\"bar\">", out);
	for (enum verdict verdict = VERDICT_COUNT; verdict-- > 0;) {
		if (tally->of[verdict] > 0)
			fprintf(out, "<i class=\"%s\" style=\"flex-grow:%zu\"></i>",
				verdict_name(verdict), tally->of[verdict]);
	}
	fputs("</div>", out);
}

/* Failures come first, then what is undecided, then the rest in the order of the run. */
static unsigned rank_of(enum verdict verdict)
{
	if (verdict == VERDICT_FAIL)
		return 0;
	return verdict == VERDICT_INCONCLUSIVE ? 1 : 2;
}

static const char *const rank_titles[] = { "Failed", "Inconclusive",
					   "Passed, not applicable or not run" };

static void print_unit(FILE *out, const struct results *results, const struct bucket *unit,
		       const struct tally *tally)
{
	fprintf(out, "<div class=\"unit %s\">", verdict_name(tally->worst));
	markup_between(out, "<b>", unit->name, "</b>");
	if (unit_title(unit->name))
		markup_between(out, " <span>", unit_title(unit->name), "</span>");
	fprintf(out, "<small>%s</small>", tally_label(tally).text);
	if (results->count <= DETAILED_CASES && unit->count <= CELLS_OF_A_UNIT)
		print_cells(out, results, unit);
	else
		print_bar(out, tally);
	fputs("</div>\n", out);
}

void html_overview(FILE *out, const struct results *results, const struct buckets *units)
{
	fputs("<section><h2>Units</h2><div class=\"units\">\n", out);
	for (unsigned rank = 0; rank < COUNT_OF(rank_titles); rank++) {
		for (size_t i = 0; i < units->count; i++) {
			struct tally tally = tally_cases(results, &units->at[i]);

			if (rank_of(tally.worst) == rank)
				print_unit(out, results, &units->at[i], &tally);
		}
	}
	fputs("</div></section>\n", out);
}

/* The script shows it. */
static void print_toolbar(FILE *out, const struct results *results, const struct buckets *units)
{
	struct tally tally = tally_cases(results, NULL);

	fputs("<div id=\"toolbar\" hidden><input id=\"search\" type=\"search\" "
	      "aria-label=\"Search\" placeholder=\"Search cases, steps and bytes\">\n"
	      "<select id=\"unit\" aria-label=\"Unit\"><option value=\"\">All units</option>",
	      out);
	for (size_t i = 0; i < units->count; i++)
		markup_between(out, "<option>", units->at[i].name, "</option>");
	fputs("</select>\n<select id=\"verdict\" aria-label=\"Verdict\">"
	      "<option value=\"\">All verdicts</option>",
	      out);
	for (enum verdict verdict = VERDICT_COUNT; verdict-- > 0;) {
		if (tally.of[verdict] > 0)
			fprintf(out, "<option>%s</option>", verdict_name(verdict));
	}
	if (results_count_findings(results) > 0)
		fputs("<option>finding</option>", out);
	fputs("</select> <output id=\"matches\"></output></div>\n", out);
}

static void print_cases(const struct page *page)
{
	const struct results *results = page->record->results;

	for (unsigned rank = 0; rank < COUNT_OF(rank_titles); rank++) {
		size_t count = 0;

		for (size_t i = 0; i < results->count; i++) {
			if (rank_of(results->cases[i].verdict) != rank ||
			    !is_detailed(results, &results->cases[i]))
				continue;
			if (count++ == 0)
				fprintf(page->out, "<div class=\"group\"><h3>%s</h3>\n",
					rank_titles[rank]);
			html_case(page, i);
		}
		fputs(count ? "</div>\n" : "", page->out);
	}
}

static void print_case_ids(FILE *out, const struct results *results, const struct bucket *cases,
			   enum verdict verdict)
{
	fputs("<p class=\"ids\">", out);
	html_badge(out, verdict_name(verdict));
	for (size_t i = 0; i < cases->count; i++) {
		const struct case_result *result = &results->cases[cases->members[i]];

		if (result->verdict != verdict)
			continue;
		if (is_detailed(results, result)) {
			fprintf(out, " <a href=\"#c%zu\">", cases->members[i]);
			markup_between(out, "", result->info->id, "</a>");
		} else {
			markup_between(out, " ", result->info->id, "");
		}
	}
	fputs("</p>\n", out);
}

static void print_subject(FILE *out, const struct results *results, const struct subject *subject,
			  const struct bucket *cases, const struct tally *tally)
{
	const char *verdict = verdict_name(tally->worst);

	fprintf(out, "<details class=\"subject item\" data-verdicts=\"%s\"%s><summary>", verdict,
		results->subject_count == 1 ? " open" : "");
	html_badge(out, verdict);
	markup_between(out, " <b>", subject->name, "</b>");
	fprintf(out, " <span>%s</span></summary>\n", tally_label(tally).text);
	json_t *details = json_copy(subject->details);
	json_object_del(details, "name"); /* results.json has the subject's own there */
	if (json_object_size(details) > 0)
		html_value(out, details, 0);
	json_decref(details);
	for (enum verdict each = VERDICT_COUNT; results->subject_count > 1 && each-- > 0;) {
		if (tally->of[each] > 0)
			print_case_ids(out, results, cases, each);
	}
	fputs("</details>\n", out);
}

static void print_subjects(FILE *out, const struct results *results)
{
	if (results->subject_count == 0)
		return;
	struct buckets by_subject = cases_by_subject(results);

	fputs("<div class=\"group\"><h3>Subjects</h3>\n", out);
	if (results->count > DETAILED_CASES)
		fputs("<p>In a run of this size, cases without a failure or doubt are named under "
		      "their subjects only. Their steps are in results.json.</p>\n",
		      out);
	for (unsigned rank = 0; rank < COUNT_OF(rank_titles); rank++) {
		for (size_t i = 0; i < results->subject_count; i++) {
			const struct subject *subject = &results->subjects[i];
			const struct bucket *cases = buckets_find(&by_subject, subject->name);
			struct tally tally = tally_cases(results, cases);

			if (rank_of(tally.worst) == rank)
				print_subject(out, results, subject, cases, &tally);
		}
	}
	fputs("</div>\n", out);
	buckets_free(&by_subject);
}

void html_results(const struct page *page, const struct buckets *units)
{
	fputs("<section id=\"results\"><h2>Results</h2>\n", page->out);
	print_toolbar(page->out, page->record->results, units);
	print_cases(page);
	print_subjects(page->out, page->record->results);
	fputs("</section>\n", page->out);
}
