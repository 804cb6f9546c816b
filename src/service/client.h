/* Sends messages to one service, and writes both directions to the trace. */
#ifndef SERVICE_CLIENT_H
#define SERVICE_CLIENT_H

#include "link/trace.h"
#include "service/http/client.h"
#include "service/messages/message.h"

enum {
	CLIENT_SECONDS = 30,
	DOWNLOAD_SIZE_LIMIT = 256 << 20
};

struct client {
	const char *url;
	struct http_client *http;
	struct trace *trace; /* may be NULL */
};

/* The harness or the network failed; the service refused; its answer is wrong; it answered. */
enum call_status {
	CALL_UNANSWERED,
	CALL_CUT_OFF, /* unanswered too: the service ended the connection */
	CALL_DENIED,  /* HTTP 401, 403 or 404 */
	CALL_REFUSED, /* a SOAP Fault, or another status than 200 */
	CALL_MALFORMED,
	CALL_ANSWERED,
};

/* `result` has passed message_check() if the call was answered. The caller frees it in any case. */
enum call_status client_call(const struct client *client, const struct message *request,
			     struct message *result, struct error *error);

/* The same for bytes that need not be a message. Any operation's result counts as an answer. */
enum call_status client_post(const struct client *client, const char *action, struct view body,
			     struct message *result, struct error *error);

/* Replaces `content`. The trace gets its size and hash. */
enum call_status client_download(const struct client *client, const char *url,
				 struct buffer *content, struct error *error);

/* Adds "body", or "wire" if the bytes are not UTF-8, and takes over `fields`. */
void trace_soap(struct trace *trace, const char *event, json_t *fields, struct view body);

#endif
