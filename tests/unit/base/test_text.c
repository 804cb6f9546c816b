#include <stdlib.h>
#include <time.h>

#include "base/date.h"
#include "base/json.h"
#include "suites.h"

static const char *const cleaned[][2] = {
	{ "M\xC3\xBCller \xE2\x82\xAC", "M\xC3\xBCller \xE2\x82\xAC" },
	{ "a\x1B[2J\n", "a\\x1B[2J\\x0A" },
	{ "\xC2\x9B", "\\xC2\\x9B" },
	{ "\xFC", "\\xFC" },
	{ "\xC0\xAF", "\\xC0\\xAF" },
	{ "\xED\xA0\x80", "\\xED\\xA0\\x80" },
	{ "\xE2\x82", "\\xE2\\x82" },
};

START_TEST(cleaning_leaves_only_printable_utf8)
{
	char *clean = text_clean(cleaned[_i][0]);

	ck_assert_str_eq(clean, cleaned[_i][1]);
	free(clean);
}
END_TEST

START_TEST(any_bytes_make_valid_json)
{
	for (int round = 0; round < 2000; round++) {
		struct buffer text = { 0 };

		entropy_put(&seeded_entropy, 6, &text);
		buffer_put_byte(&text, 0);
		json_t *ours = json_text((const char *)text.at);
		json_t *checked = json_string(json_string_value(ours));
		ck_assert_ptr_nonnull(checked);
		json_decref(checked);
		json_decref(ours);
		buffer_free(&text);
	}
}
END_TEST

START_TEST(a_member_is_written_as_jansson_writes_it)
{
	for (unsigned round = 0; round < 2000; round++) {
		struct buffer text = { 0 };
		struct buffer ours = { 0 };

		entropy_put(&seeded_entropy, round % 5, &text);
		buffer_put_byte(&text, 0);
		json_t *value = round % 7 ? json_text((const char *)text.at)
					  : json_pack("[is]", (int)round, "\n");
		json_t *object = json_pack("{si so}", "n", (int)(round * round), "value", value);
		char *theirs = json_dumps(object, JSON_COMPACT);
		buffer_put(&ours, view_of_text("{\"n\":"));
		text_put_decimal(&ours, (size_t)round * round);
		json_encode_member("value", value, &ours);
		buffer_put_byte(&ours, '}');
		assert_bytes(buffer_view(&ours), view_of_text(theirs));
		free(theirs);
		json_decref(object);
		buffer_free(&ours);
		buffer_free(&text);
	}
}
END_TEST

static struct label reference_timestamp(void)
{
	struct label seconds;
	struct timespec now;
	struct tm parts;

	clock_gettime(CLOCK_REALTIME, &now);
	ck_assert(strftime(seconds.text, sizeof(seconds.text), "%FT%T",
			   gmtime_r(&now.tv_sec, &parts)) > 0);
	return label_format("%s.%06ldZ", seconds.text, now.tv_nsec / 1000);
}

START_TEST(timestamps_follow_the_clock_into_the_next_second)
{
	for (int round = 0; round < 12; round++) {
		struct label before = reference_timestamp();
		struct label stamp = clock_timestamp();
		struct label after = reference_timestamp();

		ck_assert_str_le(before.text, stamp.text);
		ck_assert_str_le(stamp.text, after.text);
		nanosleep(&(struct timespec){ .tv_nsec = 95000000 }, NULL);
	}
}
END_TEST

START_TEST(hex_and_numbers_are_strict)
{
	struct buffer bytes = { 0 };
	unsigned number = 0;

	assert_bytes(hex(" 00:b0 81\n00"), BYTES(0x00, 0xB0, 0x81, 0x00));
	ck_assert(!text_parse_hex("0", &bytes));
	ck_assert(!text_parse_hex("0 0", &bytes));
	ck_assert(text_parse_number("65535", 65535, &number) && number == 65535);
	ck_assert(!text_parse_number("65536", 65535, &number));
	ck_assert(!text_parse_number("-1", 65535, &number));
	ck_assert(!text_parse_number("", 65535, &number));
	buffer_free(&bytes);
}
END_TEST

START_TEST(searches_stay_within_their_view)
{
	struct view text = view_head(view_of_text("Text/XML"), 6);
	size_t offset = 0;

	ck_assert(view_find(text, view_of_text("/X"), &offset) && offset == 4);
	ck_assert(!view_find(text, view_of_text("/XM"), NULL));
	ck_assert(!view_find(NO_BYTES, view_of_text("T"), NULL));
	ck_assert(text_starts_any_case(text, "text/x"));
	ck_assert(!text_starts_any_case(text, "text/xm"));
}
END_TEST

START_TEST(each_pattern_syntax_adds_to_the_one_before)
{
	ck_assert(text_matches("DG1", "DG?", PATTERN_SHELL));
	ck_assert(!text_matches("dg1", "DG?", PATTERN_SHELL));
	ck_assert(text_matches("dg1", "DG?", PATTERN_ANY_CASE));
	ck_assert(!text_matches("dg1", "@(DG|EF)1", PATTERN_ANY_CASE));
	ck_assert(text_matches("dg1", "@(DG|EF)1", PATTERN_EXTENDED));
}
END_TEST

void add_text_tests(TCase *cases)
{
	add_test(cases, cleaning_leaves_only_printable_utf8, COUNT_OF(cleaned));
	add_test(cases, any_bytes_make_valid_json, 1);
	add_test(cases, a_member_is_written_as_jansson_writes_it, 1);
	add_test(cases, timestamps_follow_the_clock_into_the_next_second, 1);
	add_test(cases, hex_and_numbers_are_strict, 1);
	add_test(cases, searches_stay_within_their_view, 1);
	add_test(cases, each_pattern_syntax_adds_to_the_one_before, 1);
}
