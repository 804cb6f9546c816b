#include "ics/sheet.h"

#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "formats/csv.h"

static bool decode(struct view file, struct buffer *text)
{
	struct buffer narrow = { 0 };

	encoding_to_utf8(file, &narrow);
	bool ok = encoding_convert("UTF-8", buffer_view(&narrow), text);
	if (!ok) {
		buffer_truncate(text, 0);
		ok = encoding_convert("WINDOWS-1252", buffer_view(&narrow), text);
	}
	buffer_free(&narrow);
	return ok && !view_find(buffer_view(text), BYTES(0), NULL);
}

/* Takes over the cells, unless all are empty. */
static void keep_row(struct csv *csv, struct sheet *sheet)
{
	bool is_empty = true;

	for (size_t i = 0; i < csv->count; i++)
		is_empty &= !*csv->cells[i];
	if (is_empty)
		return;
	const struct sheet_row row = { csv->line, memory_alloc(csv->count, sizeof(char *)),
				       csv->count };
	for (size_t i = 0; i < csv->count; i++)
		row.cells[i] = csv->cells[i];
	csv->count = 0;
	sheet->rows = memory_grow(sheet->rows, sheet->count, sizeof(*sheet->rows));
	sheet->rows[sheet->count++] = row;
}

bool sheet_parse(struct view file, char separator, struct sheet *sheet, struct error *error)
{
	struct buffer text = { 0 };
	bool ok =
		decode(file, &text) ||
		error_set(error, "1: this is not text; in the spreadsheet, save the table as CSV");
	struct csv csv = { .rest = buffer_view(&text), .separator = (uint8_t)separator };

	*sheet = (struct sheet){ 0 };
	while (ok && csv.rest.size > 0) {
		ok = csv_next(&csv, error) || error_locate(error, "%zu", csv.line);
		if (ok)
			keep_row(&csv, sheet);
	}
	csv_free(&csv);
	buffer_free(&text);
	return ok;
}

void sheet_free(struct sheet *sheet)
{
	for (size_t i = 0; i < sheet->count; i++) {
		const struct sheet_row *row = &sheet->rows[i];

		for (size_t j = 0; j < row->count; j++) {
			memory_wipe(row->cells[j], strlen(row->cells[j]));
			free(row->cells[j]);
		}
		free(row->cells);
	}
	free(sheet->rows);
	*sheet = (struct sheet){ 0 };
}
