/* RequestCertificate and GetCACertificates. */
#include "formats/cvc/cvc_request.h"
#include "service/server/request_checks.h"
#include "service/test_pki/authority.h"
#include "service/test_pki/peers.h"

enum {
	DV_MONTHS = 3,
	TERMINAL_MONTHS = 1
};

static const char *level_below(const struct server_call *call)
{
	return call->role == SERVICE_CVCA ? LEVEL_DV : LEVEL_TERMINAL;
}

/* A certificate that was issued here, or for a CVCA that of a foreign one. */
static bool find_signer(struct server_call *call, struct view name, struct cvc_party *signer)
{
	struct store *store = call->server->store;
	struct buffer file = { 0 };
	bool is_peer = call->role == SERVICE_CVCA &&
		       store_bytes(store, "SELECT certificate FROM peers WHERE name = ?",
				   WITH(sql_blob(name)), &file);
	bool found = is_peer ? cvc_party_load(buffer_view(&file), NULL, signer, &call->note)
			     : authority_find(store, name, signer, &call->note);

	buffer_free(&file);
	return found;
}

/* A request that comes again is held against what its holder had when it first came. */
static bool holder_can_sign(const struct server_call *call, const struct cvc *request)
{
	struct view name = request->field[CVC_HOLDER];

	return store_number(
		call->server->store,
		"SELECT 1 FROM certificates WHERE holder = ? AND expiry >= ? AND id <"
		" ifnull((SELECT id FROM certificates WHERE name = ? AND request = ?), id + 1)",
		WITH(sql_blob(cvc_name_holder(name)), sql_text(date_label(call_date(call)).text),
		     sql_blob(name), sql_blob(request->body)));
}

static enum return_code check_authentication(struct server_call *call,
					     const struct parsed_request *parsed)
{
	struct view holder = cvc_name_holder(parsed->cvc.field[CVC_HOLDER]);
	struct cvc_party signer = { 0 };
	enum return_code code = FAILURE_OUTER_SIGNATURE;

	if (!parsed->cvc.outer_signature.at) {
		if (!holder_can_sign(call, &parsed->cvc))
			return CODE_NONE;
		return call_fail(call, code, "%s has a valid certificate to sign with",
				 label_text(holder).text);
	}
	if (find_signer(call, parsed->cvc.outer_authority, &signer))
		code = request_check_outer(call, parsed, &signer);
	cvc_party_free(&signer);
	return code;
}

static enum return_code check_name(struct server_call *call, struct view name)
{
	struct store *store = call->server->store;

	if (store_number(store,
			 "SELECT 1 FROM certificates WHERE holder = ?"
			 " AND (private_key NOTNULL OR role != ?)",
			 WITH(sql_blob(cvc_name_holder(name)), sql_text(level_below(call)))))
		return call_fail(call, FAILURE_REQUEST_NOT_ACCEPTED,
				 "%s is the name of another holder", label_text(name).text);
	if (call_has_fault(call, REUSES_NAMES))
		store_run(store, "DELETE FROM certificates WHERE name = ?", WITH(sql_blob(name)));
	if (store_number(store, "SELECT 1 FROM certificates WHERE name = ?", WITH(sql_blob(name))))
		return call_fail(call, FAILURE_REQUEST_NOT_ACCEPTED, "%s is taken",
				 label_text(name).text);
	return CODE_NONE;
}

static enum return_code check_policy(struct server_call *call, const struct parsed_request *parsed,
				     const struct cvc_party *issuer)
{
	if (!(scheme_equal(parsed->scheme, issuer->scheme) &&
	      cvc_keys_share_domain(parsed->key, issuer->key)) &&
	    !call_has_fault(call, SKIPS_DOMAIN_PARAMETERS)) {
		struct algorithm wanted = algorithm_of(issuer->key, issuer->scheme);

		return call_fail(call, FAILURE_DOMAIN_PARAMETERS, "the PKI uses %s",
				 algorithm_label(&wanted).text);
	}
	if (date_compare(issuer->expiry, call_date(call)) < 0)
		return call_fail(call, FAILURE_INTERNAL_ERROR,
				 "the issuer has expired; 'service rollover' renews it");
	return check_name(call, parsed->cvc.field[CVC_HOLDER]);
}

static bool certify(struct server_call *call, const struct parsed_request *parsed,
		    const struct cvc_party *issuer, struct buffer *certificate)
{
	struct store *store = call->server->store;
	struct view holder = parsed->cvc.field[CVC_HOLDER];
	bool by_cvca = call->role == SERVICE_CVCA;
	bool domestic = cvc_names_share_country(holder, cvc_party_name(issuer));
	enum cvc_role dv_role = domestic ? ROLE_DOMESTIC_DV : ROLE_FOREIGN_DV;
	bool swaps_key = call_has_fault(call, CERTIFIES_ANOTHER_KEY) ||
			 !cvc_keys_share_domain(parsed->key, issuer->key);
	struct buffer sector = { 0 };
	struct cvc_party made = { 0 };

	store_bytes(store,
		    "SELECT id FROM sectors, clients"
		    " WHERE sectors.name = sector AND clients.name = ?",
		    WITH(sql_text(call->client.text)), &sector);
	struct certification order = {
		.issuer = issuer,
		.holder = holder,
		.key = swaps_key ? issuer->key : parsed->key, /* under a fault only */
		.role = by_cvca ? dv_role : ROLE_TERMINAL,
		.effective = call_date(call),
		.sector_id = buffer_view(&sector),
	};
	order.expiry = date_add_months(order.effective, by_cvca ? DV_MONTHS : TERMINAL_MONTHS);
	if (date_compare(order.expiry, issuer->expiry) > 0)
		order.expiry = issuer->expiry;
	bool ok = authority_certify(&order, &made, &call->note);
	if (ok)
		authority_record(store, &made, false, parsed->cvc.body);
	buffer_set(certificate, buffer_view(&made.file));
	cvc_party_free(&made);
	buffer_free(&sector);
	return ok;
}

/* Whoever did not name the issuer's newest key also gets what leads to it. */
static void add_certificates(struct server_call *call, struct view known,
			     const struct cvc_party *issuer, struct view certificate)
{
	if (call->role == SERVICE_CVCA)
		authority_add_links(call->server->store, known, &call->result);
	else if (!view_equal(known, cvc_party_name(issuer)))
		message_add_certificate(&call->result, buffer_view(&issuer->file));
	message_add_certificate(&call->result, certificate);
}

/* A request that comes again, say after a lost response, gets the same certificate again. */
static enum return_code issue(struct server_call *call, const struct parsed_request *parsed,
			      const struct cvc_party *issuer)
{
	const struct cvc *cvc = &parsed->cvc;
	struct buffer certificate = { 0 };
	enum return_code code = check_authentication(call, parsed);

	if (code == CODE_NONE &&
	    !store_bytes(
		    call->server->store,
		    "SELECT file FROM certificates WHERE name = ? AND request = ? AND role = ?",
		    WITH(sql_blob(cvc->field[CVC_HOLDER]), sql_blob(cvc->body),
			 sql_text(level_below(call))),
		    &certificate)) {
		code = check_policy(call, parsed, issuer);
		if (code == CODE_NONE && !certify(call, parsed, issuer, &certificate))
			code = FAILURE_INTERNAL_ERROR;
	}
	if (code == CODE_NONE)
		add_certificates(call, cvc->field[CVC_AUTHORITY], issuer,
				 buffer_view(&certificate));
	buffer_free(&certificate);
	return code == CODE_NONE ? OK_CERT_AVAILABLE : code;
}

enum return_code handle_request(struct server_call *call)
{
	const char *level = call->role == SERVICE_CVCA ? LEVEL_CVCA : LEVEL_DV;
	struct store *store = call->server->store;
	struct parsed_request parsed;
	struct cvc_party issuer = { 0 };

	store_begin(store, STORE_WRITE);
	enum return_code code = request_check_inner(call, &parsed);
	if (code == CODE_NONE && !authority_current(store, level, &issuer, &call->note))
		code = FAILURE_INTERNAL_ERROR;
	if (code == CODE_NONE)
		code = issue(call, &parsed, &issuer);
	cvc_party_free(&issuer);
	key_free(parsed.key);
	return call_commit(call, code);
}

/*
 * The valid certificates of the CVCA, and from a DV also its own, each after its issuer. Those of
 * the foreign CVCAs follow.
 */
enum return_code handle_get_ca_certificates(struct server_call *call)
{
	struct store *store = call->server->store;

	store_begin(store, STORE_READ);
	struct rows rows =
		store_rows(store,
			   "SELECT file FROM certificates WHERE expiry >= ? AND private_key NOTNULL"
			   " AND (role = 'cvca' OR role = ?) AND (? OR id = 1) ORDER BY role, id",
			   WITH(sql_text(date_label(call_date(call)).text),
				sql_text(service_role_name(call->role)),
				sql_number(!call_has_fault(call, OMITS_LINKS))));
	while (rows_next(&rows))
		message_add_certificate(&call->result, rows_bytes(&rows, 0));
	if (!message_has(&call->result, CERTIFICATE_SEQ)) {
		error_set(&call->note, "the CVCA has expired; 'service rollover' renews it");
		return call_commit(call, FAILURE_INTERNAL_ERROR);
	}
	if (!call_has_fault(call, OMITS_FOREIGN_CVCAS))
		peers_add_valid(store, call_date(call), &call->result);
	return call_commit(call, OK_CERT_AVAILABLE);
}
