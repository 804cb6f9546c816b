/* What the parts of the server share: its state, and one message on its way through. */
#ifndef SERVICE_SERVER_INQUIRY_H
#define SERVICE_SERVER_INQUIRY_H

#include "formats/cvc/cvc_party.h"
#include "service/http_client.h"
#include "service/server/server.h"
#include "service/server/store.h"

/* Below the path of a role. */
#define BLACK_LIST_PATH "/blacklist"

struct server {
	struct server_settings settings;
	struct store *store;
	struct credentials tls, list_signer;
	struct http_server *http;
	struct callbacks *callbacks;
	struct cvc_party *
		*signers; /* the control centre's loaded keys; the store's lock guards them */
	size_t signer_count;
	atomic_bool stopping;
};

struct inquiry {
	struct server *server;
	enum service_role role;
	struct label client;
	struct label origin; /* by which the client reached the server */
	struct view wire;
	struct message request, result;
	struct error note; /* for the log: why it failed */
};

struct date inquiry_date(const struct inquiry *inquiry);
bool inquiry_has_fault(const struct inquiry *inquiry, enum server_fault fault);

/* Sets the note, and returns `code`. */
enum return_code inquiry_fail(struct inquiry *inquiry, enum return_code code, const char *format,
			      ...) PRINTF_LIKE(3);

/* Ends a transaction, and returns `code` unless that fails. */
enum return_code inquiry_commit(struct inquiry *inquiry, enum return_code code);

/* Checks the request, carries it out, and sets the whole result. */
void inquiry_process(struct inquiry *inquiry);
void inquiry_log(const struct inquiry *inquiry, const char *what, const char *outcome);
void inquiry_free(struct inquiry *inquiry);

/* Each fills in the result but for its code. */
enum return_code handle_get_list(struct inquiry *inquiry);
enum return_code handle_get_sector_key(struct inquiry *inquiry);
enum return_code handle_get_black_list(struct inquiry *inquiry);
enum return_code handle_request(struct inquiry *inquiry);
enum return_code handle_foreign_request(struct inquiry *inquiry);
enum return_code handle_get_ca_certificates(struct inquiry *inquiry);
enum return_code handle_get_chain(struct inquiry *inquiry);
enum return_code handle_get_signature(struct inquiry *inquiry);
enum return_code handle_send(struct inquiry *inquiry);

/* The complete black list of the client's sector. */
bool inquiry_black_list(struct inquiry *inquiry, struct buffer *list);

#endif
