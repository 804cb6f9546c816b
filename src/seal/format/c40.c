#include "seal/format/c40.h"

#include <string.h>

enum {
	FIRST_VALUE = 3, /* those below are shifts, of which the first is the padding */
	UNLATCH = 0xFE,
	LARGEST_PAIR = 64000,
};

static const char alphabet[] = "<0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

static bool decode_single(uint8_t code, struct c40_text *decoded)
{
	char character = (char)(code - 1);

	if (character == ' ')
		character = '<';
	else if (character == '\0' || character == '<' || !strchr(alphabet, character))
		return false;
	decoded->text[decoded->size++] = character;
	return true;
}

static bool decode_pair(struct view pair, bool is_last, struct c40_text *decoded)
{
	unsigned number = pair.at[0] * 256U + pair.at[1];

	if (pair.at[0] == UNLATCH)
		return is_last && decode_single(pair.at[1], decoded);
	if (number == 0 || number > LARGEST_PAIR)
		return false;
	unsigned values[] = { (number - 1) / 1600, (number - 1) / 40 % 40, (number - 1) % 40 };
	size_t count = is_last && values[2] == 0 ? 2 : 3;
	for (size_t i = 0; i < count; i++) {
		if (values[i] < FIRST_VALUE)
			return false;
		decoded->text[decoded->size++] = alphabet[values[i] - FIRST_VALUE];
	}
	return true;
}

bool c40_decode(struct view bytes, struct c40_text *decoded, struct error *error)
{
	*decoded = (struct c40_text){ 0 };
	if (bytes.size > c40_size(C40_MOST_CHARACTERS))
		return error_set(error, "%zu bytes, which is longer than any text in a seal",
				 bytes.size);
	if (bytes.size % 2 != 0)
		return error_set(error, "%zu bytes, but C40 comes in pairs", bytes.size);
	for (size_t at = 0; at < bytes.size; at += 2) {
		if (!decode_pair(view_slice(bytes, at, 2), at + 2 == bytes.size, decoded))
			return error_set(error, "%02X %02X at offset %zu of the value is not C40",
					 bytes.at[at], bytes.at[at + 1], at);
	}
	return true;
}

static size_t value_of(char character)
{
	return character ? (size_t)(strchr(alphabet, character) - alphabet) + FIRST_VALUE : 0;
}

void c40_put(struct buffer *out, const char *text)
{
	size_t size = strlen(text);

	for (size_t at = 0; at + 1 < size; at += 3) {
		size_t number = 1600 * value_of(text[at]) + 40 * value_of(text[at + 1]) +
				value_of(text[at + 2]) + 1;

		buffer_put_number(out, number, 2);
	}
	if (size % 3 == 1)
		buffer_put(out,
			   BYTES(UNLATCH,
				 (uint8_t)((text[size - 1] == '<' ? ' ' : text[size - 1]) + 1)));
}

size_t c40_size(size_t characters)
{
	return 2 * ((characters + 2) / 3);
}
