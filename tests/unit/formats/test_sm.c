#include "base/tlv.h"
#include "formats/iso7816/sm.h"
#include "suites.h"

static const char *const worked_examples[] = { "tr03110-eac2-ecdh", "tr03110-eac2-dh" };

START_TEST(aes_follows_the_worked_examples)
{
	const char *file = worked_examples[_i];
	const struct apdu plain = { .ins = 0x22,
				    .p1p2 = 0x81B6,
				    .data = vector(file, "sm_ssc1_plain") };
	struct sm_channel channel;
	struct buffer out = { 0 };
	struct view cryptogram;

	sm_open(&channel, CIPHER_AES128, vector(file, "shared_secret"), NO_BYTES);
	ck_assert(tlv_find(sm_wrap_command(&channel, &plain, &out).data, 0x87, &cryptogram));
	assert_bytes(cryptogram, hex(framed("01", vector(file, "sm_ssc1_cryptogram"), "")));
	sm_wrap_response(&channel, plain.ins, NO_BYTES, 0x9000, &out);
	assert_bytes(buffer_view(&out),
		     hex(framed("99029000 8E08", vector(file, "sm_ssc2_mac"), "")));
	buffer_free(&out);
}
END_TEST

static struct sm_channel channel_for(int index)
{
	struct sm_channel channel;

	sm_open(&channel, (enum cipher)(CIPHER_3DES + index), hex("0011223344556677"), NO_BYTES);
	return channel;
}

START_TEST(no_changed_bit_or_replay_gets_through)
{
	struct sm_channel chip = channel_for(_i);
	struct sm_channel terminal = chip;
	struct buffer wrapped = { 0 };
	struct buffer data = { 0 };
	uint16_t status = 0;

	sm_wrap_response(&chip, 0xB0, hex("630102"), 0x6282, &wrapped);
	for (size_t bit = 0; bit < 8 * wrapped.size; bit++) {
		struct sm_channel copy = terminal;

		wrapped.at[bit / 8] ^= (uint8_t)(1 << bit % 8);
		ck_assert_int_ne(
			sm_unwrap_response(&copy, 0xB0, buffer_view(&wrapped), &data, &status),
			SM_SOUND);
		wrapped.at[bit / 8] ^= (uint8_t)(1 << bit % 8);
	}
	ck_assert_int_eq(sm_unwrap_response(&terminal, 0xB0, buffer_view(&wrapped), &data, &status),
			 SM_SOUND);
	assert_bytes(buffer_view(&data), hex("630102"));
	ck_assert_uint_eq(status, 0x6282);
	ck_assert_int_eq(sm_unwrap_response(&terminal, 0xB0, buffer_view(&wrapped), &data, &status),
			 SM_WRONG_MAC);
	buffer_free(&data);
	buffer_free(&wrapped);
}
END_TEST

START_TEST(an_odd_instruction_has_object_85_without_an_indicator)
{
	struct sm_channel channel = channel_for(_i);
	const struct apdu plain = { .ins = 0xB1, .data = hex("540100"), .le = 7 };
	struct buffer storage = { 0 };
	struct view rest = sm_wrap_command(&channel, &plain, &storage).data;
	struct view cryptogram;

	ck_assert(tlv_take(&rest, 0x85, &cryptogram));
	ck_assert_uint_eq(cryptogram.size, _i ? 16 : 8);
	ck_assert(view_starts_with(rest, hex("970107 8E08")));
	buffer_free(&storage);
}
END_TEST

START_TEST(the_capacity_is_the_most_that_fits)
{
	struct sm_channel channel = channel_for(_i);
	size_t capacity = sm_capacity(&channel, 256);
	struct buffer data = { 0 };
	struct buffer wrapped = { 0 };

	ck_assert_uint_eq(capacity, _i ? 223 : 231);
	buffer_extend(&data, capacity);
	sm_wrap_response(&channel, 0xB0, buffer_view(&data), 0x9000, &wrapped);
	ck_assert_uint_le(wrapped.size, 256);
	buffer_extend(&data, 1);
	sm_wrap_response(&channel, 0xB0, buffer_view(&data), 0x9000, &wrapped);
	ck_assert_uint_gt(wrapped.size, 256);
	buffer_free(&wrapped);
	buffer_free(&data);
}
END_TEST

START_TEST(a_cryptogram_in_the_other_object_is_named)
{
	struct sm_channel chip;
	struct buffer wrapped = { 0 };
	struct buffer data = { 0 };
	uint16_t status = 0;

	sm_open(&chip, CIPHER_AES128, hex("0102"), NO_BYTES);
	struct sm_channel terminal = chip;
	sm_wrap_response(&chip, (uint8_t)(INS_READ_BINARY + _i), hex("AA"), 0x9000, &wrapped);
	ck_assert_int_eq(sm_unwrap_response(&terminal, (uint8_t)(INS_READ_BINARY_ODD - _i),
					    buffer_view(&wrapped), &data, &status),
			 SM_WRONG_OBJECT);
	buffer_free(&wrapped);
}
END_TEST

void add_sm_tests(TCase *cases)
{
	add_test(cases, a_cryptogram_in_the_other_object_is_named, 2);
	add_data_test(cases, aes_follows_the_worked_examples, COUNT_OF(worked_examples));
	add_test(cases, no_changed_bit_or_replay_gets_through, 4);
	add_test(cases, an_odd_instruction_has_object_85_without_an_indicator, 4);
	add_test(cases, the_capacity_is_the_most_that_fits, 4);
}
