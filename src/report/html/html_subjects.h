/* The files, seals and certificates that a run judged, in report.html. */
#ifndef REPORT_HTML_HTML_SUBJECTS_H
#define REPORT_HTML_HTML_SUBJECTS_H

#include "report/html/page.h"

/* A line for each, with its verdict. The entries of a list are counted in the list's line. */
void html_subject_verdicts(const struct page *page);

/* What each holds, and its cases. */
void html_subjects(const struct page *page);

#endif
