/* Handing out master, defect and black lists, and sector keys. */
#include "service/server/call.h"
#include "service/test_pki/black_lists.h"

enum return_code handle_get_list(struct server_call *call)
{
	enum parameter list = message_parameters(&call->result)[1];
	struct store *store = call->server->store;
	struct buffer content = { 0 };

	store_begin(store, STORE_READ);
	bool found = store_bytes(
		store, "SELECT content FROM lists WHERE role = ? AND name = ?",
		WITH(sql_text(service_role_name(call->role)), sql_text(parameter_info(list)->name)),
		&content);
	message_set(&call->result, list, buffer_view(&content));
	buffer_free(&content);
	return call_commit(call, found ? OK_LIST_AVAILABLE : FAILURE_LIST_NOT_AVAILABLE);
}

/* A CVCA serves the revocation sector, and a DV the one that the client is registered for. */
static bool find_sector(struct server_call *call, struct label *sector)
{
	struct store *store = call->server->store;
	struct buffer name = { 0 };

	*sector = label_format(REVOCATION_SECTOR);
	if (call->role == SERVICE_CVCA)
		return true;
	store_begin(store, STORE_READ);
	bool found = store_bytes(store, "SELECT sector FROM clients WHERE name = ?",
				 WITH(sql_text(call->client.text)), &name) ||
		     error_set(&call->note, "the client is registered for no sector");
	*sector = label_text(buffer_view(&name));
	buffer_free(&name);
	return store_end(store, found, &call->note);
}

enum return_code handle_get_sector_key(struct server_call *call)
{
	struct store *store = call->server->store;
	struct buffer key = { 0 };
	struct label sector;

	find_sector(call, &sector);
	store_begin(store, STORE_READ);
	bool found = store_bytes(
		store, "SELECT public_key FROM sectors WHERE name = ? AND id = ?",
		WITH(sql_text(sector.text), sql_blob(message_bytes(&call->request, SECTOR_ID))),
		&key);
	message_set(&call->result, SECTOR_PK, buffer_view(&key));
	buffer_free(&key);
	return call_commit(call, found ? OK_PK_AVAILABLE : FAILURE_SECTOR_ID_UNKNOWN);
}

static struct black_list_order order_for(const struct server_call *call, const struct label *sector)
{
	return (struct black_list_order){
		.store = call->server->store,
		.signer = credentials_as_signer(&call->server->list_signer),
		.sector = sector->text,
		.mixed_up = call_has_fault(call, MIXES_UP_SECTORS),
	};
}

enum return_code handle_get_black_list(struct server_call *call)
{
	enum return_code code = OK_LIST_AVAILABLE;
	struct label sector;

	if (!find_sector(call, &sector))
		return FAILURE_INTERNAL_ERROR;
	if (message_says(&call->request, DELTA_INDICATOR, DELTA_LIST)) {
		struct black_list_order order = order_for(call, &sector);

		code = black_lists_delta(&order, message_bytes(&call->request, DELTA_BASE),
					 &call->result, &call->note);
		if (code != OK_COMPLETE_LIST)
			return code;
	}
	message_set_text(&call->result, COMPLETE_LIST_URL,
			 label_format("%s/%s" BLACK_LIST_PATH, call->origin.text,
				      service_role_name(call->role))
				 .text);
	return code;
}

bool call_black_list(struct server_call *call, struct buffer *list)
{
	struct label sector;

	if (!find_sector(call, &sector))
		return false;
	struct black_list_order order = order_for(call, &sector);
	if (!black_lists_complete(&order, list, &call->note))
		return false;
	if (call_has_fault(call, DAMAGES_LISTS))
		list->at[list->size - 1] ^= 1;
	return true;
}
