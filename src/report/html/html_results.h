/* The verdicts in report.html, failures first: by unit, by case and by subject. */
#ifndef REPORT_HTML_HTML_RESULTS_H
#define REPORT_HTML_HTML_RESULTS_H

#include "report/html/html_case.h"

void html_overview(FILE *out, const struct results *results, const struct buckets *units);
void html_results(const struct page *page, const struct buckets *units);

/* Any JSON as nested lists. The first call has a `depth` of 0. */
void html_value(FILE *out, json_t *value, unsigned depth);

#endif
