/*
 * The database of a test PKI. Every access lies between store_begin() and store_end(), which one
 * thread at a time may pass. The first failure sticks, so only store_end() needs a check.
 */
#ifndef SERVICE_TEST_PKI_STORE_H
#define SERVICE_TEST_PKI_STORE_H

#include "base/text.h"

struct store;

struct store *store_create(const char *folder, struct error *error);
struct store *store_open(const char *folder, struct error *error);
void store_close(struct store *store);

enum store_access {
	STORE_READ,
	STORE_WRITE
};

void store_begin(struct store *store, enum store_access access);

/* If `keep` and nothing has failed, the changes are on the disk and it returns true. */
bool store_end(struct store *store, bool keep, struct error *error);

struct sql_value {
	enum {
		SQL_END,
		SQL_NUMBER,
		SQL_TEXT,
		SQL_BLOB
	} kind;
	int64_t number;
	struct view bytes; /* absent for SQL's NULL */
};

struct sql_value sql_number(int64_t number);
struct sql_value sql_text(const char *text);
struct sql_value sql_text_of(struct view text);
struct sql_value sql_blob(struct view bytes);

/* The values of a statement's question marks. */
#define WITH(...) ((const struct sql_value[]){ __VA_ARGS__, { .kind = SQL_END } })

struct rows {
	struct store *store;
	struct sqlite3_stmt *statement;
};

/* `values` may be NULL. The rows are given up when rows_next() returns false, or by rows_end(). */
struct rows store_rows(struct store *store, const char *sql, const struct sql_value *values);
bool rows_next(struct rows *rows);
void rows_end(struct rows *rows);

/* Valid until the next row. */
struct view rows_bytes(const struct rows *rows, int column);
const char *rows_text(const struct rows *rows, int column);
int64_t rows_number(const struct rows *rows, int column);

void store_run(struct store *store, const char *sql, const struct sql_value *values);

/* The first column of the first row: 0 or false if there is none. */
int64_t store_number(struct store *store, const char *sql, const struct sql_value *values);
bool store_bytes(struct store *store, const char *sql, const struct sql_value *values,
		 struct buffer *bytes);

#endif
