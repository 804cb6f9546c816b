#include "service/test_pki/peers.h"

#include "formats/cvc/cvc_pool.h"

/* The links count for as long as their holder is a peer. */
#define FOREIGN_CVCAS                                                                              \
	"(SELECT name, certificate, 0 AS is_link, rowid AS place FROM peers UNION ALL"             \
	" SELECT name, certificate, 1, rowid FROM peer_links"                                      \
	" WHERE holder IN (SELECT holder FROM peers) AND name NOT IN (SELECT name FROM peers))"

static void keep_link(struct store *store, struct view file)
{
	struct cvc_party issuer = { 0 };
	struct cvc_party link = { 0 };
	struct buffer known = { 0 };
	struct error unused;
	struct cvc cvc;

	if (cvc_parse(file, &cvc, &unused) &&
	    store_bytes(store, "SELECT certificate FROM " FOREIGN_CVCAS " WHERE name = ?",
			WITH(sql_blob(cvc.field[CVC_AUTHORITY])), &known) &&
	    cvc_party_load(buffer_view(&known), NULL, &issuer, &unused) &&
	    cvc_party_load(file, &issuer, &link, &unused) && link.chat.role == ROLE_CVCA &&
	    cvc_party_issued(&issuer, &link, &unused))
		store_run(store, "INSERT OR IGNORE INTO peer_links VALUES (?, ?, ?)",
			  WITH(sql_blob(cvc_party_name(&link)),
			       sql_blob(cvc_name_holder(cvc_party_name(&issuer))), sql_blob(file)));
	buffer_free(&known);
	cvc_party_free(&link);
	cvc_party_free(&issuer);
}

/* They come in any order, and each round gets at least one link further. */
void peers_keep_links(struct store *store, const struct message *answer)
{
	size_t count = answer->certificate_count < CVC_POOL_LIMIT ? answer->certificate_count
								  : CVC_POOL_LIMIT;
	const char *sql = "SELECT count(*) FROM peer_links";
	int64_t before = 0;

	do {
		before = store_number(store, sql, NULL);
		for (size_t i = 0; i < count; i++)
			keep_link(store, buffer_view(&answer->certificates[i]));
	} while (store_number(store, sql, NULL) > before);
}

void peers_add_valid(struct store *store, struct date today, struct message *message)
{
	struct rows rows = store_rows(
		store, "SELECT certificate FROM " FOREIGN_CVCAS " ORDER BY is_link, place", NULL);

	while (rows_next(&rows)) {
		struct error unused;
		struct date expiry;
		struct cvc cvc;

		if (cvc_parse(rows_bytes(&rows, 0), &cvc, &unused) &&
		    cvc_parse_date(cvc.field[CVC_EXPIRY], &expiry) &&
		    date_compare(expiry, today) >= 0)
			message_add_certificate(message, rows_bytes(&rows, 0));
	}
}
