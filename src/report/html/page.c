#include "report/html/page.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/xml/markup.h"

enum {
	OPEN_CASES = 100,
	DETAILED_CASES = 2000
};

enum rank rank_of(enum verdict verdict)
{
	if (verdict == VERDICT_FAIL)
		return RANK_FAILED;
	return verdict == VERDICT_INCONCLUSIVE ? RANK_UNDECIDED : RANK_OTHER;
}

bool page_is_large(const struct page *page)
{
	return page->record->results->count > DETAILED_CASES;
}

bool page_details_case(const struct page *page, size_t index)
{
	const struct results *results = page->record->results;
	const struct case_result *result = &results->cases[index];

	return !page_is_large(page) || results->subject_count < 2 ||
	       result->verdict > VERDICT_PASS || case_count_findings(result) > 0;
}

bool page_take_anchor(const struct page *page, const char *anchor)
{
	if (json_object_get(page->taken_anchors, anchor))
		return false;
	json_put(page->taken_anchors, anchor, json_true());
	return true;
}

static void give_anchor(struct page *page, size_t index, const char *prefix)
{
	const char *id = page->record->results->cases[index].info->id;

	if (page->anchors[index] || !page_details_case(page, index))
		return;
	char *anchor = text_format("%s%s", prefix, id);
	if (!page_take_anchor(page, anchor)) {
		free(anchor);
		anchor = text_format("%s%s/%zu", prefix, id, index);
	}
	page->anchors[index] = anchor;
}

static void give_anchors(struct page *page)
{
	const struct results *results = page->record->results;

	for (size_t i = 0; results->subject_count > 1 && i < results->subject_count; i++) {
		const struct bucket *cases =
			buckets_find(&page->subjects, results->subjects[i].name);
		const struct label prefix = label_format("subject-%zu/", i + 1);

		for (size_t j = 0; j < cases->count; j++)
			give_anchor(page, cases->members[j], prefix.text);
	}
	for (size_t i = 0; i < results->count; i++)
		give_anchor(page, i, "");
}

struct page page_make(FILE *out, const struct run_record *record)
{
	const struct results *results = record->results;
	const struct tally tally = tally_cases(results, NULL);
	struct page page = {
		.out = out,
		.record = record,
		.units = cases_by_unit(results),
		.subjects = cases_by_subject(results),
		.anchors = memory_alloc(results->count + 1, sizeof(char *)),
		.taken_anchors = json_object(),
		.shown = memory_alloc(record->traffic->count, sizeof(bool)),
		.folded = tally.of[VERDICT_FAIL] + tally.of[VERDICT_INCONCLUSIVE] > OPEN_CASES,
	};

	give_anchors(&page);
	return page;
}

void page_free(struct page *page)
{
	for (size_t i = 0; i < page->record->results->count; i++)
		free(page->anchors[i]);
	free(page->anchors);
	free(page->shown);
	json_decref(page->taken_anchors);
	buckets_free(&page->subjects);
	buckets_free(&page->units);
}

void page_print_link(const struct page *page, size_t index)
{
	const char *id = page->record->results->cases[index].info->id;

	if (!page_details_case(page, index)) {
		markup_text(page->out, id);
		return;
	}
	markup_between(page->out, "<a href=\"#", page->anchors[index], "\">");
	markup_between(page->out, "", id, "</a>");
}

void page_print_badge(const struct page *page, const char *word)
{
	fprintf(page->out, "<span class=\"badge %s\">%s</span>", word, word);
}
