#include "report/html/html_results.h"

#include "base/xml/markup.h"
#include "report/certifier/units.h"
#include "report/html/html_case.h"
#include "report/html/html_subjects.h"

enum {
	CELLS_OF_A_UNIT = 120
};

/* The Tab key passes them by: it reaches each case in the list. */
static void print_cells(const struct page *page, const struct bucket *unit)
{
	const struct results *results = page->record->results;
	FILE *out = page->out;

	fputs("<div class=\"cells\">", out);
	for (size_t i = 0; i < unit->count; i++) {
		const struct case_result *result = &results->cases[unit->members[i]];
		const char *verdict = verdict_name(result->verdict);

		fprintf(out, "<a class=\"%s%s\" tabindex=\"-1\"", verdict,
			case_count_findings(result) ? " finding" : "");
		markup_between(out, " href=\"#", page->anchors[unit->members[i]], "\"");
		markup_between(out, " title=\"", result->info->id, "");
		if (results->subject_count > 1)
			markup_between(out, " of ", case_subject(results, result), "");
		fprintf(out, ": %s\"></a>", verdict);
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

static const char *const rank_titles[RANK_COUNT] = { "Failed", "Inconclusive",
						     "Passed, not applicable or not run" };

static void print_unit(const struct page *page, const struct bucket *unit,
		       const struct tally *tally)
{
	FILE *out = page->out;

	fprintf(out, "<div class=\"unit %s\">", verdict_name(tally->worst));
	markup_between(out, "<b>", unit->name, "</b>");
	if (unit_title(unit->name))
		markup_between(out, " <span>", unit_title(unit->name), "</span>");
	fprintf(out, "<small>%s</small>", tally_label(tally).text);
	if (!page_is_large(page) && unit->count <= CELLS_OF_A_UNIT)
		print_cells(page, unit);
	else
		print_bar(out, tally);
	fputs("</div>\n", out);
}

void html_overview(const struct page *page)
{
	const struct results *results = page->record->results;
	FILE *out = page->out;
	const struct buckets *units = &page->units;

	fputs("<section><h2>Units</h2><div class=\"units\">\n", out);
	for (enum rank rank = 0; rank < RANK_COUNT; rank++) {
		for (size_t i = 0; i < units->count; i++) {
			struct tally tally = tally_cases(results, &units->at[i]);

			if (rank_of(tally.worst) == rank)
				print_unit(page, &units->at[i], &tally);
		}
	}
	fputs("</div></section>\n", out);
}

void html_toolbar(const struct page *page)
{
	const struct results *results = page->record->results;
	FILE *out = page->out;
	const struct buckets *units = &page->units;
	struct tally tally = tally_cases(results, NULL);

	fputs("<form id=\"toolbar\" role=\"search\" autocomplete=\"off\" hidden>"
	      "<input id=\"search\" type=\"search\" aria-label=\"Search\" "
	      "placeholder=\"Search text or bytes\">\n"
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
	fprintf(out, "</select> <output id=\"matches\" data-total=\"%zu\"></output></form>\n",
		results->count);
}

static void print_cases(const struct page *page)
{
	const struct results *results = page->record->results;

	for (enum rank rank = 0; rank < RANK_COUNT; rank++) {
		size_t count = 0;

		for (size_t i = 0; i < results->count; i++) {
			if (rank_of(results->cases[i].verdict) != rank ||
			    !page_details_case(page, i))
				continue;
			if (count++ == 0)
				fprintf(page->out, "<div class=\"group\"><h3>%s</h3>\n",
					rank_titles[rank]);
			html_case(page, i);
		}
		fputs(count ? "</div>\n" : "", page->out);
	}
}

void html_results(const struct page *page)
{
	fputs("<section id=\"results\"><h2>Results</h2>\n"
	      "<p id=\"no-match\" hidden>No case in this list matches.</p>\n",
	      page->out);
	if (page_is_large(page) && page->record->results->subject_count > 1)
		fputs("<p>In a run of this size, cases without a failure or doubt are named under "
		      "their subjects only. Their steps are in results.json.</p>\n",
		      page->out);
	print_cases(page);
	html_subjects(page);
	fputs("</section>\n", page->out);
}
