#include "service/server/callbacks.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/system/thread.h"
#include "service/client.h"
#include "service/messages/soap.h"
#include "service/server/call.h"
#include "service/test_pki/registry.h"

enum {
	SENDERS = 8,
	MOST_PENDING = 1000, /* for one client */
	DELIVERY_SECONDS = 15,
	FIRST_PAUSE_MILLISECONDS = 250,
	MOST_DOUBLINGS = 8,
};

struct sender {
	struct callbacks *callbacks;
	struct thread thread;
	char *url; /* that it is busy with. One sender a URL, so a slow one holds up no other. */
};

struct callbacks {
	struct server *server;
	struct monitor
		monitor; /* its lock guards the senders' URLs, and comes before the store's */
	struct sender senders[SENDERS];
};

struct job {
	int64_t id;
	unsigned attempts;
	bool registered; /* still */
	struct server_call call;
	struct buffer request, callback, authorities;
};

static int64_t milliseconds_now(void)
{
	return (int64_t)(clock_seconds() * 1000);
}

static void encode_callback(const struct server_call *call, struct buffer *out)
{
	enum service_role receiver = call->role == SERVICE_CVCA ? SERVICE_DV : SERVICE_TCC;
	struct message callback =
		message_request(operation_info(call->request.operation)->callback, receiver);

	message_set_text(&callback, MESSAGE_ID,
			 call_has_fault(call, CHANGES_MESSAGE_ID)
				 ? message_new_id().text
				 : message_text(&call->request, MESSAGE_ID));
	message_set_code(&callback, message_code(&call->result));
	if (!call_has_fault(call, EMPTIES_CALLBACKS))
		message_copy_payload(&call->result, &callback);
	soap_encode(&callback, out);
	message_free(&callback);
}

bool callbacks_enqueue(struct server_call *call, bool processed)
{
	struct server *server = call->server;
	const struct sql_value client = sql_text(call->client.text);
	struct buffer callback = { 0 };

	if (processed)
		encode_callback(call, &callback);
	store_begin(server->store, STORE_WRITE);
	store_run(server->store,
		  "INSERT INTO jobs (client, role, origin, url, request, callback)"
		  " VALUES (?, ?, ?, ?, ?, ?)",
		  WITH(client, sql_text(service_role_name(call->role)), sql_text(call->origin.text),
		       sql_text(message_text(&call->request, RESPONSE_URL)), sql_blob(call->wire),
		       sql_blob(buffer_view(&callback))));
	bool ok = store_number(server->store, "SELECT count(*) FROM jobs WHERE client = ?",
			       WITH(client)) <= MOST_PENDING ||
		  error_set(&call->note, "%d callbacks to the client are pending", MOST_PENDING);
	ok = store_end(server->store, ok, &call->note);
	buffer_free(&callback);
	monitor_lock(&server->callbacks->monitor);
	monitor_wake_all(&server->callbacks->monitor);
	monitor_unlock(&server->callbacks->monitor);
	return ok;
}

static bool is_busy(const struct callbacks *callbacks, const char *url)
{
	for (size_t i = 0; i < SENDERS; i++) {
		if (text_equal(callbacks->senders[i].url, url))
			return true;
	}
	return false;
}

static void read_job(struct store *store, const char *url, struct job *job)
{
	struct server_call *call = &job->call;
	struct rows rows = store_rows(store,
				      "SELECT client, role, origin, request, callback, attempts,"
				      " callback_authorities FROM jobs"
				      " LEFT JOIN clients ON client = name WHERE id = ?",
				      WITH(sql_number(job->id)));

	while (rows_next(&rows)) {
		call->client = label_format("%s", rows_text(&rows, 0));
		if (!service_role_from_name(rows_text(&rows, 1), &call->role))
			call->role = SERVICE_DV;
		call->origin = label_format("%s", rows_text(&rows, 2));
		buffer_put(&job->request, rows_bytes(&rows, 3));
		buffer_put(&job->callback, rows_bytes(&rows, 4));
		job->attempts = (unsigned)rows_number(&rows, 5);
		buffer_put(&job->authorities, rows_bytes(&rows, 6));
	}
	job->registered =
		registry_allows(store, call->client.text, GRANT_CALLBACK, view_of_text(url));
}

/* Sets the sender's URL if a job is due. */
static bool take_due_job(struct sender *sender, struct job *job)
{
	struct server *server = sender->callbacks->server;

	*job = (struct job){ .call.server = server };
	store_begin(server->store, STORE_READ);
	struct rows rows = store_rows(server->store,
				      "SELECT id, url FROM jobs WHERE due <= ? ORDER BY due, id",
				      WITH(sql_number(milliseconds_now())));
	while (!sender->url && rows_next(&rows)) {
		job->id = rows_number(&rows, 0);
		if (!is_busy(sender->callbacks, rows_text(&rows, 1)))
			sender->url = text_copy(rows_text(&rows, 1));
	}
	rows_end(&rows);
	if (sender->url)
		read_job(server->store, sender->url, job);
	store_end(server->store, true, &job->call.note);
	return sender->url != NULL;
}

/* The result is kept first, so that every attempt says the same. */
static bool prepare(struct job *job)
{
	struct server_call *call = &job->call;
	struct store *store = call->server->store;

	if (job->callback.size > 0)
		return true;
	call->wire = buffer_view(&job->request);
	if (soap_decode(call->wire, &call->request, &call->note) != SOAP_OK)
		return false;
	call_process(call);
	if (call->server->stopping) /* which may have cut a forwarding short */
		return false;
	call_log(call, operation_info(call->request.operation)->name,
		 message_code_text(&call->result));
	call->note.text[0] = '\0';
	encode_callback(call, &job->callback);
	store_begin(store, STORE_WRITE);
	store_run(store, "UPDATE jobs SET callback = ? WHERE id = ?",
		  WITH(sql_blob(buffer_view(&job->callback)), sql_number(job->id)));
	return store_end(store, true, &call->note);
}

/* CODE_NONE if the receiver gave no answer of the protocol. */
static enum return_code deliver(struct job *job, const char *url)
{
	struct server *server = job->call.server;
	struct http_client_settings settings = http_client_settings(&server->tls, DELIVERY_SECONDS);
	enum return_code code = CODE_NONE;
	struct message receipt;

	if (job->authorities.size > 0)
		settings.authorities = buffer_view(&job->authorities);
	settings.give_up = &server->stopping;
	const struct client client = { .url = url, .http = http_client_new(&settings) };
	if (client_post(&client, "callback", buffer_view(&job->callback), &receipt,
			&job->call.note) == CALL_ANSWERED)
		code = message_code(&receipt);
	message_free(&receipt);
	http_client_free(client.http);
	return code;
}

static void run_job(struct job *job, const char *url)
{
	struct server_call *call = &job->call;
	struct store *store = call->server->store;
	unsigned doublings = job->attempts < MOST_DOUBLINGS ? job->attempts : MOST_DOUBLINGS;
	enum return_code code = CODE_NONE;

	if (!job->registered)
		error_set(&call->note, "%s is no longer registered", url);
	else if (prepare(job))
		code = deliver(job, url);
	bool settled = code != CODE_NONE && code != FAILURE_INTERNAL_ERROR;
	store_begin(store, STORE_WRITE);
	if (settled)
		store_run(store, "DELETE FROM jobs WHERE id = ?", WITH(sql_number(job->id)));
	else
		store_run(store, "UPDATE jobs SET attempts = attempts + 1, due = ? WHERE id = ?",
			  WITH(sql_number(milliseconds_now() +
					  (FIRST_PAUSE_MILLISECONDS << doublings)),
			       sql_number(job->id)));
	if (!store_end(store, true, &call->note))
		clock_sleep(FIRST_PAUSE_MILLISECONDS);
	call_log(call, "callback", settled ? code_name(code) : "to be tried again");
	call_free(call);
	buffer_free(&job->request);
	buffer_free(&job->callback);
	buffer_free(&job->authorities);
}

static void *run_sender(void *context)
{
	struct sender *sender = context;
	struct callbacks *callbacks = sender->callbacks;
	struct job job;

	monitor_lock(&callbacks->monitor);
	while (!callbacks->server->stopping) {
		if (!take_due_job(sender, &job)) {
			monitor_wait(&callbacks->monitor, FIRST_PAUSE_MILLISECONDS / 1000.0);
			continue;
		}
		monitor_unlock(&callbacks->monitor);
		run_job(&job, sender->url);
		monitor_lock(&callbacks->monitor);
		free(sender->url);
		sender->url = NULL;
	}
	monitor_unlock(&callbacks->monitor);
	return NULL;
}

struct callbacks *callbacks_start(struct server *server, struct error *error)
{
	/* The times are those of a clock that may have begun anew since. */
	store_begin(server->store, STORE_WRITE);
	store_run(server->store, "UPDATE jobs SET due = 0, attempts = 0", NULL);
	if (!store_end(server->store, true, error))
		return NULL;
	struct callbacks *callbacks = memory_alloc(1, sizeof(*callbacks));
	callbacks->server = server;
	monitor_init(&callbacks->monitor);
	for (size_t i = 0; i < SENDERS; i++) {
		callbacks->senders[i].callbacks = callbacks;
		callbacks->senders[i].thread = thread_start(run_sender, &callbacks->senders[i]);
	}
	return callbacks;
}

void callbacks_stop(struct callbacks *callbacks)
{
	if (!callbacks)
		return;
	monitor_lock(&callbacks->monitor);
	monitor_wake_all(&callbacks->monitor);
	monitor_unlock(&callbacks->monitor);
	for (size_t i = 0; i < SENDERS; i++)
		thread_join(callbacks->senders[i].thread);
	monitor_destroy(&callbacks->monitor);
	free(callbacks);
}
