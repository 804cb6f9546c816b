/* Section 4.2: the distribution of CV certificates. */
#include "service/cases/holder.h"

static void get_authorities(struct service_run *run)
{
	holder_fetch_authorities(run);
}

static void find_known_cvca(struct service_run *run)
{
	const struct cvc_party *known = &run->setup->cvca;
	struct error unused;
	bool found = false;

	if (date_compare(known->expiry, run->setup->today) < 0) {
		service_give_up(run, "read the given CVCA certificate",
				"it has expired; give a valid one with --cvca");
		return;
	}
	if (!holder_prepare_authorities(run))
		return;
	for (size_t i = 0; i < run->authorities.count; i++) {
		const struct cvc_party *each = run->authorities.parties[i];

		found |= key_same_public(each->key, known->key) ||
			 cvc_party_issued(known, each, &unused);
	}
	service_check(run, "look for the given CVCA key", found,
		      "its certificate, or one that it has signed", found ? "that" : "neither");
}

static void request(struct service_run *run, const char *action, struct request_plan plan,
		    enum return_code wanted)
{
	if (holder_prepare_authorities(run))
		holder_request(run, action, &plan, CODE(wanted));
}

static void request_soundly(struct service_run *run)
{
	request(run, "send a sound request", (struct request_plan){ 0 }, OK_CERT_AVAILABLE);
}

static void request_successor(struct service_run *run)
{
	if (holder_prepare_signer(run))
		request(run, "send a request that the last certificate has signed",
			(struct request_plan){ 0 }, OK_CERT_AVAILABLE);
}

static void damage_inner(struct service_run *run)
{
	request(run, "send a request with a wrong inner signature",
		(struct request_plan){ .damages_inner = true }, FAILURE_INNER_SIGNATURE);
}

static void damage_outer(struct service_run *run)
{
	if (holder_prepare_signer(run))
		request(run, "send a request with a wrong outer signature",
			(struct request_plan){ .damages_outer = true }, FAILURE_OUTER_SIGNATURE);
}

static void sign_with_expired(struct service_run *run)
{
	const struct service_setup *setup = run->setup;

	if (date_compare(setup->expired.expiry, setup->today) >= 0)
		service_give_up(run, "read the given certificate", "it has not expired yet");
	else
		request(run, "send a request that an expired certificate has signed",
			(struct request_plan){ .signer = &setup->expired }, FAILURE_EXPIRED);
}

static void change_domain(struct service_run *run)
{
	request(run, "send a request for a key on another curve",
		(struct request_plan){ .other_domain = true }, FAILURE_DOMAIN_PARAMETERS);
}

static void cut_short(struct service_run *run)
{
	request(run, "send half a request", (struct request_plan){ .is_cut_short = true },
		FAILURE_SYNTAX);
}

/* The guideline names no code for these two. */
#define REFUSALS                                                                                   \
	(CODE(FAILURE_REQUEST_NOT_ACCEPTED) | CODE(FAILURE_OUTER_SIGNATURE) | CODE(FAILURE_SYNTAX))

static void reuse_name(struct service_run *run)
{
	if (!holder_prepare_signer(run))
		return;
	const struct request_plan plan = { .name = cvc_party_name(holder_signer(run)) };
	holder_request(run, "ask for a second key under a name that is taken", &plan, REFUSALS);
}

static void sign_for_another(struct service_run *run)
{
	const struct request_plan plan = { .other_holder = true };

	if (holder_prepare_signer(run))
		holder_request(run, "sign the request of another holder", &plan, REFUSALS);
}

static void request_foreign(struct service_run *run)
{
	request(run, "send a sound request for the foreign CVCA",
		(struct request_plan){ .foreign_cvca = &run->setup->foreign_cvca },
		OK_CERT_AVAILABLE);
}

/* The key that signed for the DV is still valid, and may be a later one than the given. */
static void find_foreign_cvca(struct service_run *run)
{
	const struct request_plan plan = { .foreign_cvca = &run->setup->foreign_cvca };
	struct message request = service_request(run, GET_CA_CERTIFICATES);
	struct error unused;
	struct cvc cvc;
	bool ok = holder_prepare_authorities(run);
	bool found = false;

	run->preparing = true;
	ok = ok && holder_request(run, "get a certificate from the foreign CVCA", &plan,
				  CODE(OK_CERT_AVAILABLE));
	run->preparing = false;
	if (ok &&
	    service_ask(run, "ask for the CA certificates", &request, CODE(OK_CERT_AVAILABLE))) {
		for (size_t i = 0; i < run->outcome.certificate_count; i++)
			found |= cvc_parse(buffer_view(&run->outcome.certificates[i]), &cvc,
					   &unused) &&
				 text_equal(label_text(cvc.field[CVC_HOLDER]).text,
					    run->last_issuer.text);
		service_check(run, "look for the key that certified the DV", found,
			      run->last_issuer.text,
			      found ? run->last_issuer.text : "no such certificate");
	}
	message_free(&request);
}

static void request_from_unknown_cvca(struct service_run *run)
{
	if (!holder_prepare_authorities(run))
		return;
	struct cvc_party nowhere = *cvc_pool_newest(&run->authorities, ROLE_CVCA, ROLE_CVCA);
	nowhere.cvc.field[CVC_HOLDER] = view_of_text(UNKNOWN_KEY);
	request(run, "send a request for a made-up CVCA",
		(struct request_plan){ .foreign_cvca = &nowhere }, FAILURE_FOREIGN_CAR_UNKNOWN);
}

static void damage_inner_foreign(struct service_run *run)
{
	request(run, "send the foreign CVCA a wrong inner signature",
		(struct request_plan){ .foreign_cvca = &run->setup->foreign_cvca,
				       .damages_inner = true },
		FAILURE_INNER_SIGNATURE);
}

#define SCHEMA_READING                                                                             \
	"The guideline's code is expected, though a CVCA's schema of version 1.0 lacks it."

const struct service_case certificate_cases[] = {
	{ SERVICE_CASE("CA_01", "cvca dv", 2,
		       "GetCACertificates gives valid certificates that verify (4.2.3)."),
	  get_authorities, INPUT_NONE },
	{ SERVICE_CASE("CA_02", "cvca dv", 1,
		       "The CA certificates connect to a valid CVCA key that is known (4.2.3)."),
	  find_known_cvca, INPUT_CVCA },
	{ SERVICE_CASE("REQUEST_01", "cvca dv", 3, "A sound request gets its certificate (4.2.1)."),
	  request_soundly, INPUT_NONE },
	{ SERVICE_CASE("REQUEST_02", "cvca dv", 3,
		       "An authenticated request gets its certificate (4.2.1)."),
	  request_successor, INPUT_NONE },
	{ SERVICE_CASE("REQUEST_03", "cvca dv", 1, "The inner signature is verified (4.1.2)."),
	  damage_inner, INPUT_NONE },
	{ SERVICE_CASE("REQUEST_04", "cvca dv", 1, "The outer signature is verified (4.1.2)."),
	  damage_outer, INPUT_NONE },
	{ SERVICE_CASE("REQUEST_05", "cvca dv", 1,
		       "An expired certificate authenticates no request (4.1.2).",
		       .reading = SCHEMA_READING),
	  sign_with_expired, INPUT_EXPIRED },
	{ SERVICE_CASE("REQUEST_06", "cvca dv", 1,
		       "The domain parameters must be those of the CVCA (4.1.2).",
		       .reading = SCHEMA_READING),
	  change_domain, INPUT_NONE },
	{ SERVICE_CASE("REQUEST_07", "cvca dv", 1, "A malformed request is refused (4.1.1)."),
	  cut_short, INPUT_NONE },
	{ SERVICE_CASE("REQUEST_08", "cvca dv", 1,
		       "A holder reference names one key only (4.1.1; TR-03110-3, A.6.1)."),
	  reuse_name, INPUT_NONE },
	{ SERVICE_CASE("REQUEST_09", "cvca dv", 1,
		       "A holder authenticates its own requests only (4.1.1; TR-03110-3, C.2)."),
	  sign_for_another, INPUT_NONE },
	{ SERVICE_CASE("FOREIGN_01", "cvca", 3,
		       "A foreign request gets the foreign CVCA's certificate (4.2.2)."),
	  request_foreign, INPUT_FOREIGN_CVCA },
	{ SERVICE_CASE("FOREIGN_02", "cvca", 1, "An unknown foreignCAR is named as such (4.2.2)."),
	  request_from_unknown_cvca, INPUT_NONE },
	{ SERVICE_CASE("FOREIGN_03", "cvca", 1,
		       "The inner signature of a foreign request is verified (4.2.2)."),
	  damage_inner_foreign, INPUT_FOREIGN_CVCA },
	{ SERVICE_CASE(
		  "FOREIGN_04", "cvca", 2,
		  "The CA certificates include a foreign CVCA that has certified a DV (4.2.3)."),
	  find_foreign_cvca, INPUT_FOREIGN_CVCA },
	{ SERVICE_CASE("CALLBACK_04", "cvca dv", 2,
		       "SendCertificates brings the CA certificates, under the messageID (4.2.4)."),
	  get_authorities, INPUT_CALLBACK },
	{ SERVICE_CASE("CALLBACK_05", "cvca dv", 3,
		       "SendCertificates brings a requested certificate (4.2.4)."),
	  request_soundly, INPUT_CALLBACK },
	{ SERVICE_CASE("CALLBACK_06", "cvca dv", 1,
		       "SendCertificates brings the reason for a refusal (4.2.4)."),
	  damage_inner, INPUT_CALLBACK },
	{ .run = NULL },
};
