#include "service/receiver.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/system/thread.h"
#include "service/http/server.h"
#include "service/messages/soap.h"

enum {
	MOST_KEPT_CALLS = 16
};

struct received_call {
	struct buffer request, response;
	unsigned status;
};

struct receiver {
	char *url;
	struct url parts;
	struct http_server *server;
	struct monitor monitor; /* its lock guards what follows */
	struct label id;
	enum operation operation;
	bool arrived; /* the awaited one, whether sound or not */
	enum call_status status;
	struct error problem;
	struct message callback;
	struct received_call calls[MOST_KEPT_CALLS];
	size_t call_count;
};

static bool admit(void *context, const struct http_request *request, struct error *error)
{
	const struct receiver *receiver = context;

	if (receiver->parts.secure && !request->certified)
		return error_set(error, "a callback needs a client certificate from a trusted CA");
	return (request->is_post && text_equal(request->path, receiver->parts.path.text)) ||
	       error_set(error, "no callback is expected here");
}

/* Takes over `message` if it is the awaited one. */
static enum return_code take(struct receiver *receiver, struct message *message, bool sound,
			     const struct error *cause)
{
	bool awaited = message->operation == receiver->operation &&
		       message_says(message, MESSAGE_ID, receiver->id.text);

	if (receiver->arrived)
		return awaited ? OK_RECEIVED_CORRECTLY : FAILURE_MESSAGE_ID_UNKNOWN;
	receiver->arrived = awaited;
	if (sound && awaited) {
		receiver->status = CALL_ANSWERED;
		receiver->callback = *message;
		*message = (struct message){ 0 };
		return OK_RECEIVED_CORRECTLY;
	}
	receiver->status = CALL_MALFORMED;
	if (!sound) {
		receiver->problem = *cause;
		return FAILURE_SYNTAX;
	}
	error_set(&receiver->problem, "%s with the messageID \"%s\"",
		  operation_info(message->operation)->name,
		  label_text(message_bytes(message, MESSAGE_ID)).text);
	return FAILURE_MESSAGE_ID_UNKNOWN;
}

static void answer(void *context, const struct http_request *request,
		   struct http_response *response)
{
	struct receiver *receiver = context;
	struct message message;
	struct error error = { "the message is no callback" };
	enum soap_status found = soap_decode(request->body, &message, &error);
	bool is_callback = found <= SOAP_BAD_PARAMETERS && !message.is_result &&
			   operation_info(message.operation)->statuses;
	bool sound = is_callback && found == SOAP_OK && message_check(&message, &error);
	struct message result = message_result(&message);

	monitor_lock(&receiver->monitor);
	message_set_code(&result, take(receiver, &message, sound, &error));
	response->status = HTTP_OK;
	if (is_callback)
		soap_encode(&result, &response->body);
	else
		http_refuse(response, HTTP_SERVER_ERROR, error.text);
	if (receiver->call_count < MOST_KEPT_CALLS) {
		struct received_call *call = &receiver->calls[receiver->call_count++];

		buffer_put(&call->request, request->body);
		buffer_put(&call->response, buffer_view(&response->body));
		call->status = response->status;
	}
	monitor_wake_all(&receiver->monitor);
	monitor_unlock(&receiver->monitor);
	message_free(&result);
	message_free(&message);
}

static bool open_server(struct receiver *receiver, const char *listen,
			const struct credentials *credentials, struct error *error)
{
	const struct url *url = &receiver->parts;
	struct http_server_settings settings = {
		.credentials = url->secure ? credentials : NULL,
		.stall_seconds = CLIENT_SECONDS,
		.admit = admit,
		.answer = answer,
		.context = receiver,
	};
	struct label address = label_format("%s:%u", listen ? listen : url->host.text, url->port);

	if (url->secure && credentials->key.size == 0)
		return error_set(error, "%s: callbacks by https need --tls", receiver->url);
	if (!listen_address_parse(address.text, &settings.address, error))
		return false;
	receiver->server = http_server_start(&settings, error);
	return receiver->server != NULL;
}

struct receiver *receiver_start(const char *url, const char *listen,
				const struct credentials *credentials, struct error *error)
{
	struct receiver *receiver = memory_alloc(1, sizeof(*receiver));

	receiver->url = text_copy(url);
	monitor_init(&receiver->monitor);
	if (url_parse(url, &receiver->parts, error) &&
	    open_server(receiver, listen, credentials, error))
		return receiver;
	receiver_stop(receiver);
	return NULL;
}

static void trace_calls(struct receiver *receiver, struct trace *trace)
{
	for (size_t i = 0; i < receiver->call_count; i++) {
		struct received_call *call = &receiver->calls[i];

		trace_soap(trace, "soap-request",
			   json_pack("{so ss}", "url", json_text(receiver->parts.path.text),
				     "action", "callback"),
			   buffer_view(&call->request));
		trace_soap(trace, "soap-response", json_pack("{si}", "status", (int)call->status),
			   buffer_view(&call->response));
		buffer_free(&call->request);
		buffer_free(&call->response);
	}
	receiver->call_count = 0;
}

void receiver_stop(struct receiver *receiver)
{
	if (!receiver)
		return;
	http_server_stop(receiver->server);
	trace_calls(receiver, NULL);
	message_free(&receiver->callback);
	monitor_destroy(&receiver->monitor);
	free(receiver->url);
	free(receiver);
}

void receiver_offer(struct receiver *receiver, struct message *request)
{
	monitor_lock(&receiver->monitor);
	receiver->id = message_new_id();
	receiver->operation = operation_info(request->operation)->callback;
	receiver->arrived = false;
	receiver->status = CALL_UNANSWERED;
	message_free(&receiver->callback);
	message_offer_callback(request, receiver->id.text, receiver->url);
	monitor_unlock(&receiver->monitor);
}

enum call_status receiver_await(struct receiver *receiver, unsigned seconds, struct trace *trace,
				struct message *callback, struct error *error)
{
	double deadline = clock_seconds() + seconds;

	monitor_lock(&receiver->monitor);
	while (!receiver->arrived && clock_seconds() < deadline)
		monitor_wait(&receiver->monitor, 0.1);
	enum call_status status = receiver->status;
	*callback = receiver->callback;
	receiver->callback = (struct message){ 0 };
	if (status == CALL_MALFORMED)
		error_set(error, "a wrong callback: %s", receiver->problem.text);
	else if (status == CALL_UNANSWERED)
		error_set(error, "no callback came to %s within %u s", receiver->url, seconds);
	trace_calls(receiver, trace);
	monitor_unlock(&receiver->monitor);
	return status;
}
