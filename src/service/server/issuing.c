/* RequestCertificate and GetCACertificates. */
#include "formats/cvc/cvc_request.h"
#include "service/server/application.h"
#include "service/server/authority.h"

enum {
	DV_MONTHS = 3,
	TERMINAL_MONTHS = 1
};

static const char *level_below(const struct inquiry *inquiry)
{
	return inquiry->role == SERVICE_CVCA ? LEVEL_DV : LEVEL_TERMINAL;
}

/* A certificate that was issued here, or for a CVCA that of a foreign one. */
static bool find_signer(struct inquiry *inquiry, struct view name, struct cvc_party *signer)
{
	struct store *store = inquiry->server->store;
	struct buffer file = { 0 };
	bool is_peer = inquiry->role == SERVICE_CVCA &&
		       store_bytes(store, "SELECT certificate FROM peers WHERE name = ?",
				   WITH(sql_blob(name)), &file);
	bool found = is_peer ? cvc_party_load(buffer_view(&file), NULL, signer, &inquiry->note)
			     : authority_find(store, name, signer, &inquiry->note);

	buffer_free(&file);
	return found;
}

static enum return_code check_authentication(struct inquiry *inquiry,
					     const struct application *application)
{
	struct view holder = cvc_name_holder(application->cvc.field[CVC_HOLDER]);
	struct cvc_party signer = { 0 };
	enum return_code code = FAILURE_OUTER_SIGNATURE;

	if (!application->cvc.outer_signature.at) {
		if (!store_number(inquiry->server->store,
				  "SELECT 1 FROM certificates WHERE holder = ? AND expiry >= ?",
				  WITH(sql_blob(holder),
				       sql_text(date_label(inquiry_date(inquiry)).text))))
			return CODE_NONE;
		return inquiry_fail(inquiry, code, "%s has a valid certificate to sign with",
				    label_text(holder).text);
	}
	if (find_signer(inquiry, application->cvc.outer_authority, &signer))
		code = application_check_outer(inquiry, application, &signer);
	cvc_party_free(&signer);
	return code;
}

static enum return_code check_name(struct inquiry *inquiry, struct view name)
{
	struct store *store = inquiry->server->store;

	if (store_number(store,
			 "SELECT 1 FROM certificates WHERE holder = ?"
			 " AND (private_key NOTNULL OR role != ?)",
			 WITH(sql_blob(cvc_name_holder(name)), sql_text(level_below(inquiry)))))
		return inquiry_fail(inquiry, FAILURE_REQUEST_NOT_ACCEPTED,
				    "%s is the name of another holder", label_text(name).text);
	if (inquiry_has_fault(inquiry, REUSES_NAMES))
		store_run(store, "DELETE FROM certificates WHERE name = ?", WITH(sql_blob(name)));
	if (store_number(store, "SELECT 1 FROM certificates WHERE name = ?", WITH(sql_blob(name))))
		return inquiry_fail(inquiry, FAILURE_REQUEST_NOT_ACCEPTED, "%s is taken",
				    label_text(name).text);
	return CODE_NONE;
}

static enum return_code check_policy(struct inquiry *inquiry, const struct application *application,
				     const struct cvc_party *issuer)
{
	enum return_code code = check_authentication(inquiry, application);

	if (code != CODE_NONE)
		return code;
	if (!(scheme_equal(application->scheme, issuer->scheme) &&
	      cvc_keys_share_domain(application->key, issuer->key)) &&
	    !inquiry_has_fault(inquiry, SKIPS_DOMAIN_PARAMETERS)) {
		struct algorithm wanted = algorithm_of(issuer->key, issuer->scheme);

		return inquiry_fail(inquiry, FAILURE_DOMAIN_PARAMETERS, "the PKI uses %s",
				    algorithm_label(&wanted).text);
	}
	if (date_compare(issuer->expiry, inquiry_date(inquiry)) < 0)
		return inquiry_fail(inquiry, FAILURE_INTERNAL_ERROR,
				    "the issuer has expired; 'service rollover' renews it");
	return check_name(inquiry, application->cvc.field[CVC_HOLDER]);
}

static bool certify(struct inquiry *inquiry, const struct application *application,
		    const struct cvc_party *issuer, struct buffer *certificate)
{
	struct store *store = inquiry->server->store;
	struct view holder = application->cvc.field[CVC_HOLDER];
	bool by_cvca = inquiry->role == SERVICE_CVCA;
	bool domestic = cvc_names_share_country(holder, cvc_party_name(issuer));
	enum cvc_role dv_role = domestic ? ROLE_DOMESTIC_DV : ROLE_FOREIGN_DV;
	bool swaps_key = inquiry_has_fault(inquiry, CERTIFIES_ANOTHER_KEY) ||
			 !cvc_keys_share_domain(application->key, issuer->key);
	struct buffer sector = { 0 };
	struct cvc_party made = { 0 };

	store_bytes(store,
		    "SELECT id FROM sectors, clients"
		    " WHERE sectors.name = sector AND clients.name = ?",
		    WITH(sql_text(inquiry->client.text)), &sector);
	struct certification order = {
		.issuer = issuer,
		.holder = holder,
		.key = swaps_key ? issuer->key : application->key, /* under a fault only */
		.role = by_cvca ? dv_role : ROLE_TERMINAL,
		.effective = inquiry_date(inquiry),
		.sector_id = buffer_view(&sector),
	};
	order.expiry = date_add_months(order.effective, by_cvca ? DV_MONTHS : TERMINAL_MONTHS);
	if (date_compare(order.expiry, issuer->expiry) > 0)
		order.expiry = issuer->expiry;
	bool ok = authority_certify(&order, &made, &inquiry->note);
	if (ok)
		authority_record(store, &made, false, application->cvc.body);
	buffer_set(certificate, buffer_view(&made.file));
	cvc_party_free(&made);
	buffer_free(&sector);
	return ok;
}

/* Whoever did not name the issuer's newest key also gets what leads to it. */
static void add_certificates(struct inquiry *inquiry, struct view known,
			     const struct cvc_party *issuer, struct view certificate)
{
	if (inquiry->role == SERVICE_CVCA)
		authority_add_links(inquiry->server->store, known, &inquiry->result);
	else if (!view_equal(known, cvc_party_name(issuer)))
		message_add_certificate(&inquiry->result, buffer_view(&issuer->file));
	message_add_certificate(&inquiry->result, certificate);
}

/* A request that comes again, say after a lost response, gets the same certificate again. */
static enum return_code issue(struct inquiry *inquiry, const struct application *application,
			      const struct cvc_party *issuer)
{
	const struct cvc *cvc = &application->cvc;
	struct buffer certificate = { 0 };
	enum return_code code = CODE_NONE;

	if (!store_bytes(
		    inquiry->server->store,
		    "SELECT file FROM certificates WHERE name = ? AND request = ? AND role = ?",
		    WITH(sql_blob(cvc->field[CVC_HOLDER]), sql_blob(cvc->body),
			 sql_text(level_below(inquiry))),
		    &certificate)) {
		code = check_policy(inquiry, application, issuer);
		if (code == CODE_NONE && !certify(inquiry, application, issuer, &certificate))
			code = FAILURE_INTERNAL_ERROR;
	}
	if (code == CODE_NONE)
		add_certificates(inquiry, cvc->field[CVC_AUTHORITY], issuer,
				 buffer_view(&certificate));
	buffer_free(&certificate);
	return code == CODE_NONE ? OK_CERT_AVAILABLE : code;
}

enum return_code handle_request(struct inquiry *inquiry)
{
	const char *level = inquiry->role == SERVICE_CVCA ? LEVEL_CVCA : LEVEL_DV;
	struct store *store = inquiry->server->store;
	struct application application;
	struct cvc_party issuer = { 0 };

	store_begin(store, STORE_WRITE);
	enum return_code code = application_open(inquiry, &application);
	if (code == CODE_NONE)
		code = authority_current(store, level, &issuer, &inquiry->note)
			       ? issue(inquiry, &application, &issuer)
			       : FAILURE_INTERNAL_ERROR;
	cvc_party_free(&issuer);
	key_free(application.key);
	return inquiry_commit(inquiry, code);
}

/* The valid certificates of the CVCA, and from a DV also its own, each after its issuer. */
enum return_code handle_get_ca_certificates(struct inquiry *inquiry)
{
	struct store *store = inquiry->server->store;

	store_begin(store, STORE_READ);
	struct rows rows =
		store_rows(store,
			   "SELECT file FROM certificates WHERE expiry >= ? AND private_key NOTNULL"
			   " AND (role = 'cvca' OR role = ?) AND (? OR id = 1) ORDER BY role, id",
			   WITH(sql_text(date_label(inquiry_date(inquiry)).text),
				sql_text(service_role_name(inquiry->role)),
				sql_number(!inquiry_has_fault(inquiry, OMITS_LINKS))));
	while (rows_next(&rows))
		message_add_certificate(&inquiry->result, rows_bytes(&rows, 0));
	if (message_has(&inquiry->result, CERTIFICATE_SEQ))
		return inquiry_commit(inquiry, OK_CERT_AVAILABLE);
	error_set(&inquiry->note, "the CVCA has expired; 'service rollover' renews it");
	return inquiry_commit(inquiry, FAILURE_INTERNAL_ERROR);
}
