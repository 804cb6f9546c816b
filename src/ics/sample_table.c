#include "ics/sample_table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "ics/typed_date.h"

enum {
	FILE_LIMIT = 1 << 20,
	SAMPLE_LIMIT = 1000,
	TITLE_ROWS = 10, /* that may stand above the header */
};

/* The first of each is the one that the manual and the statement use. */
static const struct {
	const char *name;
	const char *spellings;
} columns[COLUMN_COUNT] = {
	[COLUMN_ID] = { "id", "id sample sampleid sampleno samplenumber samplename muster" },
	[COLUMN_DESCRIPTION] = { "description", "description" },
	[COLUMN_READER] = { "reader", "reader" },
	[COLUMN_MRZ] = { "mrz", "mrz mrz1 mrzline1 machinereadablezone" },
	[COLUMN_MRZ_2] = { "mrz2", "mrz2 mrzline2" },
	[COLUMN_MRZ_3] = { "mrz3", "mrz3 mrzline3" },
	[COLUMN_NUMBER] = { "number", "number document documentnumber documentno docnumber docno "
				      "passportnumber passportno dokumentennummer dokumentnummer" },
	[COLUMN_BIRTH] = { "birth", "birth dateofbirth birthdate dob geburtsdatum" },
	[COLUMN_EXPIRY] = { "expiry", "expiry dateofexpiry expirydate expirationdate expires doe "
				      "validuntil ablaufdatum" },
	[COLUMN_CAN] = { "can", "can cardaccessnumber" },
	[COLUMN_EID_PIN] = { "eid-pin", "eidpin" },
	[COLUMN_PUK] = { "puk", "puk" },
	[COLUMN_ESIGN_PIN] = { "esign-pin", "esignpin" },
	[COLUMN_SECOND_ESIGN_PIN] = { "second-esign-pin", "secondesignpin" },
};

const char *sample_column_element(enum sample_column column)
{
	return columns[column].name;
}

/* Letters and digits count, up to a remark in brackets. COLUMN_COUNT for a column of the lab's own.
 */
static enum sample_column column_of(const char *heading)
{
	struct label plain = { "" };
	struct label spelling;
	size_t size = 0;

	for (; *heading && *heading != '(' && size + 1 < sizeof(plain.text); heading++) {
		if (isalnum((uint8_t)*heading))
			plain.text[size++] = *heading;
	}
	for (enum sample_column column = 0; column < COLUMN_COUNT; column++) {
		for (const char *rest = columns[column].spellings;
		     text_next_word(&rest, &spelling);) {
			if (text_equal_any_case(plain.text, spelling.text))
				return column;
		}
	}
	return COLUMN_COUNT;
}

/* The first row that names an id and something more. */
static const struct sheet_row *find_header(const struct sheet *sheet)
{
	for (size_t i = 0; i < sheet->count && i <= TITLE_ROWS; i++) {
		bool has_id = false;
		bool has_password = false;

		for (size_t j = 0; j < sheet->rows[i].count; j++) {
			const enum sample_column column = column_of(sheet->rows[i].cells[j]);

			has_id |= column == COLUMN_ID;
			has_password |= column >= COLUMN_MRZ && column < COLUMN_COUNT;
		}
		if (has_id && has_password)
			return &sheet->rows[i];
	}
	return NULL;
}

/* The separator is the one with which there is a header. */
static const struct sheet_row *parse(struct view file, struct sample_table *table,
				     struct error *error)
{
	error_set(error, "1: the first row must name the columns: id, and mrz, or can, or number, "
			 "birth and expiry");
	for (const char *separator = ",;\t"; *separator; separator++) {
		struct error cause;

		sheet_free(&table->sheet);
		bool ok = sheet_parse(file, *separator, &table->sheet, &cause);
		const struct sheet_row *header = find_header(&table->sheet);
		if (!ok && (header || table->sheet.count == 0))
			*error = cause;
		if (header)
			return ok ? header : NULL;
	}
	return NULL;
}

/* `places` gets the index of each column's cell, or SIZE_MAX. */
static bool place_columns(const struct sheet_row *header, size_t places[COLUMN_COUNT],
			  struct error *error)
{
	for (size_t i = 0; i < COLUMN_COUNT; i++)
		places[i] = SIZE_MAX;
	for (size_t i = 0; i < header->count; i++) {
		const enum sample_column column = column_of(header->cells[i]);

		if (column == COLUMN_COUNT)
			continue;
		if (places[column] != SIZE_MAX)
			return error_set(
				error,
				"%zu: the columns \"%s\" and \"%s\" both mean %s; rename one",
				header->line, header->cells[places[column]], header->cells[i],
				columns[column].name);
		places[column] = i;
	}
	return true;
}

static bool add_row(struct sample_table *table, const struct sheet_row *header,
		    const struct sheet_row *cells, const size_t places[COLUMN_COUNT],
		    struct error *error)
{
	struct sample_row row = { .table = table, .line = cells->line };

	for (size_t i = header->count; i < cells->count; i++) {
		if (*cells->cells[i])
			return error_set(error,
					 "%zu: the row has more cells than the header; put quotes "
					 "around a cell that holds the separator",
					 row.line);
	}
	for (size_t i = 0; i < COLUMN_COUNT; i++) {
		if (places[i] < cells->count && *cells->cells[places[i]])
			row.cell[i] = cells->cells[places[i]];
	}
	if (!row.cell[COLUMN_ID])
		return error_set(error, "%zu: the sample has no id", row.line);
	for (size_t i = 0; i < table->count; i++) {
		if (text_equal(table->rows[i].cell[COLUMN_ID], row.cell[COLUMN_ID]))
			return error_set(error, "%zu: the id %s is that of line %zu too", row.line,
					 row.cell[COLUMN_ID], table->rows[i].line);
	}
	if (table->count == SAMPLE_LIMIT)
		return error_set(error, "%zu: a table has at most %d samples", row.line,
				 SAMPLE_LIMIT);
	table->rows = memory_grow(table->rows, table->count, sizeof(*table->rows));
	table->rows[table->count++] = row;
	return true;
}

/* A spreadsheet writes all dates in one order, so 25/03/2031 tells what 04/05/1980 means. */
static unsigned find_date_orders(const struct sample_table *table, const struct sheet_row *header)
{
	unsigned orders = ANY_ORDER;

	for (size_t i = 0; i < header->count; i++) {
		if (text_matches(header->cells[i], "*dd?mm?yy*", PATTERN_ANY_CASE))
			orders &= DAY_FIRST;
		if (text_matches(header->cells[i], "*mm?dd?yy*", PATTERN_ANY_CASE))
			orders &= MONTH_FIRST;
	}
	for (size_t i = 0; i < table->count; i++) {
		for (enum sample_column column = COLUMN_BIRTH; column <= COLUMN_EXPIRY; column++) {
			if (table->rows[i].cell[column])
				orders &= typed_date_orders(table->rows[i].cell[column]);
		}
	}
	return orders ? orders : ANY_ORDER;
}

static bool read_rows(struct view file, struct sample_table *table, struct error *error)
{
	const struct sheet_row *header = parse(file, table, error);
	size_t places[COLUMN_COUNT];

	if (!header || !place_columns(header, places, error))
		return false;
	for (const struct sheet_row *row = header + 1; row < table->sheet.rows + table->sheet.count;
	     row++) {
		if (!add_row(table, header, row, places, error))
			return false;
	}
	table->date_orders = find_date_orders(table, header);
	return table->count > 0 ||
	       error_set(error, "%zu: no sample follows the header", header->line);
}

bool sample_table_load(const char *path, struct sample_table *table, struct error *error)
{
	struct buffer file = { 0 };

	*table = (struct sample_table){ .path = path };
	bool ok = file_read(path, FILE_LIMIT, &file, error) &&
		  (read_rows(buffer_view(&file), table, error) ||
		   error_set(error, "%s:%s", path, error->text));
	buffer_free(&file);
	return ok;
}

void sample_table_free(struct sample_table *table)
{
	sheet_free(&table->sheet);
	free(table->rows);
	*table = (struct sample_table){ 0 };
}

const struct sample_row *sample_table_find(const struct sample_table *table, const char *name,
					   struct error *error)
{
	bool has_numbers = false;
	unsigned place = 0;

	for (size_t i = 0; i < table->count; i++) {
		const char *id = table->rows[i].cell[COLUMN_ID];

		if (text_equal(id, name))
			return &table->rows[i];
		has_numbers |= text_parse_number(id, SAMPLE_LIMIT, &place);
	}
	/* Among ids that are small numbers, a place could be taken for an id. */
	if (!has_numbers && text_parse_number(name, (unsigned)table->count, &place) && place > 0)
		return &table->rows[place - 1];
	error_set(error, "%s has no sample \"%s\"; its ids go from %s to %s", table->path, name,
		  table->rows[0].cell[COLUMN_ID], table->rows[table->count - 1].cell[COLUMN_ID]);
	return NULL;
}
