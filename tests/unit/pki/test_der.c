#include "base/der.h"
#include "suites.h"

/* X.690, clauses 8, 10 and 11. */
static const struct {
	const char *bytes;
	const char *flaw; /* a part of what is said, or NULL for DER */
	int offset;
	bool is_ber;
} encodings[] = {
	{ "3006 0201FF 0101FF", NULL, 0, true },
	{ "3004 02020080", NULL, 0, true },
	{ "3104 A000 8100", NULL, 0, true },
	{ "5F1F00", NULL, 0, true },
	{ "3004 0202007F", "padded INTEGER", 2, true },
	{ "0202FF80", "padded INTEGER", 0, true },
	{ "0200", "without content", 0, true },
	{ "010101", "BOOLEAN", 0, true },
	{ "03020107", "not zero", 0, true },
	{ "030101", "impossible count", 0, true },
	{ "050100", "NULL", 0, true },
	{ "06032A8001", "OBJECT IDENTIFIER", 0, true },
	{ "06022A81", "OBJECT IDENTIFIER", 0, true },
	{ "04810100", "length in more", 0, true },
	{ "5F0100", "tag in more", 0, true },
	{ "2403 040100", "constructed", 0, true },
	{ "2403 020100", "constructed", 0, false },
	{ "3106 020102 020101", "not sorted", 0, true },
	{ "1812 3230353030313031303030303030 2E31305A", "time", 0, true },
	{ "3080 3080 0000 0000", "indefinite", 0, true },
	{ "3080 3080 0000", "indefinite", 0, false },
	{ "0480 0000", "out of place", 0, false },
	{ "3002 0000", "out of place", 2, false },
	{ "3003 020201", "past the end", 2, false },
	{ "0500 00", "after the end", 2, false },
};

START_TEST(departures_from_der_are_placed)
{
	struct view bytes = hex(encodings[_i].bytes);
	struct der_summary survey = der_summarise(bytes);

	ck_assert_int_eq(!survey.structure.what, encodings[_i].is_ber);
	ck_assert_int_eq(!survey.encoding.what, !encodings[_i].flaw);
	if (encodings[_i].flaw) {
		assert_contains(survey.encoding.what, encodings[_i].flaw);
		ck_assert_int_eq(survey.encoding.place.at - bytes.at, encodings[_i].offset);
	}
}
END_TEST

START_TEST(nested_pieces_are_joined)
{
	struct view rest = hex("2480 04020000 2480 040102 0000 2403 040103 0000 0500");
	struct buffer joined = { 0 };

	assert_bytes(ber_octets(ber_take(&rest, 0x24), &joined), hex("00000203"));
	assert_bytes(rest, hex("0500"));
	buffer_free(&joined);
}
END_TEST

START_TEST(a_missing_field_hides_no_other)
{
	struct tlv found[3];
	const struct ber_field fields[] = {
		{ &found[0], .tag = TAG_INTEGER },
		{ &found[1], .tag = TAG_NULL },
		{ &found[2], .tag = TAG_INTEGER },
	};

	assert_bytes(ber_fields(hex("0401AA 0500 020107"), fields, 3).whole, hex("0401AA"));
	ck_assert(!ber_present(found[0]) && ber_present(found[1]));
	assert_bytes(found[2].value, hex("07"));
}
END_TEST

void add_der_tests(TCase *cases)
{
	add_test(cases, departures_from_der_are_placed, COUNT_OF(encodings));
	add_test(cases, nested_pieces_are_joined, 1);
	add_test(cases, a_missing_field_hides_no_other, 1);
}
