/* Dates as people write them for a report. */
#ifndef REPORT_CERTIFIER_WRITTEN_DATE_H
#define REPORT_CERTIFIER_WRITTEN_DATE_H

#include <stdbool.h>

#define WRITTEN_DATE_ADVICE "write a day of the calendar, such as 2026-03-24 or 24 March 2026"

/*
 * True if some usual order of day, month and year makes it a day of the calendar. Reports repeat
 * the text as it was written, so nothing has to guess what 03/04/2026 means.
 */
bool written_date_is_valid(const char *text);

#endif
