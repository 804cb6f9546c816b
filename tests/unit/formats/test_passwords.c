#include "ics/passwords.h"
#include "ics/typed_date.h"
#include "suites.h"

/* The second is NULL for a text that is refused. */
static const char *const dates[][2] = {
	{ "1974-08-12", "740812" },
	{ "1974/8/12", "740812" },
	{ "12.08.1974", "740812" },
	{ "12.8.74", "740812" },
	{ "740812", "740812" },
	{ "19740812", "740812" },
	{ "12 AUG 1974", "740812" },
	{ "12-Aug-74", "740812" },
	{ "August 12th, 1974", "740812" },
	{ "12 AUG/AOÛT 74", "740812" },
	{ "3. März 2001", "010303" },
	{ "1974-08-12 00:00:00", "740812" },
	{ "1974-08-12T00:00", "740812" },
	{ "25/03/2031", "310325" },
	{ "3/25/31", "310325" },
	{ "25032031", "310325" },
	{ "04/04/1980", "800404" },
	{ "50101", "050101" },
	{ "229", "000229" },
	{ "74<<<<", "74<<<<" },
	{ "04/05/1980", NULL },
	{ "04-05-06", NULL },
	{ "30.02.1980", NULL },
	{ "29.02.1900", NULL },
	{ "741312", NULL },
	{ "1974-08", NULL },
	{ "1.2.3.4", NULL },
	{ "soon", NULL },
	{ "", NULL },
	{ "99999999999", NULL },
};

START_TEST(dates_are_read_as_people_write_them)
{
	struct label digits;
	struct error error;
	bool ok = typed_date_parse(dates[_i][0], ANY_ORDER, &digits, &error);

	ck_assert_pstr_eq(ok ? digits.text : NULL, dates[_i][1]);
}
END_TEST

/* The worked examples of Doc 9303-11, appendix D.2. */
static const char *const documents[][4] = {
	{ "l898902c", "1969-08-06", "23.06.1994", "L898902C<369080619406236" },
	{ "D23145890734", "340712", "12 Jul 1995", "D23145890734934071279507122" },
};

START_TEST(number_and_dates_give_the_password_of_the_zone)
{
	const char *const *row = documents[_i];
	const struct typed_passwords typed = { .number = row[0],
					       .birth = row[1],
					       .expiry = row[2] };
	struct ics ics = { 0 };
	struct error error;
	struct mrz parsed;

	ck_assert(passwords_parse(&typed, &ics, &error));
	ck_assert_str_eq(ics.mrz.information, row[3]);
	const struct mrz specimen = mrz_completed(&ics.mrz);
	ck_assert_msg(mrz_parse(specimen.text, &parsed, &error), "%s", error.text);
	ck_assert_str_eq(parsed.information, row[3]);
}
END_TEST

void add_passwords_tests(TCase *cases)
{
	add_test(cases, dates_are_read_as_people_write_them, COUNT_OF(dates));
	add_test(cases, number_and_dates_give_the_password_of_the_zone, COUNT_OF(documents));
}
