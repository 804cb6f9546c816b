#include "service/test_pki/admin.h"

#include "base/encoding.h"
#include "base/file.h"
#include "formats/lists/signed_list.h"
#include "service/test_pki/pki_folder.h"

void admin_put_peer(struct store *store, const struct cvc_party *cvca, const char *url,
		    struct view authorities)
{
	struct view name = cvc_party_name(cvca);

	store_run(store, "REPLACE INTO peers VALUES (?, ?, ?, ?, ?)",
		  WITH(sql_blob(name), sql_blob(cvc_name_holder(name)),
		       sql_blob(buffer_view(&cvca->file)), sql_text(url), sql_blob(authorities)));
}

void admin_remove_peer(struct store *store, const struct cvc_party *cvca)
{
	store_run(store, "DELETE FROM peers WHERE name = ?", WITH(sql_blob(cvc_party_name(cvca))));
}

bool admin_publish_file(struct store *store, const char *path, struct error *error)
{
	/* It grows by a third in base64. */
	const size_t limit = (size_t)MESSAGE_SIZE_LIMIT / 16 * 11;
	enum list_kind kind = LIST_BLACK;
	struct buffer file = { 0 };
	struct cms cms;
	bool ok = file_read(path, limit, &file, error);

	encoding_unwrap(&file);
	cms_parse(buffer_view(&file), &cms);
	ok = ok && ((list_kind_from_type(cms.content_type.value, &kind) && kind != LIST_BLACK) ||
		    error_set(error, "%s: not a master list or a defect list", path));
	if (ok)
		pki_folder_publish(store, kind == LIST_MASTER ? MASTER_LIST : DEFECT_LIST,
				   buffer_view(&file));
	cms_free(&cms);
	buffer_free(&file);
	return ok;
}

bool admin_expect_callback(const char *folder, const struct message *request, struct error *error)
{
	enum operation callback = operation_info(request->operation)->callback;
	struct store *store = store_open(folder, error);

	if (!store)
		return false;
	store_begin(store, STORE_WRITE);
	store_run(store, "REPLACE INTO expected VALUES (?, ?)",
		  WITH(sql_text(message_text(request, MESSAGE_ID)),
		       sql_text(operation_info(callback)->name)));
	bool ok = store_end(store, true, error);
	store_close(store);
	return ok;
}

bool admin_previous_black_list(const char *folder, struct buffer *id, struct error *error)
{
	struct store *store = store_open(folder, error);

	if (!store)
		return false;
	store_begin(store, STORE_READ);
	store_bytes(store, "SELECT id FROM black_lists ORDER BY version DESC LIMIT 1 OFFSET 1",
		    NULL, id);
	bool ok = store_end(store, true, error);
	store_close(store);
	return ok;
}
