#include "report/certifier/written_date.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/date.h"
#include "base/memory.h"

enum {
	DATE_PARTS = 3,
	DIGITS_OF_A_DATE = 8,
	LONGEST_TEXT = 64
};

#define DIGITS "0123456789"

/* In English, German, French, Spanish, Italian and Dutch. */
static const char *const months[] = {
	"@(jan|jän|ene|gen)*",
	"@(feb|fév|fev)*",
	"@(mar|mär|maer|mrz|maa|mrt)*",
	"@(apr|avr|abr)*",
	"@(may|mai|mag|mei)*",
	"@(jun|juin|giu)*",
	"@(jul|juil|lug)*",
	"@(aug|aoû|aou|ago)*",
	"@(sep|set)*",
	"@(oct|okt|ott)*",
	"nov*",
	"@(dec|dez|déc|dic)*",
};

static const char *const fillers[] = {
	"@(st|nd|rd|th|er|of|the|de|del|den|le|at|t|年|月|日|년|월|일)",
	"@(mon|tue|wed|thu|fri|sat|sun)*",
	"@(mo|di|mi|do|fr|sa|so|*tag|mittwoch)",
};

struct number {
	int value;
	size_t digits;
};

struct parts {
	struct number numbers[DATE_PARTS];
	size_t count;
	int named_month;
	bool has_time; /* any word may follow that, such as the name of a zone */
};

static bool is_letter(char character)
{
	return isalpha((unsigned char)character) || (unsigned char)character > 0x7F;
}

static bool take_word(const char **at, struct parts *parts)
{
	const char *start = *at;

	while (is_letter(**at))
		(*at)++;
	struct label word = label_format("%.*s", (int)(*at - start), start);
	for (char *each = word.text; *each; each++)
		*each = (char)tolower((unsigned char)*each);
	for (size_t i = 0; i < COUNT_OF(months); i++) {
		if (text_matches(word.text, months[i], PATTERN_EXTENDED)) {
			parts->named_month = (int)i + 1;
			return true;
		}
	}
	for (size_t i = 0; i < COUNT_OF(fillers); i++) {
		if (text_matches(word.text, fillers[i], PATTERN_EXTENDED))
			return true;
	}
	return parts->has_time;
}

static bool take_number(const char **at, struct parts *parts)
{
	size_t digits = strspn(*at, DIGITS);

	if ((*at)[digits] == ':' || (parts->has_time && (*at)[-1] == '+')) {
		*at += strspn(*at, DIGITS ":.+-");
		parts->has_time = true;
		return true;
	}
	if (parts->count == DATE_PARTS || digits > DIGITS_OF_A_DATE)
		return false;
	parts->numbers[parts->count++] = (struct number){ (int)strtol(*at, NULL, 10), digits };
	*at += digits;
	return true;
}

static bool is_day(struct number year, int month, int day)
{
	const int century = 2000;

	return (year.digits == 2 || (year.digits == 4 && year.value >= 1000)) &&
	       date_is_valid(
		       (struct date){ year.value + (year.digits == 2 ? century : 0), month, day });
}

static bool has_a_reading(const struct parts *parts)
{
	const struct number *each = parts->numbers;
	int first = each[0].value;

	if (parts->named_month && each[0].digits == 4)
		return parts->count == 2 && is_day(each[0], parts->named_month, each[1].value);
	if (parts->named_month)
		return parts->count == 2 && is_day(each[1], parts->named_month, first);
	if (parts->count == 1 && each[0].digits == DIGITS_OF_A_DATE)
		return is_day((struct number){ first / 10000, 4 }, first / 100 % 100,
			      first % 100) ||
		       is_day((struct number){ first % 10000, 4 }, first / 10000 % 100,
			      first / 1000000);
	if (each[0].digits == 4)
		return parts->count == DATE_PARTS && is_day(each[0], each[1].value, each[2].value);
	return is_day(each[2], each[1].value, first) || is_day(each[2], first, each[1].value);
}

bool written_date_is_valid(const char *text)
{
	struct parts parts = { 0 };
	bool ok = strlen(text) <= LONGEST_TEXT;

	while (ok && *text) {
		if (isdigit((unsigned char)*text))
			ok = take_number(&text, &parts);
		else if (is_letter(*text))
			ok = take_word(&text, &parts);
		else
			ok = strchr(" .,/-+", *text++) != NULL;
	}
	return ok && has_a_reading(&parts);
}
