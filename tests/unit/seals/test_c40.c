#include "seal/format/seal.h"
#include "suites.h"

#define VECTORS "9303-13-c40-date"

static const char *const published[] = {
	"c1", "c2", "feature", "country", "signer_certref", "passport_number"
};

START_TEST(matches_the_examples_of_doc_9303)
{
	struct label text =
		label_text(vector(VECTORS, label_format("%s_text", published[_i]).text));
	struct view bytes = vector(VECTORS, label_format("%s_c40", published[_i]).text);
	struct buffer encoded = { 0 };
	struct c40_text decoded;
	struct error error;

	c40_put(&encoded, text.text);
	assert_bytes(buffer_view(&encoded), bytes);
	ck_assert(c40_decode(bytes, &decoded, &error));
	ck_assert_str_eq(decoded.text, text.text);
	buffer_free(&encoded);
}
END_TEST

START_TEST(dates_match_the_example_of_doc_9303)
{
	struct buffer encoded = { 0 };

	seal_put_date(&encoded, (struct date){ 1957, 3, 25 });
	assert_bytes(buffer_view(&encoded), hex("319EF5"));
	ck_assert_str_eq(date_label(seal_read_date(hex("319EF5"))).text, "1957-03-25");
	buffer_free(&encoded);
}
END_TEST

/* Texts of three, two and one characters, and no second spelling of any. */
START_TEST(exactly_the_encoders_pairs_are_decoded)
{
	struct buffer encoded = { 0 };
	size_t accepted = 0;
	size_t restored = 0;

	for (unsigned number = 0; number <= UINT16_MAX; number++) {
		struct view pair = BYTES((uint8_t)(number >> 8), (uint8_t)number);
		struct c40_text decoded;
		struct error error;

		if (!c40_decode(pair, &decoded, &error))
			continue;
		buffer_truncate(&encoded, 0);
		c40_put(&encoded, decoded.text);
		accepted++;
		restored += view_equal(buffer_view(&encoded), pair);
	}
	ck_assert_uint_eq(accepted, 37 * 37 * 37 + 37 * 37 + 37);
	ck_assert_uint_eq(restored, accepted);
	buffer_free(&encoded);
}
END_TEST

static const char *const malformed[] = { "6A", "6AB9 6ABC", "FE45 6ABC" };

START_TEST(padding_is_for_the_end_only)
{
	struct c40_text decoded;
	struct error error;

	ck_assert(!c40_decode(hex(malformed[_i]), &decoded, &error));
}
END_TEST

void add_c40_tests(TCase *cases)
{
	add_data_test(cases, matches_the_examples_of_doc_9303, COUNT_OF(published));
	add_test(cases, dates_match_the_example_of_doc_9303, 1);
	add_test(cases, exactly_the_encoders_pairs_are_decoded, 1);
	add_test(cases, padding_is_for_the_end_only, COUNT_OF(malformed));
}
