/* An HTTP server with a thread for each connection, TLS client certificates, and limits. */
#ifndef SERVICE_HTTP_SERVER_H
#define SERVICE_HTTP_SERVER_H

#include "service/http/address.h"
#include "service/http/credentials.h"

enum {
	HTTP_OK = 200,
	HTTP_FORBIDDEN = 403,
	HTTP_NOT_FOUND = 404,
	HTTP_METHOD_NOT_ALLOWED = 405,
	HTTP_TOO_LARGE = 413,
	HTTP_UNSUPPORTED_TYPE = 415,
	HTTP_SERVER_ERROR = 500,
	HTTP_UNAVAILABLE = 503,
};

struct http_request {
	const char *path;
	const char *host; /* the Host header, or NULL */
	bool is_post;     /* else a GET */
	/* The client's as DER, if it has shown one that is within its dates. */
	struct view certificate;
	bool certified; /* by one of the server's authorities */
	struct view body;
};

struct http_response {
	unsigned status;
	bool is_binary; /* else SOAP */
	struct buffer body;
};

/* The functions run on many threads at once. */
struct http_server_settings {
	struct listen_address address;
	const struct credentials *credentials; /* NULL for plain HTTP, which loopback alone gets */
	unsigned stall_seconds;

	/* Asked before the body is read. A refusal is answered with status 403 and the error. */
	bool (*admit)(void *context, const struct http_request *request, struct error *error);
	void (*answer)(void *context, const struct http_request *request,
		       struct http_response *response);
	void *context;
};

struct http_server;

bool http_server_check(const struct http_server_settings *settings, struct error *error);

/* The credentials must outlive the server. */
struct http_server *http_server_start(const struct http_server_settings *settings,
				      struct error *error);
void http_server_stop(struct http_server *server);

/* Such as "https://127.0.0.1:8443". */
struct label http_server_origin(const struct http_server *server);

/* Makes the response a SOAP Fault that blames the client. */
void http_refuse(struct http_response *response, unsigned status, const char *reason);

#endif
