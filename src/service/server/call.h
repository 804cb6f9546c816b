/* What the parts of the server share: its state, and one message on its way through. */
#ifndef SERVICE_SERVER_CALL_H
#define SERVICE_SERVER_CALL_H

#include "formats/cvc/cvc_party.h"
#include "service/http/client.h"
#include "service/server/server.h"
#include "service/test_pki/store.h"

/* Below the path of a role. */
#define BLACK_LIST_PATH "/blacklist"

struct server {
	struct server_settings settings;
	struct store *store;
	struct credentials tls, list_signer;
	struct http_server *http;
	struct callbacks *callbacks;
	/* The control centre's loaded keys. The store's lock guards them. */
	struct cvc_party **signers;
	size_t signer_count;
	atomic_bool stopping;
};

struct server_call {
	struct server *server;
	enum service_role role;
	struct label client;
	struct label origin; /* by which the client reached the server */
	struct view wire;
	struct message request, result;
	struct error note; /* for the log: why it failed */
};

struct date call_date(const struct server_call *call);
bool call_has_fault(const struct server_call *call, enum server_fault fault);

/* Sets the note, and returns `code`. */
enum return_code call_fail(struct server_call *call, enum return_code code, const char *format, ...)
	PRINTF_LIKE(3);

/* Ends a transaction, and returns `code` unless that fails. */
enum return_code call_commit(struct server_call *call, enum return_code code);

/* Checks the request, carries it out, and sets the whole result. */
void call_process(struct server_call *call);
void call_log(const struct server_call *call, const char *what, const char *outcome);
void call_free(struct server_call *call);

/* Each fills in the result but for its code. */
enum return_code handle_get_list(struct server_call *call);
enum return_code handle_get_sector_key(struct server_call *call);
enum return_code handle_get_black_list(struct server_call *call);
enum return_code handle_request(struct server_call *call);
enum return_code handle_foreign_request(struct server_call *call);
enum return_code handle_get_ca_certificates(struct server_call *call);
enum return_code handle_get_chain(struct server_call *call);
enum return_code handle_get_signature(struct server_call *call);
enum return_code handle_send(struct server_call *call);

/* The complete black list of the client's sector. */
bool call_black_list(struct server_call *call, struct buffer *list);

#endif
