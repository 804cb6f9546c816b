/* What report.html has only in a final report. Each prints nothing for a run. */
#ifndef REPORT_FINAL_FINAL_HTML_H
#define REPORT_FINAL_FINAL_HTML_H

#include "report/record.h"

/* The runs, what lacks a verdict, the cases on which runs disagree, and the review. */
void final_html_overview(FILE *out, const struct run_record *record);

/* Inside a case: the run that decided it, its other runs, and what the review says of it. */
void final_html_case(FILE *out, const struct run_record *record, const struct case_result *result);

/* The table of all cases, with the sample and run that decided each. */
void final_html_decisions(FILE *out, const struct run_record *record);

#endif
