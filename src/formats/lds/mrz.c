#include "formats/lds/mrz.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "formats/lds/mrz_layout.h"

static const struct mrz_layout layouts[] = {
	{ .format = MRZ_TD1,
	  .size = 90,
	  .code = { 0, 2 },
	  .issuer = { 2, 3 },
	  .number = { 5, 9 },
	  .birth = { 30, 6 },
	  .sex = { 37, 1 },
	  .expiry = { 38, 6 },
	  .nationality = { 45, 3 },
	  .name = { 60, 30 },
	  .optional = { { 15, 15 }, { 48, 11 } },
	  .composite = { { 5, 25 }, { 30, 7 }, { 38, 7 }, { 48, 11 } },
	  .composite_digit = 59 },
	{ .format = MRZ_TD2,
	  .size = 72,
	  .code = { 0, 2 },
	  .issuer = { 2, 3 },
	  .name = { 5, 31 },
	  .number = { 36, 9 },
	  .nationality = { 46, 3 },
	  .birth = { 49, 6 },
	  .sex = { 56, 1 },
	  .expiry = { 57, 6 },
	  .optional = { { 64, 7 } },
	  .composite = { { 36, 10 }, { 49, 7 }, { 57, 14 } },
	  .composite_digit = 71 },
	{ .format = MRZ_TD3,
	  .size = 88,
	  .code = { 0, 2 },
	  .issuer = { 2, 3 },
	  .name = { 5, 39 },
	  .number = { 44, 9 },
	  .nationality = { 54, 3 },
	  .birth = { 57, 6 },
	  .sex = { 64, 1 },
	  .expiry = { 65, 6 },
	  .optional = { { 72, 14 } },
	  .composite = { { 44, 10 }, { 57, 7 }, { 65, 22 } },
	  .composite_digit = 87 },
};

const struct mrz_layout *mrz_layout_of(size_t size)
{
	for (size_t i = 0; i < COUNT_OF(layouts); i++) {
		if (layouts[i].size == size)
			return &layouts[i];
	}
	return NULL;
}

char mrz_check_digit(const char *field, size_t size)
{
	static const int weights[] = { 7, 3, 1 };
	int sum = 0;

	for (size_t i = 0; i < size; i++) {
		int value = field[i] >= 'A' ? field[i] - 'A' + 10 : field[i] - '0';

		sum += field[i] == MRZ_FILLER ? 0 : value * weights[i % 3];
	}
	return (char)('0' + sum % 10);
}

static bool verify(const char *name, const char *field, size_t size, struct error *error)
{
	char due = mrz_check_digit(field, size);

	return field[size] == due ||
	       error_set(error, "the MRZ's check digit for the %s is %c, but \"%.*s\" gives %c",
			 name, field[size], (int)size, field, due);
}

static bool join_lines(const char *typed, struct mrz *mrz, size_t *size, struct error *error)
{
	for (*size = 0; *typed; typed++) {
		uint8_t typed_byte = (uint8_t)*typed;

		if (isspace(typed_byte))
			continue;
		if (!isalnum(typed_byte) && typed_byte != MRZ_FILLER)
			return error_set(error,
					 "character %zu of the MRZ is '%s'; allowed are A to Z, 0 "
					 "to 9 and <",
					 *size + 1, label_text(BYTES(typed_byte)).text);
		if (*size < sizeof(mrz->text) - 1)
			mrz->text[*size] = (char)toupper(typed_byte);
		(*size)++;
	}
	return true;
}

/* A filler in place of the check digit says that the number goes on in the optional data. */
static bool read_number(const struct mrz_layout *layout, struct mrz *mrz, struct error *error)
{
	struct mrz_span number = layout->number;
	const char *field = mrz->text + number.start;
	const char *overflow = mrz->text + layout->optional[0].start;
	bool goes_on = layout->format != MRZ_TD3 && field[number.size] == MRZ_FILLER;
	size_t more = goes_on ? strcspn(overflow, "<") : 0;

	if (more > layout->optional[0].size)
		more = layout->optional[0].size;
	memcpy(mrz->number, field, number.size + 1);
	memcpy(mrz->number + number.size, overflow, more);
	return verify("document number", mrz->number, strlen(mrz->number) - 1, error);
}

static bool verify_personal_number(const struct mrz_layout *layout, const char *text,
				   struct error *error)
{
	struct mrz_span span = layout->optional[0];
	bool unused =
		strspn(text + span.start, "<") > span.size; /* then its digit may be a filler */

	return layout->format != MRZ_TD3 || unused ||
	       verify("personal number", text + span.start, span.size, error);
}

static size_t join_composite(const struct mrz_layout *layout, const char *text, char *joined)
{
	size_t size = 0;

	for (size_t i = 0; i < COUNT_OF(layout->composite); i++) {
		memcpy(joined + size, text + layout->composite[i].start, layout->composite[i].size);
		size += layout->composite[i].size;
	}
	return size;
}

char mrz_composite_digit(const struct mrz_layout *layout, const char *text)
{
	char joined[64];

	return mrz_check_digit(joined, join_composite(layout, text, joined));
}

static bool verify_composite(const struct mrz_layout *layout, const char *text, struct error *error)
{
	char joined[64];
	size_t size = join_composite(layout, text, joined);

	joined[size] = text[layout->composite_digit];
	return verify("whole zone", joined, size, error);
}

static bool read_fields(const struct mrz_layout *layout, struct mrz *mrz, struct error *error)
{
	const char *birth = mrz->text + layout->birth.start;
	const char *expiry = mrz->text + layout->expiry.start;

	if (!read_number(layout, mrz, error))
		return false;
	snprintf(mrz->information, sizeof(mrz->information), "%s%.7s%.7s", mrz->number, birth,
		 expiry);
	return verify("date of birth", birth, layout->birth.size, error) &&
	       verify("date of expiry", expiry, layout->expiry.size, error) &&
	       verify_personal_number(layout, mrz->text, error) &&
	       verify_composite(layout, mrz->text, error);
}

bool mrz_parse(const char *typed, struct mrz *mrz, struct error *error)
{
	size_t size = 0;

	*mrz = (struct mrz){ 0 };
	if (!join_lines(typed, mrz, &size, error))
		return false;
	if (mrz_layout_of(size))
		return read_fields(mrz_layout_of(size), mrz, error);
	return error_set(error,
			 "the MRZ has %zu characters; allowed are 90 (TD1, 3 lines of 30), "
			 "72 (TD2, 2 of 36) and 88 (TD3, 2 of 44)",
			 size);
}

enum {
	NUMBER_FIELD = 9,
	LONGEST_NUMBER = 22,
	DATE_FIELD = 6
};

/* A space or a sign becomes a filler (Doc 9303-4, 4.2.2.2), where the field has room for it. */
static bool spell_number(const char *typed, char *number, struct error *error)
{
	const bool has_room = strlen(typed) <= NUMBER_FIELD;
	size_t size = 0;

	for (; *typed; typed++) {
		const bool is_sign = strchr(" -/<", *typed) != NULL;

		if (!is_sign && !isalnum((uint8_t)*typed))
			return error_set(
				error,
				"the document number has '%s'; allowed are A to Z and 0 to 9",
				label_text(BYTES((uint8_t)*typed)).text);
		if (size == LONGEST_NUMBER)
			return error_set(error, "a document number has at most %d characters",
					 LONGEST_NUMBER);
		if (!is_sign)
			number[size++] = (char)toupper((uint8_t)*typed);
		else if (has_room && size > 0)
			number[size++] = MRZ_FILLER;
	}
	if (size == 0)
		return error_set(error, "the document number is empty");
	while (size < NUMBER_FIELD)
		number[size++] = MRZ_FILLER;
	number[size] = mrz_check_digit(number, size);
	return true;
}

bool mrz_from_fields(const char *number, const char *birth, const char *expiry, struct mrz *mrz,
		     struct error *error)
{
	*mrz = (struct mrz){ 0 };
	if (!spell_number(number, mrz->number, error))
		return false;
	snprintf(mrz->information, sizeof(mrz->information), "%s%.6s%c%.6s%c", mrz->number, birth,
		 mrz_check_digit(birth, DATE_FIELD), expiry, mrz_check_digit(expiry, DATE_FIELD));
	return true;
}

static void place(char *text, struct mrz_span span, const char *value, size_t size)
{
	memcpy(text + span.start, value, size);
}

/* A passport's, or an identity card's if the number is too long for that. */
struct mrz mrz_completed(const struct mrz *known)
{
	static const char name[] = "SPECIMEN<<SAMPLE";
	struct mrz mrz = *known;
	struct error ignored;

	if (*mrz.text)
		return mrz;
	if (!*mrz.information)
		mrz_from_fields("UT0000001", "800101", "360101", &mrz, &ignored);
	const size_t size = strlen(mrz.number);
	const bool is_long = size > NUMBER_FIELD + 1;
	const struct mrz_layout *layout = &layouts[is_long ? MRZ_TD1 : MRZ_TD3];
	memset(mrz.text, MRZ_FILLER, layout->size);
	place(mrz.text, layout->code, is_long ? "I" : "P", 1);
	place(mrz.text, layout->issuer, "UTO", layout->issuer.size);
	place(mrz.text, layout->nationality, "UTO", layout->nationality.size);
	place(mrz.text, layout->name, name, strlen(name));
	place(mrz.text, layout->number, mrz.number, is_long ? NUMBER_FIELD : size);
	if (is_long)
		place(mrz.text, layout->optional[0], mrz.number + NUMBER_FIELD,
		      size - NUMBER_FIELD);
	place(mrz.text, layout->birth, mrz.information + size, DATE_FIELD + 1);
	place(mrz.text, layout->expiry, mrz.information + size + DATE_FIELD + 1, DATE_FIELD + 1);
	mrz.text[layout->composite_digit] = mrz_composite_digit(layout, mrz.text);
	return mrz;
}
