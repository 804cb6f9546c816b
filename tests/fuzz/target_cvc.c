/* CV certificates and requests: taken apart, shown, loaded as a key and as a trust point. */
#include "formats/cvc/cvc_key.h"
#include "formats/cvc/cvc_request.h"
#include "formats/cvc/trust_anchor.h"
#include "fuzz.h"
#include "report/certificate_text.h"

static void use_key(const struct cvc *cvc)
{
	struct cvc_key parts = cvc_key_parse(cvc->field[CVC_KEY]);
	struct error error = { "" };
	struct scheme scheme;
	struct key *key = cvc_key_load(&parts, NULL, &scheme, &error);

	if (fuzz_require_cause(key != NULL, &error))
		signature_verify(key, scheme, cvc->body, cvc->signature);
	key_free(key);
}

/* As a service takes what it is sent. */
static void use_in_service(struct view input)
{
	struct cvc_party party = { 0 };
	struct error error = { "" };
	struct cvc request;

	fuzz_require_cause(cvc_request_parse(input, &request, &error), &error);
	if (fuzz_require_cause(cvc_party_load(input, NULL, &party, &error), &error))
		fuzz_require_cause(cvc_party_issued(&party, &party, &error), &error);
	cvc_party_free(&party);
}

void fuzz_cvc(struct view input)
{
	struct error error = { "" };
	struct buffer encoded = { 0 };
	struct trust_anchor anchor;
	struct cvc cvc;

	fuzz_require_cause(certificate_print(fuzz_null_stream(), "input", input, &error), &error);
	if (!fuzz_require_cause(cvc_parse(input, &cvc, &error), &error))
		return;
	for (enum cvc_field field = 0; field < CVC_FIELD_COUNT; field++)
		fuzz_require_inside(cvc.field[field], cvc.body);
	fuzz_require_inside(cvc.body, input);
	fuzz_require_inside(cvc.signature, input);
	fuzz_require_cause(cvc_check_envelopes(&cvc, &error), &error);
	if (fuzz_require_cause(trust_anchor_from_certificate(&cvc, &anchor, &error), &error))
		fuzz_require_cause(trust_anchor_check(&anchor, &error), &error);
	use_key(&cvc);
	use_in_service(input);
	cvc_encode_body(&cvc, &encoded);
	cvc_encode_signature(&cvc, &encoded);
	buffer_free(&encoded);
}
