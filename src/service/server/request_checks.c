#include "service/server/request_checks.h"

#include "formats/cvc/cvc_key.h"
#include "formats/cvc/cvc_request.h"
#include "service/test_pki/registry.h"

enum return_code request_check_inner(struct server_call *call, struct parsed_request *parsed)
{
	const struct cvc *cvc = &parsed->cvc;

	*parsed = (struct parsed_request){ .file = message_bytes(&call->request, CERT_REQ) };
	if (!cvc_request_parse(parsed->file, &parsed->cvc, &call->note))
		return FAILURE_SYNTAX;
	struct cvc_key parts = cvc_key_parse(cvc->field[CVC_KEY]);
	if (parts.part[PART_POINT].at && !cvc_key_has_curve(&parts))
		return call_fail(call, FAILURE_DOMAIN_PARAMETERS, "the request has none");
	parsed->key = cvc_key_load(&parts, NULL, &parsed->scheme, &call->note);
	if (!parsed->key)
		return FAILURE_SYNTAX;
	if (!signature_verify(parsed->key, parsed->scheme, cvc->body, cvc->signature) &&
	    !call_has_fault(call, SKIPS_INNER_SIGNATURE))
		return FAILURE_INNER_SIGNATURE;
	if (!registry_allows(call->server->store, call->client.text, GRANT_KEY,
			     cvc->field[CVC_HOLDER]))
		return call_fail(call, FAILURE_REQUEST_NOT_ACCEPTED,
				 "the client is not registered for the key %s",
				 label_text(cvc->field[CVC_HOLDER]).text);
	return CODE_NONE;
}

enum return_code request_check_outer(struct server_call *call, const struct parsed_request *parsed,
				     const struct cvc_party *signer)
{
	struct view holder = parsed->cvc.field[CVC_HOLDER];
	struct view name = cvc_party_name(signer);

	if (cvc_request_verify_outer(parsed->file, signer) ==
	    call_has_fault(call, INVERTS_OUTER_SIGNATURE))
		return FAILURE_OUTER_SIGNATURE;
	if (date_compare(signer->expiry, call_date(call)) < 0 &&
	    !call_has_fault(call, SKIPS_EXPIRY))
		return call_fail(call, FAILURE_EXPIRED, "%s expired on %s", label_text(name).text,
				 date_label(signer->expiry).text);
	/* A CVCA signs for the DVs of its country, and anyone else for their own next key. */
	bool may_sign = signer->chat.role == ROLE_CVCA
				? cvc_names_share_country(name, holder)
				: view_equal(cvc_name_holder(name), cvc_name_holder(holder));
	if (may_sign || call_has_fault(call, SKIPS_SIGNER_NAME))
		return CODE_NONE;
	return call_fail(call, FAILURE_REQUEST_NOT_ACCEPTED, "%s cannot vouch for %s",
			 label_text(name).text, label_text(holder).text);
}
