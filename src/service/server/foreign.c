/* RequestForeignCertificate: the request goes on to the other CVCA as a RequestCertificate. */
#include <stdlib.h>

#include "formats/cvc/cvc_request.h"
#include "service/client.h"
#include "service/server/request_checks.h"
#include "service/test_pki/authority.h"
#include "service/test_pki/peers.h"

enum {
	FORWARDING_SECONDS = 15
};

struct forwarding {
	char *url;
	struct buffer authorities;
	struct buffer request;
};

/* By holder, since the foreign CVCA may have rolled over. */
static bool find_peer(const struct server_call *call, struct forwarding *forwarding)
{
	struct view reference = message_bytes(&call->request, FOREIGN_CAR);
	struct rows rows = store_rows(call->server->store,
				      "SELECT url, authorities FROM peers"
				      " WHERE holder = ? AND url NOTNULL ORDER BY rowid DESC",
				      WITH(sql_blob(cvc_name_holder(reference))));

	if (rows_next(&rows)) {
		forwarding->url = text_copy(rows_text(&rows, 0));
		buffer_put(&forwarding->authorities, rows_bytes(&rows, 1));
	}
	rows_end(&rows);
	return forwarding->url != NULL;
}

/*
 * The national CVCA countersigns an initial request, and one that a national certificate has
 * signed. Any other outer signature is for the foreign CVCA to judge.
 */
static enum return_code countersign(struct server_call *call, const struct parsed_request *parsed,
				    struct buffer *request)
{
	struct store *store = call->server->store;
	struct cvc_party party = { 0 };
	enum return_code code = CODE_NONE;
	struct error unknown;
	bool is_signed = parsed->cvc.outer_signature.at != NULL;
	bool is_national =
		is_signed && authority_find(store, parsed->cvc.outer_authority, &party, &unknown);

	buffer_put(request, parsed->file);
	if (is_national && party.chat.role == ROLE_TERMINAL)
		code = call_fail(call, FAILURE_REQUEST_NOT_ACCEPTED, "the signer is no DV");
	else if (is_national)
		code = request_check_outer(call, parsed, &party);
	if (code == CODE_NONE && (is_national || !is_signed) &&
	    !(authority_current(store, LEVEL_CVCA, &party, &call->note) &&
	      cvc_request_authenticate(request, &party, &call->note)))
		code = FAILURE_INTERNAL_ERROR;
	cvc_party_free(&party);
	return code;
}

static enum return_code translate(enum return_code foreign)
{
	switch (foreign) {
	case OK_CERT_AVAILABLE:
	case FAILURE_INNER_SIGNATURE:
	case FAILURE_OUTER_SIGNATURE:
	case FAILURE_EXPIRED:
	case FAILURE_DOMAIN_PARAMETERS:
		return foreign;
	case FAILURE_REQUEST_NOT_ACCEPTED:
	case FAILURE_SYNTAX:
		return FAILURE_NOT_ACCEPTED_FOREIGN;
	default:
		return FAILURE_NOT_FORWARDED;
	}
}

/* The DV has its certificate whether or not this succeeds. */
static void keep_links(struct store *store, const struct message *answer)
{
	struct error unused;

	store_begin(store, STORE_WRITE);
	peers_keep_links(store, answer);
	store_end(store, true, &unused);
}

static enum return_code forward(struct server_call *call, const struct forwarding *forwarding)
{
	struct http_client_settings settings =
		http_client_settings(&call->server->tls, FORWARDING_SECONDS);
	struct message request = message_request(REQUEST_CERTIFICATE, SERVICE_CVCA);
	enum return_code code = FAILURE_NOT_FORWARDED;
	struct message result;

	settings.authorities = buffer_view(&forwarding->authorities);
	settings.give_up = &call->server->stopping;
	const struct client client = { .url = forwarding->url, .http = http_client_new(&settings) };
	message_set(&request, CERT_REQ, buffer_view(&forwarding->request));
	if (client_call(&client, &request, &result, &call->note) == CALL_ANSWERED) {
		code = call_fail(call, translate(message_code(&result)), "%s said %s",
				 forwarding->url, message_code_text(&result));
		message_copy_payload(&result, &call->result);
		keep_links(call->server->store, &result);
	}
	message_free(&result);
	message_free(&request);
	http_client_free(client.http);
	return code;
}

enum return_code handle_foreign_request(struct server_call *call)
{
	struct forwarding forwarding = { 0 };
	struct parsed_request parsed;

	store_begin(call->server->store, STORE_READ);
	enum return_code code = request_check_inner(call, &parsed);
	if (code == CODE_NONE && !find_peer(call, &forwarding))
		code = FAILURE_FOREIGN_CAR_UNKNOWN;
	if (code == CODE_NONE)
		code = countersign(call, &parsed, &forwarding.request);
	code = call_commit(call, code);
	if (code == CODE_NONE)
		code = forward(call, &forwarding);
	key_free(parsed.key);
	buffer_free(&forwarding.request);
	buffer_free(&forwarding.authorities);
	free(forwarding.url);
	return code;
}
