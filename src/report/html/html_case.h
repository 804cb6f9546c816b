/* One case in report.html, with its steps, its controls and their messages. */
#ifndef REPORT_HTML_HTML_CASE_H
#define REPORT_HTML_HTML_CASE_H

#include "report/record.h"

/* Each message is printed once: `shown` has a flag for each, and these two set it. */
struct page {
	FILE *out;
	const struct run_record *record;
	bool *shown;
	bool folded; /* even the cases that need attention start closed */
};

/* Its anchor is "c" and its index. */
void html_case(const struct page *page, size_t index);
void html_remaining_messages(const struct page *page);

void html_badge(FILE *out, const char *word);

#endif
