/* Reading files from cards that each treat Le and the end of a file in their own way. */
#include "base/tlv.h"
#include "formats/iso7816/status.h"
#include "suites.h"
#include "terminal/files.h"

enum quirk {
	WARNS,
	SILENT,
	WRONG_OFFSET,
	WRONG_LE,
	WRONG_LENGTH,
	STOPS_AT_192,
	NO_SFI,
	QUIRK_COUNT
};

static enum quirk quirk;
static struct buffer stored;
static struct buffer content;
static struct terminal terminal;

static uint16_t read_part(size_t offset, size_t le, struct buffer *data)
{
	struct view rest = view_after(buffer_view(&stored), offset);

	if (rest.size == 0)
		return quirk == SILENT ? SW_OK : SW_WRONG_OFFSET;
	if (le > rest.size && quirk == WRONG_OFFSET)
		return SW_WRONG_OFFSET;
	if (le > rest.size && quirk == WRONG_LE)
		return (uint16_t)(SW1_WRONG_LE << 8 | rest.size);
	if ((le > rest.size || le > 100) && quirk == WRONG_LENGTH)
		return SW_WRONG_LENGTH;
	buffer_put(data, view_head(rest, quirk == STOPS_AT_192 && le > 192 ? 192 : le));
	return le > rest.size && quirk == WARNS ? SW_END_OF_FILE : SW_OK;
}

static uint16_t read_odd(const struct apdu *apdu, struct buffer *data)
{
	struct view digits = NO_BYTES;
	uint32_t offset = 0;

	ck_assert(tlv_unwrap(apdu->data, TAG_OFFSET, &digits) && view_to_number(digits, &offset));
	ck_assert_uint_ge(offset, 0x8000);
	uint16_t status = read_part(offset, apdu->le - (apdu->le > 129 ? 3 : 2), data);
	if (status >> 8 == SW1_WRONG_LE)
		return (uint16_t)(status + ((status & 0xFF) > 127 ? 3 : 2));
	if (data->size > 0)
		tlv_wrap(data, 0, TAG_DISCRETIONARY);
	return status;
}

static void answer(struct view command, struct buffer *response)
{
	uint16_t status = SW_OK;
	struct apdu apdu;

	ck_assert(apdu_decode(command, &apdu));
	if (apdu.ins == INS_READ_BINARY_ODD)
		status = read_odd(&apdu, response);
	else if (apdu.ins == INS_READ_BINARY && apdu.p1p2 == 0x8300)
		status = quirk == NO_SFI ? SW_FILE_NOT_FOUND : read_part(0, apdu.le, response);
	else if (apdu.ins == INS_READ_BINARY)
		status = apdu.p1p2 < 0x8000 ? read_part(apdu.p1p2, apdu.le, response)
					    : SW_FILE_NOT_FOUND;
	buffer_put_number(response, status, 2);
}

static struct view read_dg3(enum read_extent extent)
{
	ck_assert_msg(terminal_read_file(&terminal, FILE_DG3, lds_file_info(FILE_DG3)->address,
					 extent, &content),
		      "%s", terminal.error.text);
	return buffer_view(&content);
}

START_TEST(files_are_read_whole_whatever_their_header_says)
{
	static const size_t sizes[] = { 0, 3, 130, 32763, 32764, 32765, 32896, 70000 };

	quirk = (enum quirk)_i;
	terminal_init(&terminal, function_link(answer), &system_entropy);
	for (size_t i = 0; i < COUNT_OF(sizes); i++) {
		buffer_truncate(&stored, 0);
		entropy_put(&seeded_entropy, sizes[i], &stored);
		tlv_wrap(&stored, 0, 0x63);
		struct view declared = keep(buffer_view(&stored));
		assert_bytes(read_dg3(READ_TO_THE_END), declared);
		buffer_extend(&stored, 1 + seeded_number(300));
		assert_bytes(read_dg3(READ_TO_THE_END), buffer_view(&stored));
		assert_bytes(read_dg3(READ_DECLARED), declared);
		buffer_truncate(&stored, declared.size - 1);
		assert_bytes(read_dg3(READ_TO_THE_END), buffer_view(&stored));
	}
}
END_TEST

START_TEST(a_refusal_in_mid_file_is_no_end_of_file)
{
	const struct exchange script[] = { { "00B0830008", "6310000000000000 9000" },
					   { "00B000080A", "6982" } };

	terminal_init(&terminal, scripted_link(script, COUNT_OF(script)), &system_entropy);
	ck_assert(!terminal_read_file(&terminal, FILE_DG3, lds_file_info(FILE_DG3)->address,
				      READ_TO_THE_END, &content));
	assert_contains(terminal.error.text, "READ BINARY of DG3 was answered with 6982");
}
END_TEST

static bool read_script(const struct exchange *script, size_t count, enum read_extent extent)
{
	terminal_init(&terminal, scripted_link(script, count), &system_entropy);
	terminal.link->repeats.mode = REPEATS_ON;
	return terminal_read_file(&terminal, FILE_COM, lds_file_info(FILE_COM)->address, extent,
				  &content);
}

START_TEST(a_file_in_plain_counts_only_if_two_readings_agree)
{
	const struct exchange script[] = { { "00B09E0008", "6003010203 6282" },
					   { "00B0000005",
					     _i ? "6003010243 9000" : "6003010203 9000" } };

	ck_assert(read_script(script, COUNT_OF(script), READ_DECLARED) == !_i);
	ck_assert_uint_eq(terminal.link->apdus, 2);
	if (_i)
		assert_contains(terminal.error.text, "two readings of EF.COM in plain differ");
}
END_TEST

START_TEST(another_file_under_the_sfi_is_not_taken)
{
	const struct exchange script[] = { { "00B09E0008", "61094F07A0000002 9000" },
					   { "00A4020C02011E", "6A82" } };

	ck_assert(!read_script(script, COUNT_OF(script), READ_DECLARED));
	ck_assert(content.size == 0 && terminal.response.status == SW_FILE_NOT_FOUND);
}
END_TEST

START_TEST(a_status_that_readers_make_is_no_end_of_file_at_first)
{
	const struct exchange script[] = { { "00B09E0008", "6006010203040506 9000" },
					   { "00B0000801", "6F00" } };

	ck_assert(!read_script(script, COUNT_OF(script), READ_TO_THE_END));
	assert_contains(terminal.error.text, "6F00");
}
END_TEST

START_TEST(a_reading_goes_on_at_any_offset)
{
	static const size_t offsets[] = { 1, 2, 4, 300, 0x7FFF, 0x8000, 0x8001, 40004 };

	quirk = (enum quirk)_i;
	terminal_init(&terminal, function_link(answer), &system_entropy);
	buffer_truncate(&stored, 0);
	entropy_put(&seeded_entropy, 40000, &stored);
	tlv_wrap(&stored, 0, 0x63);
	for (size_t i = 0; i < COUNT_OF(offsets); i++) {
		buffer_set(&content, view_head(buffer_view(&stored), offsets[i]));
		ck_assert(terminal_read_rest(&terminal, FILE_DG3, lds_file_info(FILE_DG3)->address,
					     READ_TO_THE_END, &content));
		assert_bytes(buffer_view(&content), buffer_view(&stored));
	}
}
END_TEST

static struct sm_channel card_channel;

static void insist_on_le_5(struct view command, struct buffer *response)
{
	struct buffer storage = { 0 };
	struct apdu wrapped;
	struct apdu plain = { 0 };

	ck_assert(apdu_decode(command, &wrapped));
	ck_assert_int_eq(sm_unwrap_command(&card_channel, &wrapped, &plain, &storage), SM_SOUND);
	sm_wrap_response(&card_channel, plain.ins, plain.le == 5 ? hex("0102030405") : NO_BYTES,
			 plain.le == 5 ? SW_OK : 0x6C05, response);
	buffer_put_number(response, SW_OK, 2); /* object 99 counts, not this */
	buffer_free(&storage);
}

START_TEST(a_protected_6cxx_is_corrected_but_never_in_a_step)
{
	const struct apdu apdu = { .ins = INS_READ_BINARY, .le = 9 };

	terminal_init(&terminal, function_link(insist_on_le_5), &system_entropy);
	sm_open(&card_channel, CIPHER_AES128, hex("01"), NO_BYTES);
	terminal.channel = card_channel;
	ck_assert(terminal_command(&terminal, "READ BINARY", &apdu));
	ck_assert(terminal.response.data.size == 5 && terminal.link->apdus == 2);
	ck_assert(terminal_transmit(&terminal, &apdu, true));
	ck_assert(terminal.response.status == 0x6C05 && terminal.link->apdus == 3);
}
END_TEST

void add_file_tests(TCase *cases)
{
	add_test(cases, files_are_read_whole_whatever_their_header_says, QUIRK_COUNT);
	add_test(cases, a_refusal_in_mid_file_is_no_end_of_file, 1);
	add_test(cases, a_file_in_plain_counts_only_if_two_readings_agree, 2);
	add_test(cases, another_file_under_the_sfi_is_not_taken, 1);
	add_test(cases, a_status_that_readers_make_is_no_end_of_file_at_first, 1);
	add_test(cases, a_reading_goes_on_at_any_offset, QUIRK_COUNT);
	add_test(cases, a_protected_6cxx_is_corrected_but_never_in_a_step, 1);
}
