#include "service/server/server.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "service/http/server.h"
#include "service/messages/soap.h"
#include "service/server/call.h"
#include "service/server/callbacks.h"
#include "service/test_pki/pki_folder.h"
#include "service/test_pki/registry.h"

/* Sets the call's client, or its note. */
static bool identify(struct server_call *call, const struct http_request *request)
{
	struct server *server = call->server;
	bool shown = request->certificate.size > 0;
	bool known = false;

	store_begin(server->store, STORE_READ);
	if (server->settings.insecure ||
	    call_has_fault(call, shown ? TAKES_ANY_CERTIFICATE : NEEDS_NO_CERTIFICATE)) {
		call->client = label_format(ANONYMOUS_CLIENT);
		known = registry_has(server->store, ANONYMOUS_CLIENT);
	} else {
		known = shown &&
			registry_identify(server->store, request->certificate, &call->client);
	}
	if (!known)
		error_set(&call->note, "the caller has %s",
			  shown ? "a certificate that is not registered"
				: "shown no valid client certificate");
	return store_end(server->store, known, &call->note);
}

static bool admit(void *context, const struct http_request *request, struct error *error)
{
	struct server_call call = { .server = context };
	bool known = identify(&call, request);

	*error = call.note;
	if (!known && call.server->settings.log)
		text_print_line(call.server->settings.log, "%s denied: %s", clock_timestamp().text,
				error->text);
	return known;
}

static bool is_allowed(struct server_call *call, enum grant grant, enum operation operation)
{
	struct store *store = call->server->store;
	const char *client = call->client.text;

	store_begin(store, STORE_READ);
	bool allowed = grant == GRANT_MESSAGE
			       ? registry_allows_message(store, client, call->role, operation)
			       : registry_allows(store, client, grant,
						 message_bytes(&call->request, RESPONSE_URL));
	if (!allowed)
		error_set(&call->note, "the client %s is not registered for %s", client,
			  grant == GRANT_MESSAGE ? operation_info(operation)->name
						 : message_text(&call->request, RESPONSE_URL));
	return store_end(store, allowed, &call->note);
}

/* Replaces the result by one that has this code alone. */
static void conclude(struct server_call *call, enum return_code code)
{
	message_free(&call->result);
	call->result = message_result(&call->request);
	message_set_code(&call->result, code);
}

static void defer(struct server_call *call)
{
	enum answer_mode mode = call->server->settings.mode;
	enum operation operation = call->request.operation;
	bool forwards = operation == REQUEST_FOREIGN_CERTIFICATE &&
			(mode == ANSWER_AUTO || mode == ANSWER_CALLBACK_ONLY);
	enum return_code code = OK_SYNTAX;

	if (mode == ANSWER_ACK || !code_is_in(OK_SYNTAX, operation_info(operation)->codes))
		code = OK_RECEPTION_ACK;
	if (forwards) {
		call_process(call);
		if (!code_is_ok(message_code(&call->result)))
			return;
		code = OK_REQUEST_FORWARDED;
	}
	conclude(call, callbacks_enqueue(call, forwards) ? code : FAILURE_INTERNAL_ERROR);
}

/* The receiver may always choose to answer at once, and does so for a URL that it may not call. */
static void route(struct server_call *call)
{
	enum answer_mode mode = call->server->settings.mode;
	const struct message *request = &call->request;
	bool has_choice = operation_takes(request->operation, CALLBACK_INDICATOR);
	bool may_call_back = mode != ANSWER_SYNC && message_has(request, MESSAGE_ID) &&
			     message_says(request, CALLBACK_INDICATOR, CALLBACK_POSSIBLE) &&
			     is_allowed(call, GRANT_CALLBACK, request->operation);
	struct error unused;
	bool sound = has_choice && message_check(request, &unused);

	if (may_call_back && (sound || mode == ANSWER_ACK))
		defer(call);
	else if (sound && mode == ANSWER_CALLBACK_ONLY)
		conclude(call, FAILURE_SYNCHRONOUS);
	else if (sound && call_has_fault(call, DEFERS_UNASKED))
		conclude(call, OK_RECEPTION_ACK);
	else
		call_process(call);
}

static void keep_to_old_schema(struct server_call *call)
{
	enum return_code code = message_code(&call->result);

	if (call->request.wsdl == wsdl_for(REQUEST_CERTIFICATE, SERVICE_CVCA) &&
	    (code == FAILURE_EXPIRED || code == FAILURE_DOMAIN_PARAMETERS ||
	     code == FAILURE_INTERNAL_ERROR))
		conclude(call, FAILURE_REQUEST_NOT_ACCEPTED);
}

static void refuse(const struct server_call *call, unsigned status, const char *code,
		   struct http_response *response)
{
	response->status = status;
	soap_encode_fault(code, call->note.text, &response->body);
	call_log(call, "refused", label_format("HTTP %u", status).text);
}

static void refuse_unreadable(struct server_call *call, enum soap_status status,
			      struct http_response *response)
{
	const char *code = status == SOAP_WRONG_VERSION ? "VersionMismatch" : "Client";

	if (!call_has_fault(call, ACCEPTS_ANY_BODY)) {
		refuse(call, HTTP_SERVER_ERROR,
		       status == SOAP_NOT_UNDERSTOOD ? "MustUnderstand" : code, response);
		return;
	}
	message_free(&call->request);
	call->request = message_request(GET_MASTER_LIST, call->role);
	conclude(call, OK_RECEPTION_ACK);
	soap_encode(&call->result, &response->body);
}

static void answer_message(struct server_call *call, struct http_response *response)
{
	enum soap_status status = soap_decode(call->wire, &call->request, &call->note);
	enum operation operation = call->request.operation;

	if (status > SOAP_BAD_PARAMETERS) {
		refuse_unreadable(call, status, response);
	} else if (call->request.is_result || !operation_is_served(operation, call->role)) {
		error_set(&call->note, "the role %s does not take this message",
			  service_role_name(call->role));
		refuse(call, HTTP_SERVER_ERROR, "Client", response);
	} else if (!is_allowed(call, GRANT_MESSAGE, operation)) {
		refuse(call, HTTP_FORBIDDEN, "Client", response);
	} else {
		if (status == SOAP_OK)
			route(call);
		else
			conclude(call, FAILURE_SYNTAX);
		if (call->server->settings.schema_codes)
			keep_to_old_schema(call);
		soap_encode(&call->result, &response->body);
		call_log(call, operation_info(operation)->name, message_code_text(&call->result));
	}
}

static void answer_download(struct server_call *call, struct http_response *response)
{
	if (!is_allowed(call, GRANT_MESSAGE, GET_BLACK_LIST)) {
		refuse(call, HTTP_FORBIDDEN, "Client", response);
	} else if (call_black_list(call, &response->body)) {
		response->is_binary = true;
		call_log(call, "blacklist", "downloaded");
	} else {
		buffer_free(&response->body);
		refuse(call, HTTP_SERVER_ERROR, "Server", response);
	}
}

static bool find_role(const struct http_request *request, enum service_role *role)
{
	for (*role = 0; *role < SERVICE_ROLE_COUNT; (*role)++) {
		struct label path = label_format("/%s%s", service_role_name(*role),
						 request->is_post ? "" : BLACK_LIST_PATH);

		if (text_equal(request->path, path.text))
			return request->is_post || operation_is_served(GET_BLACK_LIST, *role);
	}
	return false;
}

static void answer(void *context, const struct http_request *request,
		   struct http_response *response)
{
	struct server_call call = { .server = context, .wire = request->body };

	response->status = HTTP_OK;
	call.origin = label_format("%s://%s", call.server->settings.insecure ? "http" : "https",
				   request->host ? request->host : "localhost");
	if (!find_role(request, &call.role))
		http_refuse(response, HTTP_NOT_FOUND, "messages are posted to /cvca, /dv and /tcc");
	else if (!identify(&call, request))
		http_refuse(response, HTTP_FORBIDDEN, call.note.text);
	else if (request->is_post)
		answer_message(&call, response);
	else
		answer_download(&call, response);
	call_free(&call);
}

struct server *server_start(const struct server_settings *settings, struct error *error)
{
	struct server *server = memory_alloc(1, sizeof(*server));
	const struct http_server_settings http = {
		.address = settings->address,
		.credentials = settings->insecure ? NULL : &server->tls,
		.stall_seconds = settings->stall_seconds,
		.admit = admit,
		.answer = answer,
		.context = server,
	};

	soap_start();
	http_client_start();
	server->settings = *settings;
	if (http_server_check(&http, error))
		server->store = store_open(settings->folder, error);
	if (server->store &&
	    pki_folder_read(settings->folder, SERVER_FOLDER, &server->tls, error) &&
	    pki_folder_read(settings->folder, LIST_SIGNER_FOLDER, &server->list_signer, error))
		server->callbacks = callbacks_start(server, error);
	if (server->callbacks)
		server->http = http_server_start(&http, error);
	if (server->http)
		return server;
	server_stop(server);
	return NULL;
}

void server_stop(struct server *server)
{
	server->stopping = true;
	http_server_stop(server->http);
	callbacks_stop(server->callbacks);
	for (size_t i = 0; i < server->signer_count; i++) {
		cvc_party_free(server->signers[i]);
		free(server->signers[i]);
	}
	free(server->signers);
	credentials_free(&server->list_signer);
	credentials_free(&server->tls);
	store_close(server->store);
	free(server);
}

struct label server_origin(const struct server *server)
{
	return http_server_origin(server->http);
}
