#include "service/client.h"

#include "crypto/hash.h"
#include "service/messages/soap.h"

void trace_soap(struct trace *trace, const char *event, json_t *fields, struct view body)
{
	bool is_text = true;

	for (size_t i = 0; trace && i < body.size; i++)
		is_text &= body.at[i] != 0;
	if (trace) {
		const char *start = body.at ? (const char *)body.at : "";
		json_t *text = is_text ? json_stringn(start, body.size) : NULL;

		json_put(fields, text ? "body" : "wire", text ? text : json_hex(body));
	}
	trace_event(trace, event, fields);
}

static enum call_status exchange(const struct client *client, const char *url, struct view body,
				 struct http_reply *reply, struct error *error)
{
	if (!trace_is_sound(client->trace, error))
		return CALL_UNANSWERED;
	if (!http_exchange(client->http, url, body,
			   body.at ? MESSAGE_SIZE_LIMIT : DOWNLOAD_SIZE_LIMIT, reply, error)) {
		trace_event(client->trace, "soap-error",
			    json_pack("{so}", "reason", json_text(error->text)));
		return reply->cut_off ? CALL_CUT_OFF : CALL_UNANSWERED;
	}
	if (reply->status == 200)
		return CALL_ANSWERED;
	error_set(error, "HTTP status %ld", reply->status);
	if (reply->status == 401 || reply->status == 403 || reply->status == 404)
		return CALL_DENIED;
	return CALL_REFUSED;
}

/* These come from a gateway or from overload, and say nothing about the request. */
static enum call_status unless_unavailable(enum call_status status, const struct http_reply *reply)
{
	bool is_unavailable =
		reply->status == 429 || (reply->status >= 502 && reply->status <= 504);

	return is_unavailable ? CALL_UNANSWERED : status;
}

static enum call_status read_reply(enum call_status status, const struct http_reply *reply,
				   struct message *result, struct error *error)
{
	struct error cause;
	enum soap_status found = soap_decode(buffer_view(&reply->body), result, &cause);

	if (found == SOAP_FAULT) {
		error_set(error, "HTTP status %ld with %s", reply->status, cause.text);
		return status == CALL_ANSWERED ? CALL_REFUSED : status;
	}
	if (status != CALL_ANSWERED)
		return status;
	if (found != SOAP_OK)
		*error = cause;
	else if (!result->is_result)
		error_set(error, "the reply is a request");
	else if (message_check(result, error))
		return CALL_ANSWERED;
	return CALL_MALFORMED;
}

enum call_status client_post(const struct client *client, const char *action, struct view body,
			     struct message *result, struct error *error)
{
	struct http_reply reply = { 0 };

	*result = (struct message){ 0 };
	trace_soap(client->trace, "soap-request",
		   json_pack("{so ss}", "url", json_text(client->url), "action", action), body);
	enum call_status status = exchange(client, client->url, body, &reply, error);
	if (status > CALL_CUT_OFF) {
		trace_soap(client->trace, "soap-response",
			   json_pack("{si}", "status", (int)reply.status),
			   buffer_view(&reply.body));
		status = unless_unavailable(read_reply(status, &reply, result, error), &reply);
	}
	buffer_free(&reply.body);
	return status;
}

enum call_status client_call(const struct client *client, const struct message *request,
			     struct message *result, struct error *error)
{
	const char *name = operation_info(request->operation)->name;
	struct buffer body = { 0 };

	soap_encode(request, &body);
	enum call_status status = client_post(client, name, buffer_view(&body), result, error);
	buffer_free(&body);
	if (status != CALL_ANSWERED ||
	    (result->operation == request->operation && result->wsdl == request->wsdl))
		return status;
	error_set(error, "the reply is the result of {%s}%s", result->wsdl->operations,
		  operation_info(result->operation)->name);
	return CALL_MALFORMED;
}

enum call_status client_download(const struct client *client, const char *url,
				 struct buffer *content, struct error *error)
{
	struct http_reply reply = { .body = *content };
	struct buffer digest = { 0 };

	trace_soap(client->trace, "soap-request",
		   json_pack("{so ss}", "url", json_text(url), "action", "download"), NO_BYTES);
	enum call_status status = exchange(client, url, NO_BYTES, &reply, error);
	*content = reply.body;
	if (status > CALL_CUT_OFF && client->trace) {
		hash_put(&digest, HASH_SHA256, buffer_view(content));
		struct label summary =
			label_format("%zu bytes with the SHA-256 hash %s", content->size,
				     label_hex(buffer_view(&digest)).text);
		trace_soap(client->trace, "soap-response",
			   json_pack("{si}", "status", (int)reply.status),
			   view_of_text(summary.text));
	}
	buffer_free(&digest);
	return unless_unavailable(status, &reply);
}
