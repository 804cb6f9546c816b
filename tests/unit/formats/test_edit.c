#include "formats/iso7816/edit.h"
#include "suites.h"

#define SOUND_DATA "7C0A 8102AABB 5F2903010203"

static const struct {
	struct apdu_edit edit;
	const char *bytes;
	const char *wire; /* NULL if it cannot be made */
} unprotected[] = {
	{ { .kind = EDIT_CLA, .number = 0x80 }, "", "80860102 0C" SOUND_DATA "00" },
	{ { .kind = EDIT_INS, .number = 0x87 }, "", "10870102 0C" SOUND_DATA "00" },
	{ { .kind = EDIT_P1, .number = 0xFF }, "", "1086FF02 0C" SOUND_DATA "00" },
	{ { .kind = EDIT_P2, .number = 0xFF }, "", "108601FF 0C" SOUND_DATA "00" },
	{ { .kind = EDIT_LE }, "", "10860102 0C" SOUND_DATA },
	{ { .kind = EDIT_LE, .number = 257 }, "", "10860102 00000C" SOUND_DATA "0101" },
	{ { .kind = EDIT_EXTENDED }, "", "10860102 00000C" SOUND_DATA "0100" },
	{ { .kind = EDIT_LC, .number = -1, .is_relative = true },
	  "",
	  "10860102 0B" SOUND_DATA "00" },
	{ { .kind = EDIT_LC, .number = 256 }, "", "10860102 000100" SOUND_DATA "0100" },
	{ { .kind = EDIT_LC, .number = -13, .is_relative = true }, "", NULL },
	{ { .kind = EDIT_VALUE }, "", "10860102 00" },
	{ { .kind = EDIT_APPEND }, "FF", "10860102 0D" SOUND_DATA "FF 00" },
	{ { .kind = EDIT_CUT, .number = 9 }, "", "10860102 03 7C0A81 00" },
	{ { .kind = EDIT_CUT, .number = 13 }, "", NULL },
	{ { .kind = EDIT_VALUE, .path = { 0x7C, 0x81 }, .depth = 2 },
	  "CC",
	  "10860102 0B 7C09 8101CC 5F2903010203 00" },
	{ { .kind = EDIT_FIRST_BYTE, .path = { 0x7C, 0x5F29 }, .depth = 2 },
	  "",
	  "10860102 0C 7C0A 8102AABB 5F2903020203 00" },
	{ { .kind = EDIT_LAST_BYTE, .path = { 0x7C, 0x81 }, .depth = 2 },
	  "",
	  "10860102 0C 7C0A 8102AABC 5F2903010203 00" },
	{ { .kind = EDIT_LENGTH, .path = { 0x7C, 0x81 }, .depth = 2, .number = 128 },
	  "",
	  "10860102 0D 7C0B 818180AABB 5F2903010203 00" },
	{ { .kind = EDIT_TAG, .path = { 0x7C, 0x5F29 }, .depth = 2 },
	  "82",
	  "10860102 0B 7C09 8102AABB 8203010203 00" },
	{ { .kind = EDIT_DUPLICATE, .path = { 0x7C, 0x81 }, .depth = 2 },
	  "",
	  "10860102 10 7C0E 8102AABB 8102AABB 5F2903010203 00" },
	{ { .kind = EDIT_REMOVE, .path = { 0x7C, 0x81 }, .depth = 2 },
	  "",
	  "10860102 08 7C06 5F2903010203 00" },
	{ { .kind = EDIT_REMOVE, .path = { 0x81 }, .depth = 1 }, "", NULL },
	{ { .kind = EDIT_REMOVE, .path = { 0x7C, 0x81, 0x80 }, .depth = 3 }, "", NULL },
	{ { .stage = EDIT_AT_SM, .kind = EDIT_P1 }, "", NULL },
};

static struct apdu sound_command(void)
{
	return (struct apdu){ 0x10, 0x86, 0x0102, hex(SOUND_DATA), SHORT_LE_MAX, false };
}

/* Empty if the edit cannot be made. */
static struct view edited(struct apdu_edit edit, struct sm_channel *channel)
{
	const struct edit_list edits = { &edit, 1 };
	const struct apdu apdu = sound_command();
	struct edited_command command = { 0 };
	struct error error = { "" };
	bool ok = edit_command(&apdu, &edits, channel, &command, &error);
	struct view wire = ok ? keep(buffer_view(&command.wire)) : NO_BYTES;

	ck_assert(ok != error_is_set(&error));
	edited_command_free(&command);
	return wire;
}

START_TEST(each_edit_changes_just_its_part)
{
	struct apdu_edit edit = unprotected[_i].edit;

	buffer_put(&edit.bytes, hex(unprotected[_i].bytes));
	assert_bytes(edited(edit, NULL), hex(unprotected[_i].wire ? unprotected[_i].wire : ""));
	buffer_free(&edit.bytes);
}
END_TEST

/* What a card that follows the rules finds. */
static const struct {
	struct apdu_edit edit;
	enum sm_fault fault;
	uint16_t p1p2;
} under_sm[] = {
	{ { EDIT_AT_PLAIN, EDIT_P1, .number = 9 }, SM_SOUND, 0x0902 },
	{ { EDIT_AT_SM, EDIT_P1, .number = 9 }, SM_SOUND, 0x0902 },
	{ { EDIT_AT_WIRE, EDIT_P1, .number = 9 }, SM_WRONG_MAC, 0 },
	{ { EDIT_AT_SM, EDIT_COUNTER, .number = 1 }, SM_WRONG_MAC, 0 },
	{ { EDIT_AT_SM, EDIT_COUNTER, .number = -1 }, SM_WRONG_MAC, 0 },
	{ { EDIT_AT_SM, EDIT_PADDING, .number = 0 }, SM_WRONG_CRYPTOGRAM, 0 },
	{ { EDIT_AT_SM, EDIT_FIRST_BYTE, .path = { 0x87 }, .depth = 1 }, SM_WRONG_CRYPTOGRAM, 0 },
	{ { EDIT_AT_SM, EDIT_REMOVE, .path = { 0x97 }, .depth = 1 }, SM_SOUND, 0x0102 },
	{ { EDIT_AT_WIRE, EDIT_REMOVE, .path = { 0x97 }, .depth = 1 }, SM_WRONG_MAC, 0 },
	{ { EDIT_AT_WIRE, EDIT_LAST_BYTE, .path = { 0x8E }, .depth = 1 }, SM_WRONG_MAC, 0 },
	{ { EDIT_AT_WIRE, EDIT_REMOVE, .path = { 0x8E }, .depth = 1 }, SM_OBJECT_MISSING, 0 },
};

static struct sm_channel channel_at(enum cipher cipher, const char *counter)
{
	struct sm_channel channel;

	sm_open(&channel, cipher, hex("0011223344556677"), hex(counter));
	return channel;
}

START_TEST(the_stage_decides_what_the_mac_covers_and_the_counters_stay_in_step)
{
	size_t row = (size_t)_i / 2;
	struct sm_channel terminal = channel_at(_i % 2 ? CIPHER_AES128 : CIPHER_3DES, "");
	struct sm_channel card = terminal;
	struct buffer storage = { 0 };
	struct apdu wrapped;
	struct apdu plain = { 0 };

	ck_assert(apdu_decode(edited(under_sm[row].edit, &terminal), &wrapped));
	enum sm_fault fault = sm_unwrap_command(&card, &wrapped, &plain, &storage);
	ck_assert_int_eq(fault, under_sm[row].fault);
	ck_assert(fault != SM_SOUND || plain.p1p2 == under_sm[row].p1p2);
	assert_bytes(sm_counter(&terminal), sm_counter(&card));
	buffer_free(&storage);
}
END_TEST

START_TEST(a_shifted_counter_gives_the_command_of_that_counter)
{
	static const struct {
		const char *from, *to;
		int shift;
	} shifts[] = {
		{ "00000000000000FE", "00000000000000FF", 1 },
		{ "0000000000010000", "000000000000FFFE", -2 },
		{ "00000000000000FF", "0000000000000200", 257 },
		{ "0000000000000000", "FFFFFFFFFFFFFED4", -300 },
	};
	const struct apdu apdu = sound_command();
	struct buffer storage = { 0 };

	for (size_t i = 0; i < COUNT_OF(shifts); i++) {
		struct sm_channel terminal = channel_at(CIPHER_3DES, shifts[i].from);
		struct sm_channel other = channel_at(CIPHER_3DES, shifts[i].to);
		const struct apdu_edit edit = { EDIT_AT_SM, EDIT_COUNTER,
						.number = shifts[i].shift };
		struct apdu wrapped;

		ck_assert(apdu_decode(edited(edit, &terminal), &wrapped));
		assert_bytes(wrapped.data, sm_wrap_command(&other, &apdu, &storage).data);
	}
	buffer_free(&storage);
}
END_TEST

START_TEST(an_edit_that_cannot_be_made_leaves_the_counter_alone)
{
	struct sm_channel terminal = channel_at(CIPHER_3DES, "0000000000000007");
	const struct apdu_edit edit = { EDIT_AT_SM, EDIT_REMOVE, .path = { 0x8E }, .depth = 1 };

	ck_assert_uint_eq(edited(edit, &terminal).size, 0);
	assert_bytes(sm_counter(&terminal), hex("0000000000000007"));
}
END_TEST

START_TEST(a_command_without_data_has_no_padding_to_spoil)
{
	struct sm_channel terminal = channel_at(CIPHER_3DES, "");
	struct apdu_edit edit = { .stage = EDIT_AT_SM, .kind = EDIT_PADDING };
	struct edited_command command = { 0 };
	struct error error;

	ck_assert(!edit_command(&(struct apdu){ .ins = INS_READ_BINARY, .le = 1 },
				&(struct edit_list){ &edit, 1 }, &terminal, &command, &error));
	assert_contains(error.text, "no data to pad");
	edited_command_free(&command);
}
END_TEST

void add_edit_tests(TCase *cases)
{
	add_test(cases, a_command_without_data_has_no_padding_to_spoil, 1);
	add_test(cases, each_edit_changes_just_its_part, COUNT_OF(unprotected));
	add_test(cases, the_stage_decides_what_the_mac_covers_and_the_counters_stay_in_step,
		 2 * COUNT_OF(under_sm));
	add_test(cases, a_shifted_counter_gives_the_command_of_that_counter, 1);
	add_test(cases, an_edit_that_cannot_be_made_leaves_the_counter_alone, 1);
}
