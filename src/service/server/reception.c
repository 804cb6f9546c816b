/* The four Send messages, as callbacks or as notifications. */
#include "formats/lists/signed_list.h"
#include "service/server/inquiry.h"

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

static bool is_expected(const struct inquiry *inquiry)
{
	const struct message *message = &inquiry->request;

	return !message_has(message, MESSAGE_ID) ||
	       inquiry_has_fault(inquiry, TAKES_ANY_MESSAGE_ID) ||
	       store_number(inquiry->server->store,
			    "SELECT 1 FROM expected WHERE message_id = ? AND operation = ?",
			    WITH(sql_text(message_text(message, MESSAGE_ID)),
				 sql_text(operation_info(message->operation)->name)));
}

/* A callback that is repeated is kept once. A DV hands on the lists that it is sent. */
static void keep(const struct inquiry *inquiry)
{
	const struct sql_value role = sql_text(service_role_name(inquiry->role));
	enum parameter list = message_parameters(&inquiry->request)[2];
	struct store *store = inquiry->server->store;
	struct buffer digest = { 0 };

	hash_put(&digest, HASH_SHA256, inquiry->wire);
	store_run(store, "INSERT OR IGNORE INTO received VALUES (NULL, ?, ?, ?, ?, ?)",
		  WITH(sql_text(clock_timestamp().text), sql_text(inquiry->client.text), role,
		       sql_blob(buffer_view(&digest)), sql_blob(inquiry->wire)));
	if (inquiry->role == SERVICE_DV && (list == MASTER_LIST || list == DEFECT_LIST) &&
	    message_has(&inquiry->request, list))
		store_run(store, "REPLACE INTO lists VALUES (?, ?, ?)",
			  WITH(role, sql_text(parameter_info(list)->name),
			       sql_blob(message_bytes(&inquiry->request, list))));
	buffer_free(&digest);
}

enum return_code handle_send(struct inquiry *inquiry)
{
	bool sound = check_payload(&inquiry->request, &inquiry->note);

	store_begin(inquiry->server->store, STORE_WRITE);
	if (!is_expected(inquiry))
		return inquiry_commit(inquiry, FAILURE_MESSAGE_ID_UNKNOWN);
	if (sound)
		keep(inquiry);
	return inquiry_commit(inquiry, sound ? OK_RECEIVED_CORRECTLY : FAILURE_SYNTAX);
}
