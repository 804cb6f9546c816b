#include "service/server/application.h"

#include "formats/cvc/cvc_key.h"
#include "formats/cvc/cvc_request.h"
#include "service/server/registry.h"

enum return_code application_open(struct inquiry *inquiry, struct application *application)
{
	const struct cvc *cvc = &application->cvc;

	*application = (struct application){ .file = message_bytes(&inquiry->request, CERT_REQ) };
	if (!cvc_request_parse(application->file, &application->cvc, &inquiry->note))
		return FAILURE_SYNTAX;
	struct cvc_key parts = cvc_key_parse(cvc->field[CVC_KEY]);
	if (parts.part[PART_POINT].at && !cvc_key_has_curve(&parts))
		return inquiry_fail(inquiry, FAILURE_DOMAIN_PARAMETERS, "the request has none");
	application->key = cvc_key_load(&parts, NULL, &application->scheme, &inquiry->note);
	if (!application->key)
		return FAILURE_SYNTAX;
	if (!signature_verify(application->key, application->scheme, cvc->body, cvc->signature) &&
	    !inquiry_has_fault(inquiry, SKIPS_INNER_SIGNATURE))
		return FAILURE_INNER_SIGNATURE;
	if (!registry_allows(inquiry->server->store, inquiry->client.text, GRANT_KEY,
			     cvc->field[CVC_HOLDER]))
		return inquiry_fail(inquiry, FAILURE_REQUEST_NOT_ACCEPTED,
				    "the client is not registered for the key %s",
				    label_text(cvc->field[CVC_HOLDER]).text);
	return CODE_NONE;
}

enum return_code application_check_outer(struct inquiry *inquiry,
					 const struct application *application,
					 const struct cvc_party *signer)
{
	struct view holder = application->cvc.field[CVC_HOLDER];
	struct view name = cvc_party_name(signer);

	if (cvc_request_verify_outer(application->file, signer) ==
	    inquiry_has_fault(inquiry, INVERTS_OUTER_SIGNATURE))
		return FAILURE_OUTER_SIGNATURE;
	if (date_compare(signer->expiry, inquiry_date(inquiry)) < 0 &&
	    !inquiry_has_fault(inquiry, SKIPS_EXPIRY))
		return inquiry_fail(inquiry, FAILURE_EXPIRED, "%s expired on %s",
				    label_text(name).text, date_label(signer->expiry).text);
	/* A CVCA vouches for the DVs of its country, and anyone else for their own next key. */
	bool vouches = signer->chat.role == ROLE_CVCA
			       ? cvc_names_share_country(name, holder)
			       : view_equal(cvc_name_holder(name), cvc_name_holder(holder));
	if (vouches || inquiry_has_fault(inquiry, SKIPS_SIGNER_NAME))
		return CODE_NONE;
	return inquiry_fail(inquiry, FAILURE_REQUEST_NOT_ACCEPTED, "%s cannot vouch for %s",
			    label_text(name).text, label_text(holder).text);
}
