#include "service/http/server.h"

#include <gnutls/gnutls.h>
#include <microhttpd.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "service/http/watchdog.h"
#include "service/messages/soap.h"

enum {
	MOST_CONNECTIONS = 256,
	STOP_MILLISECONDS = 2000,
	SLOWEST_BYTES_A_SECOND = 16 << 10,
	ALL_BODIES_LIMIT = 4 * MESSAGE_SIZE_LIMIT,
	SMALL_BODY_LIMIT = 64 << 10, /* such a one is taken whatever the others hold */
};

struct http_server {
	struct http_server_settings settings;
	struct MHD_Daemon *daemon;
	struct watchdog *watchdog;
	uint16_t port;
	atomic_uint answering;    /* requests that are read, and whose response is not yet sent */
	atomic_size_t body_bytes; /* of all connections */
};

/* What lasts from one request of a connection to the next. */
struct connection {
	struct watch *watch;
	bool identified;
	struct buffer certificate;
	bool certified;
	struct buffer body;
	unsigned refusal; /* the status for a body that was dropped, or 0 */
	bool answering;
};

void http_refuse(struct http_response *response, unsigned status, const char *reason)
{
	response->status = status;
	buffer_truncate(&response->body, 0);
	soap_encode_fault("Client", reason, &response->body);
}

static void drop_body(struct http_server *server, struct connection *connection)
{
	server->body_bytes -= connection->body.size;
	buffer_free(&connection->body);
}

static gnutls_session_t session_of(struct MHD_Connection *handle)
{
	const union MHD_ConnectionInfo *info =
		MHD_get_connection_info(handle, MHD_CONNECTION_INFO_GNUTLS_SESSION);

	return info ? info->tls_session : NULL;
}

static void note_connection(void *context, struct MHD_Connection *handle, void **state,
			    enum MHD_ConnectionNotificationCode event)
{
	struct http_server *server = context;
	struct connection *connection = *state;

	if (event == MHD_CONNECTION_NOTIFY_STARTED) {
		int socket = MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)
				     ->connect_fd;

		*state = connection = memory_alloc(1, sizeof(*connection));
		connection->watch =
			watch_begin(server->watchdog, socket, server->settings.stall_seconds);
		/* A list of our CAs would keep clients from showing a certificate of another. */
		if (session_of(handle))
			gnutls_certificate_send_x509_rdn_sequence(session_of(handle), 1);
	} else if (connection) {
		watch_end(connection->watch);
		buffer_free(&connection->certificate);
		drop_body(server, connection);
		free(connection);
	}
}

/* The handshake has shown that the client holds the key of its certificate. */
static void identify(gnutls_session_t session, struct connection *connection)
{
	unsigned count = 0;
	unsigned flaws = 0;
	const gnutls_datum_t *chain =
		session ? gnutls_certificate_get_peers(session, &count) : NULL;

	connection->identified = true;
	if (!chain || count == 0 || gnutls_certificate_verify_peers2(session, &flaws) != 0 ||
	    (flaws & (GNUTLS_CERT_EXPIRED | GNUTLS_CERT_NOT_ACTIVATED)))
		return;
	buffer_put(&connection->certificate, (struct view){ chain[0].data, chain[0].size });
	connection->certified = flaws == 0;
}

static struct connection *connection_of(struct MHD_Connection *handle)
{
	return MHD_get_connection_info(handle, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

static const char *header(struct MHD_Connection *handle, const char *name)
{
	return MHD_lookup_connection_value(handle, MHD_HEADER_KIND, name);
}

static enum MHD_Result respond(const struct http_server *server, struct MHD_Connection *handle,
			       struct http_response *response)
{
	struct MHD_Response *queued = memory_require(MHD_create_response_from_buffer(
		response->body.size, response->body.at, MHD_RESPMEM_MUST_FREE));

	watch_allow(connection_of(handle)->watch,
		    server->settings.stall_seconds +
			    (double)response->body.size / SLOWEST_BYTES_A_SECOND);
	MHD_add_response_header(queued, MHD_HTTP_HEADER_CONTENT_TYPE,
				response->is_binary ? "application/octet-stream"
						    : "text/xml; charset=utf-8");
	enum MHD_Result result = MHD_queue_response(handle, response->status, queued);
	MHD_destroy_response(queued);
	return result;
}

static void refuse_as_too_large(struct http_response *response)
{
	http_refuse(
		response, HTTP_TOO_LARGE,
		label_format("the limit of a message is %d MiB", MESSAGE_SIZE_LIMIT >> 20).text);
}

static void refuse_as_busy(struct http_response *response)
{
	struct label reason =
		label_format("the limit of all messages at a time is %d MiB; send it again",
			     ALL_BODIES_LIMIT >> 20);

	response->status = HTTP_UNAVAILABLE;
	soap_encode_fault("Server", reason.text, &response->body);
}

/* Leaves the status 0 if the body may come. Demanding text/xml also keeps web pages out. */
static void check_headers(const struct http_server *server, struct MHD_Connection *handle,
			  const char *method, const struct http_request *request,
			  struct http_response *response)
{
	const char *length = header(handle, MHD_HTTP_HEADER_CONTENT_LENGTH);
	const char *type = header(handle, MHD_HTTP_HEADER_CONTENT_TYPE);
	struct error error;

	if (!server->settings.admit(server->settings.context, request, &error))
		http_refuse(response, HTTP_FORBIDDEN, error.text);
	else if (!request->is_post && !text_equal(method, MHD_HTTP_METHOD_GET))
		http_refuse(response, HTTP_METHOD_NOT_ALLOWED, "a message is sent by POST");
	else if (length && strtoull(length, NULL, 10) > MESSAGE_SIZE_LIMIT)
		refuse_as_too_large(response);
	else if (request->is_post &&
		 (!type || !text_starts_any_case(view_of_text(type), "text/xml")))
		http_refuse(response, HTTP_UNSUPPORTED_TYPE, "SOAP 1.1 has the type text/xml");
}

/* No response can be sent amid a body, so one that is refused earns no more time. */
static void collect(struct http_server *server, struct connection *connection, struct view piece)
{
	size_t size = connection->body.size + piece.size;

	if (connection->refusal)
		return;
	size_t all = atomic_fetch_add(&server->body_bytes, piece.size) + piece.size;
	if (size > MESSAGE_SIZE_LIMIT || (size > SMALL_BODY_LIMIT && all > ALL_BODIES_LIMIT)) {
		connection->refusal = size > MESSAGE_SIZE_LIMIT ? HTTP_TOO_LARGE : HTTP_UNAVAILABLE;
		server->body_bytes -= piece.size;
		drop_body(server, connection);
		return;
	}
	buffer_put(&connection->body, piece);
	watch_extend(connection->watch, (double)piece.size / SLOWEST_BYTES_A_SECOND,
		     server->settings.stall_seconds);
}

/* Called for the headers, for each piece of the body, and once more at its end. */
static enum MHD_Result serve(void *context, struct MHD_Connection *handle, const char *path,
			     const char *method, const char *version, const char *piece,
			     size_t *piece_size, void **begun)
{
	struct http_server *server = context;
	struct connection *connection = connection_of(handle);
	struct http_response response = { 0 };

	(void)version;
	if (*piece_size > 0) {
		collect(server, connection, (struct view){ (const uint8_t *)piece, *piece_size });
		*piece_size = 0;
		return MHD_YES;
	}
	if (!connection->identified)
		identify(session_of(handle), connection);
	const struct http_request request = {
		.path = path,
		.host = header(handle, MHD_HTTP_HEADER_HOST),
		.is_post = text_equal(method, MHD_HTTP_METHOD_POST),
		.certificate = buffer_view(&connection->certificate),
		.certified = connection->certified,
		.body = buffer_view(&connection->body),
	};
	if (!*begun) {
		*begun = connection;
		watch_allow(connection->watch, server->settings.stall_seconds);
		check_headers(server, handle, method, &request, &response);
	} else if (connection->refusal == HTTP_TOO_LARGE) {
		refuse_as_too_large(&response);
	} else if (connection->refusal) {
		refuse_as_busy(&response);
	} else {
		watch_pause(connection->watch);
		connection->answering = true;
		server->answering++;
		server->settings.answer(server->settings.context, &request, &response);
	}
	return response.status ? respond(server, handle, &response) : MHD_YES;
}

static void note_completion(void *context, struct MHD_Connection *handle, void **begun,
			    enum MHD_RequestTerminationCode cause)
{
	struct http_server *server = context;
	struct connection *connection = connection_of(handle);

	(void)begun, (void)cause;
	drop_body(server, connection);
	server->answering -= connection->answering;
	connection->answering = false;
	connection->refusal = 0;
	watch_allow(connection->watch, server->settings.stall_seconds);
}

/* Opened here, since libmicrohttpd would not say why it cannot listen. */
static int open_socket(struct http_server *server, struct error *error)
{
	const struct listen_address *address = &server->settings.address;

	server->port = address->port;
	int listener = socket_listen(&address->ip, &server->port, error);
	if (listener < 0)
		error_locate(error, "cannot listen on %s:%u", address->host.text, address->port);
	return listener;
}

static struct MHD_Daemon *start_daemon(struct http_server *server, int listener)
{
	static char priorities[] = "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1";
	static const struct credentials none = { 0 };
	const struct credentials *tls = server->settings.credentials;
	const struct credentials *pem = tls ? tls : &none;
	struct MHD_OptionItem tls_options[] = {
		{ tls ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, pem->certificate.at },
		{ MHD_OPTION_HTTPS_MEM_KEY, 0, pem->key.at },
		{ MHD_OPTION_HTTPS_MEM_TRUST, 0, pem->authorities.at },
		{ MHD_OPTION_HTTPS_PRIORITIES, 0, priorities },
		{ MHD_OPTION_END, 0, NULL },
	};
	unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_INTERNAL_POLLING_THREAD |
			 MHD_USE_POLL | MHD_USE_ITC | (tls ? MHD_USE_TLS : 0);

	return MHD_start_daemon(flags, 0, NULL, NULL, serve, server, MHD_OPTION_LISTEN_SOCKET,
				listener, MHD_OPTION_CONNECTION_LIMIT, 3U * MOST_CONNECTIONS,
				MHD_OPTION_NOTIFY_CONNECTION, note_connection, server,
				MHD_OPTION_NOTIFY_COMPLETED, note_completion, server,
				MHD_OPTION_ARRAY, tls_options, MHD_OPTION_END);
}

bool http_server_check(const struct http_server_settings *settings, struct error *error)
{
	return settings->credentials || listen_address_is_loopback(&settings->address) ||
	       error_set(error, "plain HTTP is for loopback only, which %s is not",
			 settings->address.host.text);
}

struct http_server *http_server_start(const struct http_server_settings *settings,
				      struct error *error)
{
	if (!http_server_check(settings, error))
		return NULL;
	struct http_server *server = memory_alloc(1, sizeof(*server));
	soap_start();
	server->settings = *settings;
	server->watchdog = watchdog_start(MOST_CONNECTIONS);
	int listener = open_socket(server, error);
	server->daemon = listener >= 0 ? start_daemon(server, listener) : NULL;
	if (server->daemon)
		return server;
	if (listener >= 0)
		error_set(error,
			  "the server does not start; do cert.pem and key.pem belong together?");
	http_server_stop(server);
	return NULL;
}

void http_server_stop(struct http_server *server)
{
	if (!server)
		return;
	/* Whoever misses the response to a message that has taken effect would send it again. */
	for (unsigned waited = 0; server->answering > 0 && waited < STOP_MILLISECONDS; waited++)
		clock_sleep(1);
	if (server->daemon)
		MHD_stop_daemon(server->daemon);
	watchdog_stop(server->watchdog);
	free(server);
}

struct label http_server_origin(const struct http_server *server)
{
	return label_format("%s://%s:%u", server->settings.credentials ? "https" : "http",
			    server->settings.address.host.text, server->port);
}
