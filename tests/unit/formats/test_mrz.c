#include <string.h>

#include "formats/lds/mrz.h"
#include "suites.h"

/* Specimens of Doc 9303: TD2 and TD1, each with a long and a short number, and TD3. */
static const char *const zones[][2] = {
	{ "I<UTOSTEVENSON<<PETER<JOHN<<<<<<<<<<\nD23145890<UTO3407127M95071227349<<<8",
	  "D23145890734934071279507122" },
	{ "I<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<\nL898902C<3UTO6908061F9406236<<<<<<<2",
	  "L898902C<369080619406236" },
	{ "I<UTOD23145890<7349<<<<<<<<<<<\n3407127M9507122UTO<<<<<<<<<<<2\nSTEVENSON<<PETER<JOHN<<<"
	  "<<<<<<",
	  "D23145890734934071279507122" },
	{ "i<utol898902c<3<<<<<<<<<<<<<<< "
	  "6908061f9406236uto<<<<<<<<<<<2\r\neriksson<<anna<maria<<<<<<<<<<",
	  "L898902C<369080619406236" },
	{ "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<L898902C36UTO7408122F1204159ZE184226B<<<<<"
	  "10",
	  "L898902C3674081221204159" },
};

START_TEST(zones_give_their_access_information)
{
	struct error error;
	struct mrz mrz;

	ck_assert_msg(mrz_parse(zones[_i][0], &mrz, &error), "%s", error.text);
	ck_assert_str_eq(mrz.information, zones[_i][1]);
	assert_bytes(view_of_text(mrz.number),
		     view_head(view_of_text(zones[_i][1]), strlen(zones[_i][1]) - 14));
}
END_TEST

/* A typing mistake must not reach a chip as a wrong password. */
START_TEST(no_changed_digit_gives_another_password)
{
	struct error error;
	struct mrz mrz;

	for (size_t i = 0; zones[_i][0][i]; i++) {
		struct label typed = label_format("%s", zones[_i][0]);

		if (typed.text[i] < '0' || typed.text[i] > '9')
			continue;
		typed.text[i] = (char)(typed.text[i] == '9' ? '0' : typed.text[i] + 1);
		ck_assert_msg(!mrz_parse(typed.text, &mrz, &error), "%s", typed.text);
		assert_contains(error.text, "check digit");
	}
}
END_TEST

START_TEST(mistakes_are_named)
{
	struct error error;
	struct mrz mrz;

	ck_assert(!mrz_parse("P<UTO", &mrz, &error));
	assert_contains(error.text, "5 characters");
	ck_assert(!mrz_parse("P\xC2\xABUTO", &mrz, &error));
	assert_contains(error.text, "character 2 of the MRZ is '\\xC2'");
}
END_TEST

void add_mrz_tests(TCase *cases)
{
	add_test(cases, zones_give_their_access_information, COUNT_OF(zones));
	add_test(cases, no_changed_digit_gives_another_password, COUNT_OF(zones));
	add_test(cases, mistakes_are_named, 1);
}
