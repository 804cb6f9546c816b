/* Rows of a CSV file as spreadsheets save it. */
#ifndef FORMATS_CSV_H
#define FORMATS_CSV_H

#include "base/text.h"

enum {
	CSV_MOST_COLUMNS = 256
};

/* Starts as { .rest = text, .separator = ',' }, where the text is UTF-8. */
struct csv {
	struct view rest;
	uint8_t separator;
	size_t lines_read;
	size_t line;                   /* where the row starts */
	char *cells[CSV_MOST_COLUMNS]; /* trimmed */
	size_t count;
};

/* Reads the next row; there is one while `rest` is not empty. The error does not name the place. */
bool csv_next(struct csv *csv, struct error *error);

/* Empty beyond the end of the row. */
const char *csv_cell(const struct csv *csv, size_t column);
void csv_free(struct csv *csv);

#endif
