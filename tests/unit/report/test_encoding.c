#include <openssl/evp.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/xml/xml_text.h"
#include "suites.h"

static const struct {
	const char *text;
	const char *bytes; /* NULL if it is refused */
} wrapped[] = {
	{ "7f:21 00\r\n", "7F2100" },
	{ "\xEF\xBB\xBF"
	  "7F21",
	  "7F21" },
	{ "Zm9vYg==", "666F6F62" }, /* RFC 4648, section 10 */
	{ "Zm9v\r\nYmE", "666F6F6261" },
	{ "Bag\n-----BEGIN X----- Zm9v -----END X-----", "666F6F" },
	{ "7F2", NULL },
	{ "Zm9vY", NULL },
	{ "Zg==Zg==", NULL },
	{ "no, thanks", NULL },
	{ "-----BEGIN X-----\nZm9v", NULL },
	{ "-----BEGIN X-----Zm9v-----END X----------BEGIN X-----Zm9v-----END X-----", NULL },
};

START_TEST(text_is_unwrapped_or_left_alone)
{
	struct buffer file = { 0 };

	buffer_put(&file, view_of_text(wrapped[_i].text));
	ck_assert(encoding_unwrap(&file) == (wrapped[_i].bytes != NULL));
	assert_bytes(buffer_view(&file),
		     wrapped[_i].bytes ? hex(wrapped[_i].bytes) : view_of_text(wrapped[_i].text));
	buffer_free(&file);
}
END_TEST

START_TEST(base64_agrees_with_openssl)
{
	uint8_t bytes[90];
	uint8_t text[128];

	for (size_t size = 1; size <= sizeof(bytes); size++) {
		struct buffer parsed = { 0 };

		seeded_entropy.fill(seeded_entropy.self, bytes, size);
		EVP_EncodeBlock(text, bytes, (int)size);
		ck_assert(encoding_decode_base64(view_of_text((const char *)text), &parsed));
		assert_bytes(buffer_view(&parsed), (struct view){ bytes, size });
		buffer_free(&parsed);
	}
}
END_TEST

static const char *const forms_of_one_text[] = {
	"4120C3A9F09F9880",
	"EFBBBF4120C3A9F09F9880",
	"FFFE41002000E9003DD800DE",
	"FEFF0041002000E9D83DDE00",
	"41002000E9003DD800DE",
	"0041002000E9D83DDE00",
	"FFFE00004100000020000000E900000000F60100",
};

START_TEST(unicode_forms_become_utf8)
{
	struct buffer text = { 0 };

	encoding_to_utf8(hex(forms_of_one_text[_i]), &text);
	assert_bytes(buffer_view(&text), hex(forms_of_one_text[0]));
	buffer_free(&text);
}
END_TEST

START_TEST(a_binary_object_is_never_taken_for_text)
{
	uint8_t bytes[40] = { 0x7F, 0x21, 0x25, 0x7F, 0x4E, 0x22, 0x5F, 0x29, 0x01, 0x00 };

	for (size_t round = 0; round < 200; round++) {
		struct buffer file = { 0 };

		seeded_entropy.fill(seeded_entropy.self, bytes + 10, sizeof(bytes) - 10);
		buffer_put(&file, VIEW_OF(bytes));
		ck_assert(encoding_unwrap(&file));
		assert_bytes(buffer_view(&file), VIEW_OF(bytes));
		buffer_free(&file);
	}
}
END_TEST

START_TEST(a_cut_off_declaration_is_read_within_its_bounds)
{
	struct view whole = view_of_text("\n<?xml version='1.0' encoding='ISO-8859-1'?>\n<a/>");

	for (size_t size = 0; size <= whole.size; size++) {
		struct buffer text = { 0 };
		struct error error;
		bool ok = xml_decode_text("a.xml", keep(view_head(whole, size)), &text, &error);

		ck_assert(ok ? text.size == size : strstr(error.text, "a.xml:1:") != NULL);
		buffer_free(&text);
	}
}
END_TEST

void add_encoding_tests(TCase *cases)
{
	add_test(cases, text_is_unwrapped_or_left_alone, COUNT_OF(wrapped));
	add_test(cases, base64_agrees_with_openssl, 1);
	add_test(cases, unicode_forms_become_utf8, COUNT_OF(forms_of_one_text));
	add_test(cases, a_binary_object_is_never_taken_for_text, 1);
	add_test(cases, a_cut_off_declaration_is_read_within_its_bounds, 1);
}
