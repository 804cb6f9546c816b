/* Checks report.html and junit.xml against the folder's other files. */
#ifndef REPORT_AUDIT_REPORT_CHECK_H
#define REPORT_AUDIT_REPORT_CHECK_H

#include "report/audit/audit.h"
#include "report/record.h"

/* Reports of the present layout are written again, and must have the same bytes. */
void report_check(struct audit *audit, const struct run_record *record);

/*
 * earlier_html.c and earlier_junit.c. Reports of an earlier layout are read instead: each verdict
 * and count must be the record's. False, with the first that is not.
 */
bool earlier_html_check(struct view text, const struct run_record *record, struct error *error);
bool earlier_junit_check(struct view text, const struct run_record *record, struct error *error);

#endif
