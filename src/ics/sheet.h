/* All rows of a CSV file, in whichever encoding a spreadsheet has saved it. */
#ifndef ICS_SHEET_H
#define ICS_SHEET_H

#include "base/bytes.h"
#include "base/error.h"

struct sheet_row {
	size_t line;
	char **cells; /* in UTF-8, and trimmed */
	size_t count;
};

struct sheet {
	struct sheet_row *rows; /* but those that are empty */
	size_t count;
};

/* An error starts with its line. The caller frees `sheet` in either case. */
bool sheet_parse(struct view file, char separator, struct sheet *sheet, struct error *error);

/* Wipes the cells. */
void sheet_free(struct sheet *sheet);

#endif
