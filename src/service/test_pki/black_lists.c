#include "service/test_pki/black_lists.h"

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/eac/restricted_id.h"
#include "formats/lists/black_list.h"

#define SECTOR_CURVE "brainpoolP256r1"

enum {
	LIST_ID_SIZE = 8,
	MOST_VERSIONS_BEHIND = 16,
	MOST_DELTA_ENTRIES = 50000, /* so that both lists fit one message */
};

/* A key that is on the list in version ?1, and not in version ?2. */
static const char difference_sql[] =
	"SELECT point FROM revocations WHERE added <= ?1 AND ifnull(removed > ?1, 1) EXCEPT "
	"SELECT point FROM revocations WHERE added <= ?2 AND ifnull(removed > ?2, 1)";

static struct group *sector_curve(void)
{
	return group_from_name(named_group_by_name(SECTOR_CURVE));
}

static void put_sector(struct store *store, const char *name, const struct group *curve,
		       const struct key_pair *pair)
{
	struct buffer object = { 0 };
	struct buffer id = { 0 };

	restricted_id_put_key(curve, buffer_view(&pair->element), &object);
	hash_put(&id, HASH_SHA256, buffer_view(&object));
	store_run(store, "INSERT OR IGNORE INTO sectors VALUES (?, ?, ?, ?, NULL, NULL)",
		  WITH(sql_text(name), sql_blob(buffer_view(&id)),
		       sql_blob(buffer_view(&pair->secret)), sql_blob(buffer_view(&object))));
	buffer_free(&id);
	buffer_free(&object);
}

static void read_secret(struct store *store, const char *sector, struct buffer *secret)
{
	store_bytes(store, "SELECT secret FROM sectors WHERE name = ?", WITH(sql_text(sector)),
		    secret);
}

bool black_lists_add_sector(struct store *store, const char *name, struct error *error)
{
	if (text_equal(name, REVOCATION_SECTOR))
		return error_set(error, "the sector \"%s\" is not for terminals", name);
	struct group *curve = sector_curve();
	struct buffer secret = { 0 };
	struct buffer element = { 0 };
	struct key_pair pair = { 0 };

	read_secret(store, REVOCATION_SECTOR, &secret);
	bool ok = group_generate(curve, &system_entropy, &pair);
	buffer_put(&element, buffer_view(&pair.element));
	buffer_truncate(&pair.element, 0);
	ok = ok && restricted_id_multiply(curve, buffer_view(&secret), buffer_view(&element),
					  &pair.element);
	if (ok)
		put_sector(store, name, curve, &pair);
	key_pair_free(&pair);
	buffer_free(&element);
	buffer_free(&secret);
	group_free(curve);
	return ok || error_set(error, "the revocation sector has no usable key");
}

static int64_t newest_version(struct store *store)
{
	return store_number(store, "SELECT max(version) FROM black_lists", NULL);
}

static bool change_entry(struct store *store, struct view point, int64_t version, bool revoked)
{
	bool listed =
		store_number(store, "SELECT 1 FROM revocations WHERE point = ? AND removed ISNULL",
			     WITH(sql_blob(point)));

	if (listed != revoked)
		store_run(store,
			  revoked ? "INSERT INTO revocations VALUES (?2, ?1, NULL)"
				  : "UPDATE revocations SET removed = ?1"
				    " WHERE point = ?2 AND removed ISNULL",
			  WITH(sql_number(version), sql_blob(point)));
	return listed || revoked;
}

bool black_lists_change(struct store *store, const struct buffer *keys, size_t count, bool revoked,
			struct error *error)
{
	int64_t version = newest_version(store) + 1;
	struct group *curve = sector_curve();
	struct buffer secret = { 0 };
	struct buffer bytes = { 0 };
	bool ok = true;

	entropy_put(&system_entropy, LIST_ID_SIZE, &bytes);
	store_run(store, "INSERT INTO black_lists VALUES (?, ?)",
		  WITH(sql_number(version), sql_blob(buffer_view(&bytes))));
	read_secret(store, REVOCATION_SECTOR, &secret);
	for (size_t i = 0; ok && i < count; i++) {
		struct view key = buffer_view(&keys[i]);

		buffer_truncate(&bytes, 0);
		if (!restricted_id_multiply(curve, buffer_view(&secret), key, &bytes))
			ok = error_set(error, "%s is no uncompressed point on " SECTOR_CURVE,
				       label_hex(key).text);
		else if (!change_entry(store, buffer_view(&bytes), version, revoked))
			ok = error_set(error, "%s is not on the list", label_hex(key).text);
	}
	buffer_free(&bytes);
	buffer_free(&secret);
	group_free(curve);
	return ok;
}

bool black_lists_create(struct store *store, struct error *error)
{
	struct group *curve = sector_curve();
	struct buffer documents[4] = { 0 };
	struct key_pair pair = { 0 };

	group_generate(curve, &system_entropy, &pair);
	put_sector(store, REVOCATION_SECTOR, curve, &pair);
	for (size_t i = 0; i < COUNT_OF(documents); i++) {
		group_generate(curve, &system_entropy, &pair);
		buffer_put(&documents[i], buffer_view(&pair.element));
	}
	bool ok = black_lists_change(store, documents, 2, true, error) &&
		  black_lists_change(store, documents + 2, 2, true, error);
	for (size_t i = 0; i < COUNT_OF(documents); i++)
		buffer_free(&documents[i]);
	key_pair_free(&pair);
	group_free(curve);
	return ok;
}

/* What a list is made from, so that the database is free while it is made. */
struct snapshot {
	int64_t version;
	struct buffer list_id, sector_id, secret;
	struct buffer points[2]; /* OCTET STRINGs: added, or all; and removed */
	size_t count;
};

static void read_points(struct store *store, int64_t in, int64_t not_in, struct buffer *points,
			size_t *count)
{
	struct rows rows =
		store_rows(store, difference_sql, WITH(sql_number(in), sql_number(not_in)));

	for (; rows_next(&rows); (*count)++)
		tlv_put(points, TAG_OCTET_STRING, rows_bytes(&rows, 0));
}

/* Version 0 is the empty list. */
static void take_snapshot(const struct black_list_order *order, int64_t base,
			  struct snapshot *snapshot)
{
	struct store *store = order->store;

	snapshot->version = newest_version(store);
	store_bytes(store, "SELECT id FROM black_lists WHERE version = ?",
		    WITH(sql_number(snapshot->version)), &snapshot->list_id);
	store_bytes(store, "SELECT id FROM sectors WHERE name = ?", WITH(sql_text(order->sector)),
		    &snapshot->sector_id);
	read_secret(store, order->sector, &snapshot->secret);
	read_points(store, snapshot->version, base, &snapshot->points[0], &snapshot->count);
	read_points(store, base, snapshot->version, &snapshot->points[1], &snapshot->count);
}

static void free_snapshot(struct snapshot *snapshot)
{
	buffer_free(&snapshot->list_id);
	buffer_free(&snapshot->sector_id);
	buffer_free(&snapshot->secret);
	buffer_free(&snapshot->points[0]);
	buffer_free(&snapshot->points[1]);
}

static bool transform(struct view secret, struct view points, struct buffer *entries)
{
	struct group *curve = sector_curve();
	struct view point;
	bool ok = true;

	while (ok && tlv_take(&points, TAG_OCTET_STRING, &point)) {
		size_t start = entries->size;

		ok = restricted_id_put(curve, secret, point, entries);
		tlv_wrap(entries, start, TAG_OCTET_STRING);
	}
	group_free(curve);
	return ok;
}

static bool make_list(const struct black_list_order *order, const struct snapshot *snapshot,
		      enum black_list_type type, struct view base, struct buffer *out,
		      struct error *error)
{
	struct view points = buffer_view(&snapshot->points[type == BLACK_LIST_REMOVED]);
	bool is_master = text_equal(order->sector, REVOCATION_SECTOR);
	struct buffer entries = { 0 };
	struct buffer sectors = { 0 };
	struct buffer content = { 0 };
	bool ok = true;

	if (is_master != order->mixed_up)
		buffer_put(&entries, points);
	else if (!transform(buffer_view(&snapshot->secret), points, &entries))
		ok = error_set(error, "the black list cannot be transformed for %s", order->sector);
	black_list_put_sector(&sectors, buffer_view(&snapshot->sector_id), buffer_view(&entries));
	const struct black_list list = { .type = type,
					 .id = buffer_view(&snapshot->list_id),
					 .base = base,
					 .sectors = buffer_view(&sectors) };
	black_list_encode(&list, &content);
	ok = ok && signed_list_make(LIST_BLACK, buffer_view(&content),
				    is_master ? "Master" : "Sector", &order->signer, out, error);
	buffer_free(&content);
	buffer_free(&sectors);
	buffer_free(&entries);
	return ok;
}

bool black_lists_complete(const struct black_list_order *order, struct buffer *list,
			  struct error *error)
{
	struct store *store = order->store;
	struct snapshot snapshot = { 0 };

	store_begin(store, STORE_READ);
	bool kept =
		!order->mixed_up &&
		store_bytes(store, "SELECT list FROM sectors WHERE name = ? AND list_version = ?",
			    WITH(sql_text(order->sector), sql_number(newest_version(store))), list);
	if (!kept)
		take_snapshot(order, 0, &snapshot);
	bool ok = store_end(store, true, error) &&
		  (kept || make_list(order, &snapshot, BLACK_LIST_COMPLETE, NO_BYTES, list, error));
	if (ok && !kept && !order->mixed_up) {
		store_begin(store, STORE_WRITE);
		store_run(store, "UPDATE sectors SET list = ?, list_version = ? WHERE name = ?",
			  WITH(sql_blob(buffer_view(list)), sql_number(snapshot.version),
			       sql_text(order->sector)));
		ok = store_end(store, true, error);
	}
	free_snapshot(&snapshot);
	return ok;
}

static enum return_code choose_answer(const struct black_list_order *order, struct view base_id,
				      struct snapshot *snapshot)
{
	int64_t base = store_number(order->store, "SELECT version FROM black_lists WHERE id = ?",
				    WITH(sql_blob(base_id)));
	int64_t behind = newest_version(order->store) - base;

	if (base == 0)
		return FAILURE_DELTA_BASE_UNKNOWN;
	if (behind == 0)
		return OK_NO_UPDATE_NEEDED;
	if (behind > MOST_VERSIONS_BEHIND)
		return OK_COMPLETE_LIST;
	take_snapshot(order, base, snapshot);
	return snapshot->count > MOST_DELTA_ENTRIES ? OK_COMPLETE_LIST : OK_LIST_AVAILABLE;
}

enum return_code black_lists_delta(const struct black_list_order *order, struct view base,
				   struct message *result, struct error *error)
{
	struct snapshot snapshot = { 0 };
	struct buffer added = { 0 };
	struct buffer removed = { 0 };

	store_begin(order->store, STORE_READ);
	enum return_code code = choose_answer(order, base, &snapshot);
	if (!store_end(order->store, true, error) ||
	    (code == OK_LIST_AVAILABLE &&
	     !(make_list(order, &snapshot, BLACK_LIST_ADDED, base, &added, error) &&
	       make_list(order, &snapshot, BLACK_LIST_REMOVED, base, &removed, error))))
		code = FAILURE_INTERNAL_ERROR;
	if (code == OK_LIST_AVAILABLE) {
		message_set(result, DELTA_ADDED, buffer_view(&added));
		message_set(result, DELTA_REMOVED, buffer_view(&removed));
	}
	buffer_free(&removed);
	buffer_free(&added);
	free_snapshot(&snapshot);
	return code;
}
