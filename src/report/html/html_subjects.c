#include "report/html/html_subjects.h"

#include "base/xml/markup.h"
#include "report/html/html_details.h"

enum {
	NAMED_FAILURES = 5
};

static const struct bucket *cases_of(const struct page *page, size_t subject)
{
	return buckets_find(&page->subjects, page->record->results->subjects[subject].name);
}

static struct tally tally_of(const struct page *page, size_t subject)
{
	return tally_cases(page->record->results, cases_of(page, subject));
}

/* The name of the list that holds it, or NULL. */
static const char *list_of(const struct subject *subject)
{
	return json_get_text(subject->details, "entry_of");
}

static void print_failures(const struct page *page, const struct bucket *cases)
{
	size_t count = 0;

	for (size_t i = 0; i < cases->count; i++) {
		if (page->record->results->cases[cases->members[i]].verdict != VERDICT_FAIL ||
		    ++count > NAMED_FAILURES)
			continue;
		fputs(count > 1 ? ", " : "<br>Failed: ", page->out);
		page_print_link(page, cases->members[i]);
	}
	if (count > NAMED_FAILURES)
		fprintf(page->out, " and %zu more", count - NAMED_FAILURES);
}

static void print_entries(const struct page *page, const struct bucket *entries)
{
	struct tally tally = { 0 };

	for (size_t i = 0; i < entries->count; i++)
		tally.of[tally_of(page, entries->members[i]).worst]++;
	if (entries->count > 0)
		fprintf(page->out, "<br><b>Its entries: %s</b>", tally_label(&tally).text);
}

static void print_verdict(const struct page *page, size_t index, const struct buckets *lists)
{
	const struct subject *subject = &page->record->results->subjects[index];
	const char *status = json_get_text(subject->details, "status");
	const char *indication = json_get_text(subject->details, "sub_indication");
	const struct tally tally = tally_of(page, index);
	FILE *out = page->out;

	fputs("<div class=\"subject-verdict\">", out);
	page_print_badge(page, verdict_name(tally.worst));
	fprintf(out, " <a href=\"#subject-%zu\">", index + 1);
	markup_between(out, "", subject->name, "</a> ");
	fprintf(out, "<span>%s", tally_label(&tally).text);
	if (status)
		markup_between(out, ": ", status, "");
	if (indication)
		markup_between(out, " ", indication, "");
	print_failures(page, cases_of(page, index));
	print_entries(page, buckets_find(lists, subject->name));
	fputs("</span></div>\n", out);
}

void html_subject_verdicts(const struct page *page)
{
	const struct results *results = page->record->results;
	struct buckets lists = { 0 };

	if (results->subject_count == 0)
		return;
	for (size_t i = 0; i < results->subject_count; i++) {
		if (list_of(&results->subjects[i]))
			buckets_add(&lists, list_of(&results->subjects[i]), i);
	}
	fputs("<section id=\"verdicts\"><h2>The verdict on each subject</h2><div>\n", page->out);
	for (enum rank rank = 0; rank < RANK_COUNT; rank++) {
		for (size_t i = 0; i < results->subject_count; i++) {
			const char *list = list_of(&results->subjects[i]);
			bool is_counted = list && buckets_find(&page->subjects, list)->count > 0;

			if (!is_counted && rank_of(tally_of(page, i).worst) == rank)
				print_verdict(page, i, &lists);
		}
	}
	fputs("</div></section>\n", page->out);
	buckets_free(&lists);
}

static void print_case_ids(const struct page *page, const struct bucket *cases,
			   enum verdict verdict)
{
	fputs("<p class=\"ids\">", page->out);
	page_print_badge(page, verdict_name(verdict));
	for (size_t i = 0; i < cases->count; i++) {
		if (page->record->results->cases[cases->members[i]].verdict != verdict)
			continue;
		fputc(' ', page->out);
		page_print_link(page, cases->members[i]);
	}
	fputs("</p>\n", page->out);
}

static void print_subject(const struct page *page, size_t index)
{
	const struct results *results = page->record->results;
	const struct subject *subject = &results->subjects[index];
	const struct tally tally = tally_of(page, index);
	const char *verdict = verdict_name(tally.worst);
	/* The sound entries of a long list would fill a hundred pages. */
	bool is_printed = !page_is_large(page) || !list_of(subject) || tally.worst > VERDICT_PASS;
	FILE *out = page->out;

	fprintf(out,
		"<details class=\"subject item%s\" id=\"subject-%zu\" "
		"data-verdicts=\"%s\"%s><summary>",
		is_printed ? " printed" : "", index + 1, verdict,
		results->subject_count == 1 ? " open" : "");
	page_print_badge(page, verdict);
	markup_between(out, " <b>", subject->name, "</b>");
	fprintf(out, " <span>%s</span><button class=\"copy\">Copy link</button></summary>\n",
		tally_label(&tally).text);
	html_details(out, subject->details);
	for (enum verdict each = VERDICT_COUNT; results->subject_count > 1 && each-- > 0;) {
		if (tally.of[each] > 0)
			print_case_ids(page, cases_of(page, index), each);
	}
	fputs("</details>\n", out);
}

void html_subjects(const struct page *page)
{
	const struct results *results = page->record->results;

	if (results->subject_count == 0)
		return;
	fputs("<div class=\"group\"><h3>Subjects</h3>\n", page->out);
	for (enum rank rank = 0; rank < RANK_COUNT; rank++) {
		for (size_t i = 0; i < results->subject_count; i++) {
			if (rank_of(tally_of(page, i).worst) == rank)
				print_subject(page, i);
		}
	}
	fputs("</div>\n", page->out);
}
