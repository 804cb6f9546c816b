/* The words in which faults are written. tests/e2e/test_faults.py runs the faults themselves. */
#include "chip/faults/fault.h"
#include "chip/os/state.h"
#include "suites.h"

/* A name that no fault uses is never shown to be in the right place. */
START_TEST(every_named_check_has_a_fault)
{
	bool has_fault[CHECK_COUNT] = { false };

	for (size_t i = 0; fault_at(i); i++)
		has_fault[fault_at(i)->check] = true;
	for (int check = 0; check < CHECK_COUNT; check++)
		ck_assert_msg(has_fault[check], "name %d of enum check, from 0, has no fault",
			      check);
}
END_TEST

static const struct {
	struct edit edit;
	const char *before;
	const char *after; /* NULL if the edit must not apply */
} edits[] = {
	{ { "30 04", EDIT_SET_TAG, 0x5F2E }, "3006 020101 040102", "3007 020101 5F2E0102" },
	{ { "*", EDIT_SET_TAG, 0x7F4E }, "7F4F0101 5F370102", "7F4E0101 5F370102" },
	{ { "04", EDIT_FLIP_FIRST_BYTE, 0x80 }, "04020102 04020304", "04028102 04020304" },
	{ { "", EDIT_FLIP_LAST_BYTE, 0x03 }, "0102", "0101" },
	{ { "", EDIT_CUT_OFF, 1 }, "04020102", "040201" },
	{ { "30 04", EDIT_CUT_OFF, 9 }, "3006 04020102 0500 FF", "3004 0400 0500 FF" },
	{ { "04", EDIT_APPEND_BYTE, 7 }, "040101", "04020107" },
	{ { "04", EDIT_EMPTY, 0 }, "040101", "0400" },
	{ { "", EDIT_FILL, 0xFF }, "0102", "FFFF" },
	{ { "", EDIT_REVERSE_OBJECTS, 0 }, "420101 42020203 00", "42020203 420101 00" },
	{ { "", EDIT_STRIP_ZEROS, 0 }, "00000100", "0100" },
	{ { "", EDIT_READ_AS_SIGNED, 0 }, "FE00", "0200" },
	{ { "", EDIT_READ_AS_SIGNED, 0 }, "7F01", "7F01" },
	/* 1.2.30 does not lie below 1.2.3, but 1.2.3.4 does. */
	{ { "1.2.3 02", EDIT_FILL, 9 },
	  "3007 06022A1E 020101 3008 06032A0304 020101",
	  "3007 06022A1E 020101 3008 06032A0304 020109" },
	{ { "30 04", EDIT_EMPTY, 0 }, "3003 020101", NULL },
	{ { "04", EDIT_FLIP_LAST_BYTE, 1 }, "0400", NULL },
	{ { "", EDIT_APPEND_BYTE, 0 }, "", NULL },
};

START_TEST(an_edit_changes_its_place_and_the_lengths_around_it)
{
	struct buffer bytes = { 0 };

	for (size_t i = 0; i < COUNT_OF(edits); i++) {
		buffer_set(&bytes, hex(edits[i].before));
		ck_assert_int_eq(edit_apply(&edits[i].edit, &bytes), edits[i].after != NULL);
		assert_bytes(buffer_view(&bytes),
			     hex(edits[i].after ? edits[i].after : edits[i].before));
	}
	buffer_free(&bytes);
}
END_TEST

/* What a chip answers if the condition holds, and if it does not. */
static const struct {
	enum fault_mode mode;
	bool goes_on[2];
	enum status answer[2];
} modes[] = {
	{ MODE_SOUND, { true, false }, { SW_OK, SW_WRONG_DATA } },
	{ MODE_SKIPPED, { true, true }, { SW_OK, SW_OK } },
	{ MODE_ALWAYS_FAILS, { false, false }, { SW_WRONG_DATA, SW_WRONG_DATA } },
	{ MODE_INVERTED, { false, true }, { SW_WRONG_DATA, SW_OK } },
	{ MODE_OTHER_STATUS, { true, false }, { SW_OK, SW_BLOCKED } },
	{ MODE_TOO_LATE, { true, true }, { SW_OK, SW_BLOCKED } },
	{ MODE_ENDS_SESSION, { true, false }, { SW_OK, SW_WRONG_DATA } },
};

START_TEST(a_check_goes_wrong_as_its_row_says)
{
	const struct fault fault = { .check = CHECK_CLASS,
				     .mode = modes[_i].mode,
				     .status = SW_BLOCKED };
	struct buffer reply = { 0 };

	for (int fails = 0; fails <= 1; fails++) {
		struct chip chip = { .fault = &fault };
		bool goes_on = chip_check(&chip, CHECK_CLASS, !fails);

		ck_assert_int_eq(goes_on, modes[_i].goes_on[fails]);
		ck_assert_int_eq(chip_finish_checks(&chip, goes_on ? SW_OK : SW_WRONG_DATA, &reply),
				 modes[_i].answer[fails]);
		ck_assert_int_eq(chip.session.ending != SESSION_GOES_ON,
				 fails && fault.mode == MODE_ENDS_SESSION);
		ck_assert_int_eq(chip_check(&chip, CHECK_SIGNATURE, !fails), !fails);
	}
}
END_TEST

/* The first fits the chip below in everything, and each of the others differs in one point. */
static const struct fault_scope scopes[] = {
	{ .command = WITH_P1(INS_READ_BINARY, 0x8300),
	  .protocols = BIT(PROTOCOL_TA) | BIT(PROTOCOL_CA),
	  .outside_session = true,
	  .file = "DG3",
	  .issuers = BIT(ROLE_CVCA),
	  .holders = BIT(ROLE_TERMINAL),
	  .terminals = BIT(TERMINAL_INSPECTION),
	  .with_rights = RIGHT_DG4,
	  .without_rights = RIGHT_DG3,
	  .after = AFTER_LINK_CERTIFICATE },
	{ .command = ANY_P1P2(INS_SELECT) },
	{ .command = WITH_P1P2(INS_READ_BINARY, 0x8300) },
	{ .protocols = BIT(PROTOCOL_CA) },
	{ .mappings = BIT(MAPPING_INTEGRATED) },
	{ .in_session = true },
	{ .file = "DG4" },
	{ .issuers = BIT(ROLE_TERMINAL) },
	{ .holders = BIT(ROLE_CVCA) },
	{ .terminals = BIT(TERMINAL_SIGNATURE) },
	{ .with_rights = RIGHT_DG3 | RIGHT_DG4 },
	{ .without_rights = RIGHT_DG4 },
	{ .after = AFTER_CHIP_AUTHENTICATION },
};

START_TEST(a_fault_shows_only_in_its_scope)
{
	struct fault fault = { .check = ACTION_STORE_KEY, .mode = MODE_SKIPPED };
	const struct chip chip = {
		.fault = &fault,
		.session = { .rights = RIGHT_DG4, .link_imported = true },
		.context = { .ins = INS_READ_BINARY,
			     .p1p2 = 0x8301,
			     .protocol = PROTOCOL_TA,
			     .file = "DG3",
			     .issuer = BIT(ROLE_CVCA),
			     .holder = BIT(ROLE_TERMINAL) },
	};

	for (size_t i = 0; i < COUNT_OF(scopes); i++) {
		fault.only = scopes[i];
		ck_assert_msg(chip_does(&chip, ACTION_STORE_KEY) == (i > 0), "scope %zu", i);
	}
}
END_TEST

START_TEST(a_list_of_detections_gives_whole_ids_and_each_of_a_range)
{
	const char *list = "J_3:2 9303_B_9-10:1 LDS_F_1:5";
	struct detection detection = { 0 };
	struct label all = { "" };

	while (fault_next_detection(&list, &detection))
		all = label_format("%s%s:%u ", all.text, detection.case_id.text, detection.step);
	ck_assert_str_eq(all.text,
			 "ISO7816_J_3:2 DOC9303_ISO7816_B_9:1 DOC9303_ISO7816_B_10:1 LDS_F_1:5 ");
}
END_TEST

void add_fault_row_tests(TCase *cases)
{
	add_test(cases, a_list_of_detections_gives_whole_ids_and_each_of_a_range, 1);
	add_test(cases, every_named_check_has_a_fault, 1);
	add_test(cases, an_edit_changes_its_place_and_the_lengths_around_it, 1);
	add_test(cases, a_check_goes_wrong_as_its_row_says, COUNT_OF(modes));
	add_test(cases, a_fault_shows_only_in_its_scope, 1);
}
