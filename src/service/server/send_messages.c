/* The four Send messages, as callbacks or as notifications. */
#include "formats/lists/signed_list.h"
#include "service/server/call.h"

static const struct {
	enum parameter parameter;
	enum list_kind kind;
} lists[] = {
	{ MASTER_LIST, LIST_MASTER },  { DEFECT_LIST, LIST_DEFECTS },  { DELTA_ADDED, LIST_BLACK },
	{ DELTA_REMOVED, LIST_BLACK }, { PARAMETER_NONE, LIST_BLACK },
};

static bool check_payload(const struct message *message, struct error *error)
{
	struct buffer content = { 0 };
	struct cvc cvc;
	bool ok = true;

	for (size_t i = 0; ok && lists[i].parameter; i++) {
		if (message_has(message, lists[i].parameter))
			ok = signed_list_open(lists[i].kind,
					      message_bytes(message, lists[i].parameter), NO_BYTES,
					      &content, error);
	}
	for (size_t i = 0; ok && i < message->certificate_count; i++)
		ok = cvc_parse(buffer_view(&message->certificates[i]), &cvc, error) &&
		     cvc_check_envelopes(&cvc, error);
	buffer_free(&content);
	return ok;
}

static bool is_expected(const struct server_call *call)
{
	const struct message *message = &call->request;

	return !message_has(message, MESSAGE_ID) || call_has_fault(call, TAKES_ANY_MESSAGE_ID) ||
	       store_number(call->server->store,
			    "SELECT 1 FROM expected WHERE message_id = ? AND operation = ?",
			    WITH(sql_text(message_text(message, MESSAGE_ID)),
				 sql_text(operation_info(message->operation)->name)));
}

/* A callback that is repeated is kept once. A DV hands on the lists that it is sent. */
static void keep(const struct server_call *call)
{
	const struct sql_value role = sql_text(service_role_name(call->role));
	enum parameter list = message_parameters(&call->request)[2];
	struct store *store = call->server->store;
	struct buffer digest = { 0 };

	hash_put(&digest, HASH_SHA256, call->wire);
	store_run(store, "INSERT OR IGNORE INTO received VALUES (NULL, ?, ?, ?, ?, ?)",
		  WITH(sql_text(clock_timestamp().text), sql_text(call->client.text), role,
		       sql_blob(buffer_view(&digest)), sql_blob(call->wire)));
	if (call->role == SERVICE_DV && (list == MASTER_LIST || list == DEFECT_LIST) &&
	    message_has(&call->request, list))
		store_run(store, "REPLACE INTO lists VALUES (?, ?, ?)",
			  WITH(role, sql_text(parameter_info(list)->name),
			       sql_blob(message_bytes(&call->request, list))));
	buffer_free(&digest);
}

enum return_code handle_send(struct server_call *call)
{
	bool sound = check_payload(&call->request, &call->note);

	store_begin(call->server->store, STORE_WRITE);
	if (!is_expected(call))
		return call_commit(call, FAILURE_MESSAGE_ID_UNKNOWN);
	if (sound)
		keep(call);
	return call_commit(call, sound ? OK_RECEIVED_CORRECTLY : FAILURE_SYNTAX);
}
