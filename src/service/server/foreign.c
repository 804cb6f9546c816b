/* RequestForeignCertificate: the request goes on to the other CVCA as a RequestCertificate. */
#include <stdlib.h>

#include "formats/cvc/cvc_request.h"
#include "service/client.h"
#include "service/server/application.h"
#include "service/server/authority.h"

enum {
	FORWARDING_SECONDS = 15
};

struct forwarding {
	char *url;
	struct buffer authorities;
	struct buffer request;
};

/* By holder, since the foreign CVCA may have rolled over. */
static bool find_peer(const struct inquiry *inquiry, struct forwarding *forwarding)
{
	struct view reference = message_bytes(&inquiry->request, FOREIGN_CAR);
	struct rows rows = store_rows(inquiry->server->store,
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
static enum return_code vouch(struct inquiry *inquiry, const struct application *application,
			      struct buffer *request)
{
	struct store *store = inquiry->server->store;
	struct cvc_party party = { 0 };
	enum return_code code = CODE_NONE;
	struct error unknown;
	bool is_signed = application->cvc.outer_signature.at != NULL;
	bool is_national = is_signed && authority_find(store, application->cvc.outer_authority,
						       &party, &unknown);

	buffer_put(request, application->file);
	if (is_national && party.chat.role == ROLE_TERMINAL)
		code = inquiry_fail(inquiry, FAILURE_REQUEST_NOT_ACCEPTED, "the signer is no DV");
	else if (is_national)
		code = application_check_outer(inquiry, application, &party);
	if (code == CODE_NONE && (is_national || !is_signed) &&
	    !(authority_current(store, LEVEL_CVCA, &party, &inquiry->note) &&
	      cvc_request_authenticate(request, &party, &inquiry->note)))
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

static enum return_code forward(struct inquiry *inquiry, const struct forwarding *forwarding)
{
	struct http_client_settings settings =
		http_client_settings(&inquiry->server->tls, FORWARDING_SECONDS);
	struct message request = message_request(REQUEST_CERTIFICATE, SERVICE_CVCA);
	enum return_code code = FAILURE_NOT_FORWARDED;
	struct message result;

	settings.authorities = buffer_view(&forwarding->authorities);
	settings.give_up = &inquiry->server->stopping;
	const struct client client = { .url = forwarding->url, .http = http_client_new(&settings) };
	message_set(&request, CERT_REQ, buffer_view(&forwarding->request));
	if (client_call(&client, &request, &result, &inquiry->note) == CALL_ANSWERED) {
		code = inquiry_fail(inquiry, translate(message_code(&result)), "%s said %s",
				    forwarding->url, message_code_text(&result));
		message_copy_payload(&result, &inquiry->result);
	}
	message_free(&result);
	message_free(&request);
	http_client_free(client.http);
	return code;
}

enum return_code handle_foreign_request(struct inquiry *inquiry)
{
	struct forwarding forwarding = { 0 };
	struct application application;

	store_begin(inquiry->server->store, STORE_READ);
	enum return_code code = application_open(inquiry, &application);
	if (code == CODE_NONE)
		code = find_peer(inquiry, &forwarding)
			       ? vouch(inquiry, &application, &forwarding.request)
			       : FAILURE_FOREIGN_CAR_UNKNOWN;
	code = inquiry_commit(inquiry, code);
	if (code == CODE_NONE)
		code = forward(inquiry, &forwarding);
	key_free(application.key);
	buffer_free(&forwarding.request);
	buffer_free(&forwarding.authorities);
	free(forwarding.url);
	return code;
}
