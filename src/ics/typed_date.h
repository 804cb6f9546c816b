/* The dates of birth and of expiry, as people and spreadsheets write them. */
#ifndef ICS_TYPED_DATE_H
#define ICS_TYPED_DATE_H

#include "base/text.h"

/* A bit each. */
enum {
	DAY_FIRST = 1 << 0,
	MONTH_FIRST = 1 << 1,
	YEAR_FIRST = 1 << 2,
	ANY_ORDER = DAY_FIRST | MONTH_FIRST | YEAR_FIRST,
};

/*
 * Gives YYMMDD, as in an MRZ. Where the form leaves the order open, `orders` are those that count,
 * and a text that is two dates under them is refused.
 */
bool typed_date_parse(const char *text, unsigned orders, struct label *digits, struct error *error);

/* The orders under which the text is a date. Any, if it does not depend on them or is none. */
unsigned typed_date_orders(const char *text);

#endif
