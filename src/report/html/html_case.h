/* One case in report.html, with its steps, its controls and their messages. */
#ifndef REPORT_HTML_HTML_CASE_H
#define REPORT_HTML_HTML_CASE_H

#include "report/html/page.h"

void html_case(const struct page *page, size_t index);

/* Those that no case has shown. */
void html_remaining_messages(const struct page *page);

#endif
