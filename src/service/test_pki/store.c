#include "service/test_pki/store.h"

#include <sqlite3.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/system/thread.h"

#define STORE_FILE "pki.sqlite"

enum {
	STORE_FORMAT = 1,
	BUSY_MILLISECONDS = 10000
};

static const char schema[] =
	/* The CVCA's rows are its first root and its links. Own keys have a private_key. */
	"CREATE TABLE certificates (id INTEGER PRIMARY KEY, name BLOB NOT NULL UNIQUE,"
	" holder BLOB NOT NULL, role TEXT NOT NULL, file BLOB NOT NULL, expiry TEXT NOT NULL,"
	" private_key BLOB, request BLOB);"
	"CREATE TABLE clients (name TEXT PRIMARY KEY, fingerprint BLOB UNIQUE, sector TEXT,"
	" callback_authorities BLOB);"
	"CREATE TABLE grants (client TEXT NOT NULL, kind TEXT NOT NULL, value TEXT NOT NULL,"
	" PRIMARY KEY (client, kind, value));"
	"CREATE TABLE peers (name BLOB PRIMARY KEY, holder BLOB NOT NULL, certificate BLOB NOT "
	"NULL,"
	" url TEXT, authorities BLOB);"
	"CREATE TABLE lists (role TEXT NOT NULL, name TEXT NOT NULL, content BLOB NOT NULL,"
	" PRIMARY KEY (role, name));"
	/* A sector keeps the last complete black list that was signed for it. */
	"CREATE TABLE sectors (name TEXT PRIMARY KEY, id BLOB NOT NULL UNIQUE, secret BLOB NOT "
	"NULL,"
	" public_key BLOB NOT NULL, list_version INTEGER, list BLOB);"
	"CREATE TABLE black_lists (version INTEGER PRIMARY KEY, id BLOB NOT NULL UNIQUE);"
	"CREATE TABLE revocations (point BLOB NOT NULL, added INTEGER NOT NULL, removed INTEGER);"
	"CREATE INDEX revocations_by_point ON revocations (point);"
	/* Acknowledged requests. The callback is NULL until the request has been processed. */
	"CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, client TEXT NOT NULL,"
	" role TEXT NOT NULL, origin TEXT NOT NULL, url TEXT NOT NULL, request BLOB NOT NULL,"
	" callback BLOB, attempts INTEGER NOT NULL DEFAULT 0, due INTEGER NOT NULL DEFAULT 0);"
	"CREATE TABLE expected (message_id TEXT PRIMARY KEY, operation TEXT NOT NULL);"
	"CREATE TABLE received (id INTEGER PRIMARY KEY, time TEXT NOT NULL, client TEXT NOT NULL,"
	" role TEXT NOT NULL, digest BLOB NOT NULL, message BLOB NOT NULL, UNIQUE (role, digest));";

/* Tables that came after release 0.2.0. It can do without them, so the format stays the same. */
static const char later_tables[] =
	"CREATE TABLE IF NOT EXISTS peer_links (name BLOB PRIMARY KEY, holder BLOB NOT NULL,"
	" certificate BLOB NOT NULL);";

struct store {
	char *path;
	sqlite3 *database;
	struct mutex lock;
	struct error failure;
};

static void note(struct store *store, int status)
{
	if (status != SQLITE_OK && status != SQLITE_ROW && status != SQLITE_DONE &&
	    !error_is_set(&store->failure))
		error_set(&store->failure, "%s: %s", store->path, sqlite3_errmsg(store->database));
}

static void run_script(struct store *store, const char *sql)
{
	note(store, sqlite3_exec(store->database, sql, NULL, NULL, NULL));
}

void store_begin(struct store *store, enum store_access access)
{
	mutex_lock(&store->lock);
	store_run(store, access == STORE_WRITE ? "BEGIN IMMEDIATE" : "BEGIN", NULL);
}

bool store_end(struct store *store, bool keep, struct error *error)
{
	if (keep)
		store_run(store, "COMMIT", NULL);
	if (!sqlite3_get_autocommit(store->database))
		run_script(store, "ROLLBACK");
	if (error_is_set(&store->failure)) {
		*error = store->failure;
		store->failure.text[0] = '\0';
		keep = false;
	}
	mutex_unlock(&store->lock);
	return keep;
}

static struct store *connect_to(const char *folder)
{
	struct store *store = memory_alloc(1, sizeof(*store));

	store->path = path_join(folder, STORE_FILE);
	int status = sqlite3_open_v2(store->path, &store->database, SQLITE_OPEN_READWRITE, NULL);
	note(store, status);
	sqlite3_busy_timeout(store->database, BUSY_MILLISECONDS);
	run_script(store, "PRAGMA synchronous = FULL");
	return store;
}

struct store *store_create(const char *folder, struct error *error)
{
	/* SQLite gives its other files the private mode of this one. */
	if (!file_write(folder, STORE_FILE, NO_BYTES, WRITE_DURABLE, error))
		return NULL;
	struct store *store = connect_to(folder);
	run_script(store, "PRAGMA journal_mode = WAL");
	store_begin(store, STORE_WRITE);
	run_script(store, schema);
	run_script(store, later_tables);
	run_script(store, label_format("PRAGMA user_version = %d", STORE_FORMAT).text);
	if (store_end(store, true, error))
		return store;
	store_close(store);
	return NULL;
}

static bool add_later_tables(struct store *store, struct error *error)
{
	store_begin(store, STORE_WRITE);
	run_script(store, later_tables);
	return store_end(store, true, error);
}

struct store *store_open(const char *folder, struct error *error)
{
	if (!path_exists(folder, STORE_FILE)) {
		error_set(error, "%s: no test PKI is here; 'emrtdtest service init' makes one",
			  folder);
		return NULL;
	}
	struct store *store = connect_to(folder);
	store_begin(store, STORE_READ);
	long long format = store_number(store, "PRAGMA user_version", NULL);
	if (format > STORE_FORMAT)
		error_set(error, "%s: format %lld needs a newer emrtdtest", store->path, format);
	else if (format < 1)
		error_set(error, "%s: not the database of a test PKI", store->path);
	if (store_end(store, format == STORE_FORMAT, error) && add_later_tables(store, error))
		return store;
	store_close(store);
	return NULL;
}

void store_close(struct store *store)
{
	if (!store)
		return;
	while (store->database && sqlite3_next_stmt(store->database, NULL))
		sqlite3_finalize(sqlite3_next_stmt(store->database, NULL));
	sqlite3_close(store->database);
	free(store->path);
	free(store);
}

struct sql_value sql_number(int64_t number)
{
	return (struct sql_value){ .kind = SQL_NUMBER, .number = number };
}

struct sql_value sql_text_of(struct view text)
{
	return (struct sql_value){ .kind = SQL_TEXT, .bytes = text };
}

struct sql_value sql_text(const char *text)
{
	return sql_text_of(text ? view_of_text(text) : NO_BYTES);
}

struct sql_value sql_blob(struct view bytes)
{
	return (struct sql_value){ .kind = SQL_BLOB, .bytes = bytes };
}

/* SQLite makes a copy, since the rows may outlive the value. */
static int bind_value(sqlite3_stmt *statement, int index, const struct sql_value *value)
{
	/* NOLINTNEXTLINE(performance-no-int-to-ptr): the constant is SQLite's. */
	const sqlite3_destructor_type copied = SQLITE_TRANSIENT;

	if (value->kind == SQL_NUMBER)
		return sqlite3_bind_int64(statement, index, value->number);
	if (value->kind == SQL_BLOB)
		return sqlite3_bind_blob64(statement, index, value->bytes.at, value->bytes.size,
					   copied);
	return sqlite3_bind_text64(statement, index, (const char *)value->bytes.at,
				   value->bytes.size, copied, SQLITE_UTF8);
}

/* Statements are kept, since compiling one takes longer than running it. */
static sqlite3_stmt *statement_for(struct store *store, const char *sql)
{
	sqlite3_stmt *statement = sqlite3_next_stmt(store->database, NULL);

	while (statement &&
	       (sqlite3_stmt_busy(statement) || !text_equal(sqlite3_sql(statement), sql)))
		statement = sqlite3_next_stmt(store->database, statement);
	if (!statement)
		note(store, sqlite3_prepare_v2(store->database, sql, -1, &statement, NULL));
	return statement;
}

struct rows store_rows(struct store *store, const char *sql, const struct sql_value *values)
{
	struct rows rows = { .store = store };

	if (!error_is_set(&store->failure))
		rows.statement = statement_for(store, sql);
	for (int i = 0; rows.statement && values && values[i].kind != SQL_END; i++)
		note(store, bind_value(rows.statement, i + 1, &values[i]));
	return rows;
}

bool rows_next(struct rows *rows)
{
	int status = rows->statement ? sqlite3_step(rows->statement) : SQLITE_DONE;

	note(rows->store, status);
	if (status != SQLITE_ROW)
		rows_end(rows);
	return status == SQLITE_ROW;
}

void rows_end(struct rows *rows)
{
	if (rows->statement) {
		sqlite3_reset(rows->statement);
		sqlite3_clear_bindings(rows->statement);
	}
	rows->statement = NULL;
}

struct view rows_bytes(const struct rows *rows, int column)
{
	const uint8_t *bytes = sqlite3_column_blob(rows->statement, column);

	return (struct view){ bytes, (size_t)sqlite3_column_bytes(rows->statement, column) };
}

const char *rows_text(const struct rows *rows, int column)
{
	const char *text = (const char *)sqlite3_column_text(rows->statement, column);

	return text ? text : "";
}

int64_t rows_number(const struct rows *rows, int column)
{
	return sqlite3_column_int64(rows->statement, column);
}

int64_t store_number(struct store *store, const char *sql, const struct sql_value *values)
{
	struct rows rows = store_rows(store, sql, values);
	int64_t number = rows_next(&rows) ? rows_number(&rows, 0) : 0;

	rows_end(&rows);
	return number;
}

void store_run(struct store *store, const char *sql, const struct sql_value *values)
{
	store_number(store, sql, values);
}

bool store_bytes(struct store *store, const char *sql, const struct sql_value *values,
		 struct buffer *bytes)
{
	struct rows rows = store_rows(store, sql, values);
	bool found = rows_next(&rows) && rows_bytes(&rows, 0).size > 0;

	buffer_set(bytes, found ? rows_bytes(&rows, 0) : NO_BYTES);
	rows_end(&rows);
	return found;
}
