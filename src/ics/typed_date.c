#include "ics/typed_date.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/date.h"
#include "base/memory.h"

#define DIGITS "0123456789"

enum {
	PARTS = 3,
	MRZ_DATE_SIZE = 6,
	FULL_DATE_SIZE = 8
};

struct parts {
	int number[PARTS];
	size_t width[PARTS];
	size_t count;
	int month; /* if it is written as a word */
};

/* English, French and German, by the start of the word. */
static int month_of(const char *word)
{
	static const char *const names[] = {
		"jan jän",  "feb fev fév fÉv", "mar mär mÄr mrz", "apr avr", "may mai",
		"jun juin", "jul juil",        "aug aou aoû aoÛ", "sep",     "oct okt",
		"nov",      "dec dez déc dÉc"
	};

	for (size_t i = 0; i < COUNT_OF(names); i++) {
		struct label name;

		for (const char *rest = names[i]; text_next_word(&rest, &name);) {
			if (text_starts_any_case(view_of_text(word), name.text))
				return (int)i + 1;
		}
	}
	return 0;
}

static bool is_letter(char c)
{
	return isalpha((uint8_t)c) || (uint8_t)c >= 0x80;
}

/* Other words, such as the "th" of a day or a month in a second language, are passed over. */
static bool split(const char *text, struct parts *parts)
{
	while (*text) {
		const size_t width = strspn(text, DIGITS);

		if (width > 0 && text[width] == ':') /* a spreadsheet's time of day */
			break;
		if (width > 4 || (width > 0 && parts->count == PARTS))
			return false;
		if (width > 0) {
			parts->number[parts->count] = (int)strtol(text, NULL, 10);
			parts->width[parts->count++] = width;
			text += width;
		} else if (is_letter(*text)) {
			parts->month = parts->month ? parts->month : month_of(text);
			while (is_letter(*text))
				text++;
		} else {
			text++;
		}
	}
	return parts->count == (parts->month ? PARTS - 1 : PARTS);
}

/* Puts separators between bare digits, and the zeros in front that a spreadsheet has dropped. */
static struct label separated(const char *text)
{
	const size_t size = strlen(text);

	if (size > FULL_DATE_SIZE || strspn(text, DIGITS) != size)
		return label_format("%s", text);
	const long number = strtol(text, NULL, 10);
	const long year = number / 10000;
	if (size <= MRZ_DATE_SIZE)
		return label_format("%ld-%ld-%ld", 2000 + year, number / 100 % 100, number % 100);
	if (year >= 1900 && year < 2100 && number / 100 % 100 <= 12)
		return label_format("%ld-%ld-%ld", year, number / 100 % 100, number % 100);
	return label_format("%ld/%ld/%ld", year / 100, year % 100, number % 10000);
}

static unsigned orders_of_form(const char *text, const struct parts *parts)
{
	if (parts->width[0] == 4)
		return YEAR_FIRST;
	if (parts->month || strchr(text, '.'))
		return DAY_FIRST;
	if (parts->width[2] == 4 || strchr(text, '/'))
		return DAY_FIRST | MONTH_FIRST;
	return ANY_ORDER;
}

static bool read_in_order(const struct parts *parts, unsigned order, struct date *date)
{
	const int *number = parts->number;
	const size_t year = order == YEAR_FIRST ? 0 : parts->count - 1;

	if (order == YEAR_FIRST)
		*date = (struct date){ number[year], number[1], number[parts->count - 1] };
	else if (order == DAY_FIRST)
		*date = (struct date){ number[year], number[1], number[0] };
	else
		*date = (struct date){ number[year], number[0], number[1] };
	if (parts->month)
		date->month = parts->month;
	if (parts->width[year] == 2)
		date->year += 2000;
	return date->year >= 1900 && date->year < 2100 && date_is_valid(*date);
}

/* Parts of a date of birth may be unknown (Doc 9303-3, 4.8). */
static bool has_unknown_parts(const char *text, struct label *digits)
{
	if (strlen(text) != MRZ_DATE_SIZE || strspn(text, DIGITS "<") != MRZ_DATE_SIZE ||
	    (!strchr(text, '<') && !text_equal(text + 4, "00")))
		return false;
	*digits = label_format("%s", text);
	return true;
}

bool typed_date_parse(const char *text, unsigned orders, struct label *digits, struct error *error)
{
	const struct label form = separated(text);
	struct parts parts = { 0 };
	unsigned allowed = split(form.text, &parts) ? orders_of_form(form.text, &parts) : 0;

	*digits = (struct label){ "" };
	if (has_unknown_parts(text, digits))
		return true;
	if (allowed & (allowed - 1))
		allowed &= orders;
	for (unsigned order = DAY_FIRST; order <= YEAR_FIRST; order <<= 1) {
		struct date date;

		if (!(allowed & order) || !read_in_order(&parts, order, &date))
			continue;
		const struct label found =
			label_format("%02d%02d%02d", date.year % 100, date.month, date.day);
		if (*digits->text && !text_equal(found.text, digits->text))
			return error_set(error,
					 "\"%s\" can be read as two dates; write it as YYYY-MM-DD",
					 label_text(view_of_text(text)).text);
		*digits = found;
	}
	return *digits->text ||
	       error_set(error,
			 "\"%s\" is no date; write it as YYYY-MM-DD, or as YYMMDD like the MRZ",
			 label_text(view_of_text(text)).text);
}

unsigned typed_date_orders(const char *text)
{
	struct label digits;
	struct error ignored;
	unsigned orders = 0;

	for (unsigned order = DAY_FIRST; order <= YEAR_FIRST; order <<= 1) {
		if (typed_date_parse(text, order, &digits, &ignored))
			orders |= order;
	}
	return orders ? orders : ANY_ORDER;
}
