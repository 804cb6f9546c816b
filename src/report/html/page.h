/* What the parts of report.html share while it is written. */
#ifndef REPORT_HTML_PAGE_H
#define REPORT_HTML_PAGE_H

#include "report/record.h"

struct page {
	FILE *out;
	const struct run_record *record;
	struct buckets units;
	struct buckets subjects; /* the cases of each */
	char **anchors; /* by case: its id, after "subject-N/" if there are several subjects */
	json_t *taken_anchors;
	bool *shown; /* by message, since each is printed once */
	bool folded; /* even the cases that need attention start closed */
};

/* Failures come first, then what is undecided, then the rest in the order of the run. */
enum rank {
	RANK_FAILED,
	RANK_UNDECIDED,
	RANK_OTHER,
	RANK_COUNT,
};

enum rank rank_of(enum verdict verdict);

struct page page_make(FILE *out, const struct run_record *record);
void page_free(struct page *page);

/* In a large run, such as a master list's, cases without remark are only named. */
bool page_is_large(const struct page *page);
bool page_details_case(const struct page *page, size_t index);

/* True if nothing in the page had this anchor yet. */
bool page_take_anchor(const struct page *page, const char *anchor);

/* The case's id, as a link if the page has its details. */
void page_print_link(const struct page *page, size_t index);
void page_print_badge(const struct page *page, const char *word);

#endif
