/* Calendar dates and clocks. */
#ifndef BASE_DATE_H
#define BASE_DATE_H

#include "base/text.h"

/* May hold an impossible date such as day 32, which still sorts where its digits put it. */
struct date {
	int year, month, day;
};

bool date_is_valid(struct date date);
int date_compare(struct date a, struct date b);

/* Clamps to the end of the month: 31 January plus one month is the last of February. */
struct date date_add_months(struct date date, int months);
struct date date_add_days(struct date date, int days);

struct date date_today(void);

/* Both use YYYY-MM-DD. Parsing checks the form only. */
bool date_parse(const char *text, struct date *date);
struct label date_label(struct date date);

/* The present moment as RFC 3339, in UTC and to the microsecond. */
struct label clock_timestamp(void);

/* Microseconds since 1970 of what clock_timestamp() has written, or 0. */
uint64_t timestamp_microseconds(const char *timestamp);

/* The present moment in the local time zone, as YYYYMMDD-HHMMSS. */
struct label clock_local_label(void);

/* Seconds on a clock that never steps back. */
double clock_seconds(void);
void clock_sleep(unsigned milliseconds);

#endif
