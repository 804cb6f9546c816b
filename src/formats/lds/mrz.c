#include "formats/lds/mrz.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum {
	NUMBER_SIZE = 9,
	DATE_SIZE = 6,
	FILLER = '<'
};

struct span {
	size_t start, size;
};

/* Offsets into the joined lines. A check digit follows the field that it guards. */
static const struct layout {
	size_t size, number, birth, expiry, composite_digit;
	struct span number_overflow; /* where a long document number goes on */
	struct span personal_number;
	struct span composite[4];
} layouts[] = {
	{ 90,
	  5,
	  30,
	  38,
	  59,
	  { 15, 15 },
	  { 0, 0 },
	  { { 5, 25 }, { 30, 7 }, { 38, 7 }, { 48, 11 } } },
	{ 72, 36, 49, 57, 71, { 64, 7 }, { 0, 0 }, { { 36, 10 }, { 49, 7 }, { 57, 14 } } },
	{ 88, 44, 57, 65, 87, { 0, 0 }, { 72, 14 }, { { 44, 10 }, { 57, 7 }, { 65, 22 } } },
};

char mrz_check_digit(const char *field, size_t size)
{
	static const int weights[] = { 7, 3, 1 };
	int sum = 0;

	for (size_t i = 0; i < size; i++) {
		int value = field[i] >= 'A' ? field[i] - 'A' + 10 : field[i] - '0';

		sum += field[i] == FILLER ? 0 : value * weights[i % 3];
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
		if (!isalnum(typed_byte) && typed_byte != FILLER)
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
static bool read_number(const struct layout *layout, struct mrz *mrz, struct error *error)
{
	const char *field = mrz->text + layout->number;
	const char *overflow = mrz->text + layout->number_overflow.start;
	size_t more = field[NUMBER_SIZE] == FILLER ? strcspn(overflow, "<") : 0;

	if (more > layout->number_overflow.size)
		more = layout->number_overflow.size;
	memcpy(mrz->number, field, NUMBER_SIZE + 1);
	memcpy(mrz->number + NUMBER_SIZE, overflow, more);
	return verify("document number", mrz->number, strlen(mrz->number) - 1, error);
}

static bool verify_personal_number(struct span span, const char *text, struct error *error)
{
	bool unused =
		strspn(text + span.start, "<") > span.size; /* then its digit may be a filler */

	return span.size == 0 || unused ||
	       verify("personal number", text + span.start, span.size, error);
}

static bool verify_composite(const struct layout *layout, const char *text, struct error *error)
{
	char joined[64];
	size_t size = 0;

	for (size_t i = 0; i < COUNT_OF(layout->composite); i++) {
		memcpy(joined + size, text + layout->composite[i].start, layout->composite[i].size);
		size += layout->composite[i].size;
	}
	joined[size] = text[layout->composite_digit];
	return verify("whole zone", joined, size, error);
}

static bool read_fields(const struct layout *layout, struct mrz *mrz, struct error *error)
{
	const char *birth = mrz->text + layout->birth;
	const char *expiry = mrz->text + layout->expiry;

	if (!read_number(layout, mrz, error))
		return false;
	snprintf(mrz->information, sizeof(mrz->information), "%s%.7s%.7s", mrz->number, birth,
		 expiry);
	return verify("date of birth", birth, DATE_SIZE, error) &&
	       verify("date of expiry", expiry, DATE_SIZE, error) &&
	       verify_personal_number(layout->personal_number, mrz->text, error) &&
	       verify_composite(layout, mrz->text, error);
}

bool mrz_parse(const char *typed, struct mrz *mrz, struct error *error)
{
	size_t size = 0;

	*mrz = (struct mrz){ 0 };
	if (!join_lines(typed, mrz, &size, error))
		return false;
	for (size_t i = 0; i < COUNT_OF(layouts); i++) {
		if (layouts[i].size == size)
			return read_fields(&layouts[i], mrz, error);
	}
	return error_set(error,
			 "the MRZ has %zu characters; allowed are 90 (TD1, 3 lines of 30), "
			 "72 (TD2, 2 of 36) and 88 (TD3, 2 of 44)",
			 size);
}
