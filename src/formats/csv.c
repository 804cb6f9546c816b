#include "formats/csv.h"

#include <stdlib.h>

#define NO_BREAK_SPACE BYTES(0xC2, 0xA0)

static size_t space_at(struct view text)
{
	if (view_starts_with(text, NO_BREAK_SPACE))
		return NO_BREAK_SPACE.size;
	return text.size > 0 && text.at[0] <= ' ';
}

/* Each run of white space becomes one space, or nothing at the ends. */
static char *trimmed(struct view text)
{
	struct buffer result = { 0 };
	bool after_space = false;

	while (text.size > 0) {
		size_t space = space_at(text);

		if (!space && after_space && result.size > 0)
			buffer_put_byte(&result, ' ');
		if (!space)
			buffer_put_byte(&result, text.at[0]);
		after_space = space > 0;
		text = view_after(text, space ? space : 1);
	}
	buffer_put_byte(&result, 0);
	return (char *)result.at;
}

static bool skip(struct csv *csv, uint8_t byte)
{
	bool is_next = view_starts_with(csv->rest, BYTES(byte));

	csv->rest = view_after(csv->rest, is_next);
	return is_next;
}

static bool take_quoted(struct csv *csv, struct buffer *cell)
{
	uint8_t byte = 0;

	while (view_take_byte(&csv->rest, &byte)) {
		if (byte == '"' && !skip(csv, '"'))
			return true;
		csv->lines_read += byte == '\n';
		buffer_put_byte(cell, byte);
	}
	return false;
}

static bool take_cell(struct csv *csv, bool *ends_row)
{
	struct buffer cell = { 0 };
	uint8_t byte = 0;

	while (skip(csv, ' '))
		continue;
	bool ok = !skip(csv, '"') || take_quoted(csv, &cell);
	*ends_row = true;
	while (view_take_byte(&csv->rest, &byte) && byte != '\n' && byte != '\r') {
		if (byte == csv->separator) {
			*ends_row = false;
			break;
		}
		buffer_put_byte(&cell, byte);
	}
	if (byte == '\r')
		skip(csv, '\n');
	csv->cells[csv->count++] = trimmed(buffer_view(&cell));
	buffer_free(&cell);
	return ok;
}

bool csv_next(struct csv *csv, struct error *error)
{
	csv_free(csv);
	csv->line = ++csv->lines_read;
	for (bool ends_row = false; !ends_row;) {
		if (csv->count == CSV_MOST_COLUMNS)
			return error_set(error, "more than %d columns", CSV_MOST_COLUMNS);
		if (!take_cell(csv, &ends_row))
			return error_set(error, "a quote is not closed");
	}
	return true;
}

const char *csv_cell(const struct csv *csv, size_t column)
{
	return column < csv->count ? csv->cells[column] : "";
}

void csv_free(struct csv *csv)
{
	while (csv->count > 0)
		free(csv->cells[--csv->count]);
}
