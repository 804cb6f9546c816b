/* The samples of one product, a row each, which complete the product's statement. */
#ifndef ICS_SAMPLE_TABLE_H
#define ICS_SAMPLE_TABLE_H

#include "ics/ics.h"
#include "ics/sheet.h"

enum sample_column {
	COLUMN_ID,
	COLUMN_DESCRIPTION,
	COLUMN_READER,
	COLUMN_MRZ, /* the passwords start here */
	COLUMN_MRZ_2,
	COLUMN_MRZ_3,
	COLUMN_NUMBER,
	COLUMN_BIRTH,
	COLUMN_EXPIRY,
	COLUMN_CAN,
	COLUMN_EID_PIN,
	COLUMN_PUK,
	COLUMN_ESIGN_PIN,
	COLUMN_SECOND_ESIGN_PIN,
	COLUMN_COUNT
};

struct sample_row {
	const struct sample_table *table;
	size_t line;
	const char *cell[COLUMN_COUNT]; /* NULL for an empty one */
};

struct sample_table {
	const char *path; /* borrowed */
	struct sheet sheet;
	struct sample_row *rows;
	size_t count;
	unsigned date_orders; /* under which all its dates are dates */
};

/* The table must not move in memory afterwards. The caller frees it in either case. */
bool sample_table_load(const char *path, struct sample_table *table, struct error *error);
void sample_table_free(struct sample_table *table);

/* By its id, or else by its place among the samples, from 1. NULL, and an error, if there is none.
 */
const struct sample_row *sample_table_find(const struct sample_table *table, const char *name,
					   struct error *error);

/* The element of a signature card's statement for a column from COLUMN_CAN on. */
const char *sample_column_element(enum sample_column column);

/* As ics_load(), of a statement that has the row's id and passwords in place of its own.
 * `row` may be NULL. */
bool ics_load_sample(const char *path, const struct sample_row *row, struct ics *ics,
		     struct error *error);

#endif
