#include "service/test_pki/registry.h"

#include <string.h>

#include "crypto/hash.h"
#include "service/http/address.h"
#include "service/test_pki/black_lists.h"

enum {
	NAME_LIMIT = 60
};

static const char *grant_name(enum grant grant)
{
	static const char *const names[GRANT_COUNT] = { "message", "key", "callback" };

	return names[grant];
}

static struct label message_label(enum service_role role, enum operation operation)
{
	return label_format("%s/%s", service_role_name(role), operation_info(operation)->name);
}

static bool matches_a_message(const char *pattern)
{
	for (enum service_role role = 0; role < SERVICE_ROLE_COUNT; role++) {
		for (enum operation operation = 0; operation < OPERATION_COUNT; operation++) {
			if (operation_is_served(operation, role) &&
			    text_matches(message_label(role, operation).text, pattern,
					 PATTERN_SHELL))
				return true;
		}
	}
	return false;
}

static bool check_grant(enum grant grant, const char *value, struct error *error)
{
	struct url url;

	if (grant == GRANT_CALLBACK)
		return url_parse(value, &url, error);
	return grant != GRANT_MESSAGE || matches_a_message(value) ||
	       error_set(error, "%s matches no message; write it like dv/GetMasterList or 'tcc/*'",
			 value);
}

/* A client's name also names its folder. */
static bool check_name(const char *name, struct error *error)
{
	size_t length =
		strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");

	return (length > 0 && length <= NAME_LIMIT && !name[length]) ||
	       error_set(error, "\"%s\": a name has 1 to %d letters, digits, '-' and '_'", name,
			 NAME_LIMIT);
}

static bool put_grants(struct store *store, const struct registration *registration,
		       enum grant grant, struct error *error)
{
	const struct sql_value client = sql_text(registration->name);
	const struct sql_value kind = sql_text(grant_name(grant));

	if (registration->grants[grant].count > 0)
		store_run(store, "DELETE FROM grants WHERE client = ? AND kind = ?",
			  WITH(client, kind));
	for (size_t i = 0; i < registration->grants[grant].count; i++) {
		const char *value = registration->grants[grant].values[i];

		if (!check_grant(grant, value, error))
			return false;
		store_run(store, "INSERT OR IGNORE INTO grants VALUES (?, ?, ?)",
			  WITH(client, kind, sql_text(value)));
	}
	return true;
}

bool registry_put(struct store *store, const struct registration *registration, struct error *error)
{
	const char *sector = registration->sector;
	struct buffer fingerprint = { 0 };
	struct label other;

	if (!check_name(registration->name, error) ||
	    (sector &&
	     !(check_name(sector, error) && black_lists_add_sector(store, sector, error))))
		return false;
	if (registry_identify(store, registration->certificate, &other) &&
	    !text_equal(other.text, registration->name))
		return error_set(error, "the client %s has this certificate already", other.text);
	if (registration->certificate.size > 0)
		hash_put(&fingerprint, HASH_SHA256, registration->certificate);
	store_run(store,
		  "INSERT INTO clients VALUES (?1, ?2, ?3, ?4) ON CONFLICT (name) DO UPDATE SET"
		  " fingerprint = ifnull(?2, fingerprint), sector = ifnull(?3, sector),"
		  " callback_authorities = ifnull(?4, callback_authorities)",
		  WITH(sql_text(registration->name), sql_blob(buffer_view(&fingerprint)),
		       sql_text(sector), sql_blob(registration->callback_authorities)));
	buffer_free(&fingerprint);
	for (enum grant grant = 0; grant < GRANT_COUNT; grant++) {
		if (!put_grants(store, registration, grant, error))
			return false;
	}
	return true;
}

bool registry_has(struct store *store, const char *name)
{
	return store_number(store, "SELECT 1 FROM clients WHERE name = ?", WITH(sql_text(name)));
}

bool registry_remove(struct store *store, const char *name, struct error *error)
{
	if (!registry_has(store, name))
		return error_set(error, "there is no client %s", name);
	store_run(store, "DELETE FROM clients WHERE name = ?", WITH(sql_text(name)));
	store_run(store, "DELETE FROM grants WHERE client = ?", WITH(sql_text(name)));
	store_run(store, "DELETE FROM jobs WHERE client = ?", WITH(sql_text(name)));
	return true;
}

bool registry_identify(struct store *store, struct view certificate, struct label *name)
{
	struct buffer fingerprint = { 0 };

	hash_put(&fingerprint, HASH_SHA256, certificate);
	struct rows rows = store_rows(store, "SELECT name FROM clients WHERE fingerprint = ?",
				      WITH(sql_blob(buffer_view(&fingerprint))));
	bool found = rows_next(&rows);
	if (found)
		*name = label_format("%s", rows_text(&rows, 0));
	rows_end(&rows);
	buffer_free(&fingerprint);
	return found;
}

bool registry_allows(struct store *store, const char *client, enum grant grant, struct view value)
{
	const char *sql = "SELECT 1 FROM grants WHERE client = ? AND kind = ? AND ? GLOB value";

	if (grant == GRANT_CALLBACK)
		sql = "SELECT 1 FROM grants WHERE client = ? AND kind = ? AND ? = value";
	return store_number(
		store, sql,
		WITH(sql_text(client), sql_text(grant_name(grant)), sql_text_of(value)));
}

bool registry_allows_message(struct store *store, const char *client, enum service_role role,
			     enum operation operation)
{
	return registry_allows(store, client, GRANT_MESSAGE,
			       view_of_text(message_label(role, operation).text));
}
