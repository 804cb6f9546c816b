/* The verdicts in report.html, failures first: by unit and by case. */
#ifndef REPORT_HTML_HTML_RESULTS_H
#define REPORT_HTML_HTML_RESULTS_H

#include "report/html/page.h"

/* The search and the filters, which only the script shows. */
void html_toolbar(const struct page *page);

void html_overview(const struct page *page);
void html_results(const struct page *page);

#endif
