#include "formats/iso7816/apdu.h"
#include "suites.h"

/* The seven cases of ISO/IEC 7816-4, 5.1. */
static const struct {
	const char *bytes;
	size_t lc, le;
} commands[] = {
	{ "00A4000C", 0, 0 },
	{ "00B0000000", 0, 256 },
	{ "00A4020C 02 011C", 2, 0 },
	{ "00880000 01 AA 28", 1, 40 },
	{ "00B00000 000000", 0, 65536 },
	{ "002A00BE 000001 AA", 1, 0 },
	{ "00860000 000001 AA 0101", 1, 257 },
};

START_TEST(commands_survive_a_round_trip)
{
	struct buffer encoded = { 0 };
	struct apdu apdu;

	ck_assert(apdu_decode(hex(commands[_i].bytes), &apdu));
	ck_assert_uint_eq(apdu.data.size, commands[_i].lc);
	ck_assert_uint_eq(apdu.le, commands[_i].le);
	apdu_encode(&apdu, &encoded);
	assert_bytes(buffer_view(&encoded), hex(commands[_i].bytes));
	buffer_free(&encoded);
}
END_TEST

static const char *const malformed[] = {
	"00A400",
	"00A4020C 02 01",
	"00A4020C 00 00",
	"00A4020C 01 AA 0000",
	"00A4020C 000001 AA 00",
	"00A4020C 000000 0000",
};

START_TEST(malformed_commands_are_refused)
{
	struct apdu apdu;

	ck_assert(!apdu_decode(hex(malformed[_i]), &apdu));
}
END_TEST

void add_apdu_tests(TCase *cases)
{
	add_test(cases, commands_survive_a_round_trip, COUNT_OF(commands));
	add_test(cases, malformed_commands_are_refused, COUNT_OF(malformed));
}
