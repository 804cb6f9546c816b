#include "formats/cvc/cvc_request.h"

#include "base/tlv.h"
#include "formats/cvc/cvc_key.h"
#include "formats/lds/lds.h"

bool cvc_sign(const struct view fields[CVC_FIELD_COUNT], const struct key *signer,
	      struct scheme scheme, struct buffer *file, struct error *error)
{
	static const uint8_t first_profile[] = { 0 };
	struct cvc cvc = { .body_envelope.tag = TAG_CV_BODY };
	struct buffer signature = { 0 };

	for (size_t i = 0; i < CVC_FIELD_COUNT; i++)
		cvc.field[i] = i == CVC_PROFILE ? VIEW_OF(first_profile) : fields[i];
	buffer_truncate(file, 0);
	cvc_encode_body(&cvc, file);
	bool ok = signature_make(signer, scheme, buffer_view(file), &signature, error);
	tlv_put(file, TAG_CV_SIGNATURE, buffer_view(&signature));
	tlv_wrap(file, 0, TAG_CV_CERTIFICATE);
	buffer_free(&signature);
	return ok;
}

bool cvc_request_make(struct view holder, struct view authority, const struct key *key,
		      struct scheme scheme, struct buffer *file, struct error *error)
{
	struct buffer described = { 0 };

	cvc_key_describe(key, scheme, true, &described);
	const struct view fields[CVC_FIELD_COUNT] = {
		[CVC_AUTHORITY] = authority,
		[CVC_KEY] = buffer_view(&described),
		[CVC_HOLDER] = holder,
	};
	bool ok = cvc_sign(fields, key, scheme, file, error);
	buffer_free(&described);
	return ok;
}

/* The object 7F21, whether or not `file` has an outer signature around it. */
static struct view inner_request(struct view file)
{
	struct tlv inner;

	tlv_unwrap(file, TAG_CV_REQUEST, &file);
	return tlv_next(&file, &inner) && inner.tag == TAG_CV_CERTIFICATE ? inner.whole : NO_BYTES;
}

bool cvc_request_authenticate(struct buffer *file, const struct cvc_party *signer,
			      struct error *error)
{
	struct buffer content = { 0 };
	struct buffer signature = { 0 };

	buffer_put(&content, inner_request(buffer_view(file)));
	tlv_put(&content, TAG_AUTHORITY, cvc_party_name(signer));
	bool ok = signature_make(signer->key, signer->scheme, buffer_view(&content), &signature,
				 error);
	tlv_put(&content, TAG_CV_SIGNATURE, buffer_view(&signature));
	tlv_wrap(&content, 0, TAG_CV_REQUEST);
	buffer_set(file, buffer_view(&content));
	buffer_free(&signature);
	buffer_free(&content);
	return ok;
}

bool cvc_request_parse(struct view file, struct cvc *request, struct error *error)
{
	const struct view *field = request->field;
	struct view content;
	bool authenticated = tlv_unwrap(file, TAG_CV_REQUEST, &content);

	if (file.size > CVC_SIZE_LIMIT ||
	    (!authenticated && !tlv_unwrap(file, TAG_CV_CERTIFICATE, &content)))
		return error_set(error, "a request is one object 7F21 or 67 of at most %d KiB",
				 CVC_SIZE_LIMIT >> 10);
	if (!cvc_parse(file, request, error) || !cvc_check_envelopes(request, error))
		return false;
	if (authenticated && (!request->outer_authority.size || !request->outer_signature.size))
		return error_set(error, "the object 67 lacks its authority reference or signature");
	if (!view_equal(field[CVC_PROFILE], BYTES(0)))
		return error_set(error, "the profile identifier is not 0");
	if (field[CVC_CHAT].at || field[CVC_EFFECTIVE].at || field[CVC_EXPIRY].at)
		return error_set(error, "a request has no holder authorization and no dates");
	return cvc_name_is_sound(field[CVC_HOLDER]) ||
	       error_set(error, "\"%s\" is no holder reference",
			 label_text(field[CVC_HOLDER]).text);
}

bool cvc_request_verify_outer(struct view file, const struct cvc_party *signer)
{
	struct view content = NO_BYTES;
	struct view skipped;
	struct view signature;

	tlv_unwrap(file, TAG_CV_REQUEST, &content);
	struct view rest = content;
	return tlv_take(&rest, TAG_CV_CERTIFICATE, &skipped) &&
	       tlv_take(&rest, TAG_AUTHORITY, &skipped) &&
	       tlv_unwrap(rest, TAG_CV_SIGNATURE, &signature) &&
	       signature_verify(signer->key, signer->scheme,
				view_head(content, content.size - rest.size), signature);
}

struct key *cvc_key_generate_like(const struct key *model)
{
	return key_curve(model) ? key_generate_ec(key_curve(model))
				: key_generate_rsa(key_bits(model));
}

bool cvc_keys_share_domain(const struct key *a, const struct key *b)
{
	if (key_curve(a) && key_curve(b))
		return group_equal(key_curve(a), key_curve(b));
	return !key_curve(a) && !key_curve(b) && key_bits(a) == key_bits(b);
}
