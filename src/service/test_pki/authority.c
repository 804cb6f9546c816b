#include "service/test_pki/authority.h"

#include "base/tlv.h"
#include "formats/cvc/cvc_key.h"
#include "formats/cvc/cvc_request.h"
#include "formats/eac/oid.h"
#include "formats/iso7816/apdu.h"

enum {
	TAG_EXTENSION = 0x73,
	TAG_FIRST_SECTOR = 0x80,
	ROLE_SHIFT = 6
};

/* The row has the certificate and the private key. Every key lies on the first root's curve. */
static bool load_row(struct store *store, struct rows *rows, struct cvc_party *party,
		     struct error *error)
{
	struct cvc_party root = { 0 };
	struct buffer file = { 0 };

	store_bytes(store, "SELECT file FROM certificates ORDER BY id", NULL, &file);
	bool ok = cvc_party_load(buffer_view(&file), NULL, &root, error) &&
		  cvc_party_load(rows_bytes(rows, 0), &root, party, error);
	if (ok && rows_bytes(rows, 1).size > 0) {
		struct key *key = key_decode_private(rows_bytes(rows, 1), error);

		ok = key && cvc_party_take_key(party, key, error);
	}
	rows_end(rows);
	cvc_party_free(&root);
	buffer_free(&file);
	return ok;
}

bool authority_current(struct store *store, const char *level, struct cvc_party *party,
		       struct error *error)
{
	struct rows rows = store_rows(store,
				      "SELECT file, private_key FROM certificates WHERE role = ?"
				      " AND private_key NOTNULL ORDER BY id DESC",
				      WITH(sql_text(level)));

	if (rows_next(&rows))
		return load_row(store, &rows, party, error);
	return error_set(error, "the test PKI has no %s key", level);
}

bool authority_find(struct store *store, struct view name, struct cvc_party *party,
		    struct error *error)
{
	struct rows rows =
		store_rows(store, "SELECT file, private_key FROM certificates WHERE name = ?",
			   WITH(sql_blob(name)));

	if (rows_next(&rows))
		return load_row(store, &rows, party, error);
	return error_set(error, "no certificate of %s is known", label_text(name).text);
}

/* The holder gets all of the issuer's rights. */
static void put_chat(const struct cvc_chat *above, enum cvc_role role, struct buffer *field)
{
	tlv_put(field, TAG_OID, above->oid);
	tlv_put(field, TAG_DISCRETIONARY, above->authorization);
	uint8_t *first = &field->at[field->size - above->authorization.size];
	*first = (uint8_t)(role << ROLE_SHIFT | (*first & 0x3FU));
}

/* The terminal sector extension, TR-03110-3, C.3.2. */
static void put_sector(struct view sector_id, struct buffer *field)
{
	tlv_put(field, TAG_OID, BYTES(BSI_DE, 3, 1, 3, 2));
	tlv_put(field, TAG_FIRST_SECTOR, sector_id);
	tlv_wrap(field, 0, TAG_EXTENSION);
}

bool authority_certify(const struct certification *order, struct cvc_party *made,
		       struct error *error)
{
	const struct cvc_party *issuer = order->issuer;
	struct buffer values[CVC_FIELD_COUNT] = { 0 };
	struct view fields[CVC_FIELD_COUNT];
	struct buffer file = { 0 };

	buffer_put(&values[CVC_AUTHORITY], cvc_party_name(issuer));
	cvc_key_describe(order->key, issuer->scheme, order->role == ROLE_CVCA, &values[CVC_KEY]);
	buffer_put(&values[CVC_HOLDER], order->holder);
	put_chat(&issuer->chat, order->role, &values[CVC_CHAT]);
	cvc_put_date(order->effective, &values[CVC_EFFECTIVE]);
	cvc_put_date(order->expiry, &values[CVC_EXPIRY]);
	if (order->role == ROLE_TERMINAL && order->sector_id.size > 0 &&
	    view_equal(issuer->chat.oid, OID_AUTHENTICATION_TERMINAL))
		put_sector(order->sector_id, &values[CVC_EXTENSIONS]);
	for (size_t i = 0; i < CVC_FIELD_COUNT; i++)
		fields[i] = buffer_view(&values[i]);
	bool ok = cvc_sign(fields, issuer->key, issuer->scheme, &file, error) &&
		  cvc_party_load(buffer_view(&file), issuer, made, error);
	for (size_t i = 0; i < CVC_FIELD_COUNT; i++)
		buffer_free(&values[i]);
	buffer_free(&file);
	return ok;
}

void authority_record(struct store *store, const struct cvc_party *party, bool own,
		      struct view request)
{
	static const char *const levels[] = { LEVEL_TERMINAL, LEVEL_DV, LEVEL_DV, LEVEL_CVCA };
	struct view name = cvc_party_name(party);
	struct buffer key = { 0 };

	if (own)
		key_encode_private(party->key, &key);
	store_run(store, "INSERT INTO certificates VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
		  WITH(sql_blob(name), sql_blob(cvc_name_holder(name)),
		       sql_text(levels[party->chat.role]), sql_blob(buffer_view(&party->file)),
		       sql_text(date_label(party->expiry).text), sql_blob(buffer_view(&key)),
		       sql_blob(request)));
	buffer_free(&key);
}

void authority_add_links(struct store *store, struct view known, struct message *message)
{
	struct rows rows = store_rows(
		store,
		"SELECT file FROM certificates WHERE role = 'cvca' AND id >"
		" (SELECT id FROM certificates WHERE name = ? AND role = 'cvca') ORDER BY id",
		WITH(sql_blob(known)));

	while (rows_next(&rows))
		message_add_certificate(message, rows_bytes(&rows, 0));
}
