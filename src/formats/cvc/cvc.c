#include "formats/cvc/cvc.h"

#include "base/tlv.h"
#include "formats/iso7816/apdu.h"
#include "formats/lds/lds.h"

enum {
	DATE_DIGITS = 6,
	CENTURY = 2000
};

static const struct {
	uint32_t tag;
	const char *name;
} fields[CVC_FIELD_COUNT] = {
	[CVC_PROFILE] = { 0x5F29, "profile identifier" },
	[CVC_AUTHORITY] = { TAG_AUTHORITY, "authority reference" },
	[CVC_KEY] = { TAG_CV_KEY, "public key" },
	[CVC_HOLDER] = { 0x5F20, "holder reference" },
	[CVC_CHAT] = { 0x7F4C, "holder authorization" },
	[CVC_EFFECTIVE] = { 0x5F25, "effective date" },
	[CVC_EXPIRY] = { 0x5F24, "expiry date" },
	[CVC_EXTENSIONS] = { 0x65, "extensions" },
};

const char *cvc_field_name(enum cvc_field field)
{
	return fields[field].name;
}

const char *cvc_role_name(enum cvc_role role)
{
	static const char *const names[] = { "terminal", "foreign DV", "domestic DV", "CVCA" };

	return names[role];
}

/* Steps over a tag and length without trusting the length. */
static bool take_header(struct view *from, struct tlv *object)
{
	enum tlv_status status = tlv_peek(*from, object);

	*from = view_after(*from, object->header.size);
	return status == TLV_OK || status == TLV_CUT_SHORT;
}

static bool may_be_signature(uint32_t tag)
{
	for (size_t i = 0; i < CVC_FIELD_COUNT; i++) {
		if (fields[i].tag == tag)
			return false;
	}
	return tag >> 8 == TAG_CV_SIGNATURE >> 8;
}

bool cvc_parse_content(struct view content, struct cvc *cvc, struct error *error)
{
	struct view rest = content;
	struct tlv header;

	*cvc = (struct cvc){ .content = content };
	if (!take_header(&rest, &header) || header.tag >> 8 != TAG_CV_BODY >> 8)
		return error_set(error, "not a CV certificate or request: it has no body 7F4E");
	for (size_t i = 0; i < CVC_FIELD_COUNT; i++)
		tlv_take(&rest, fields[i].tag, &cvc->field[i]);
	cvc->body = view_head(content, content.size - rest.size);
	cvc->body_envelope = (struct cvc_envelope){
		header.tag, (long)header.length - (long)(cvc->body.size - header.header.size)
	};
	if (!take_header(&rest, &header) || !may_be_signature(header.tag))
		return error_set(
			error,
			"%zu bytes into the body there is neither the next field nor the signature",
			cvc->body.size);
	cvc->signature = rest;
	cvc->signature_envelope =
		(struct cvc_envelope){ header.tag, (long)header.length - (long)rest.size };
	return true;
}

static bool parse_one(struct view file, struct cvc *cvc, struct error *error)
{
	struct view content = file;
	struct view outer = NO_BYTES;
	struct tlv header;

	if (tlv_unwrap(file, TAG_CV_REQUEST, &outer))
		tlv_take(&outer, TAG_CV_CERTIFICATE, &content);
	else if (take_header(&file, &header) && header.tag == TAG_CV_CERTIFICATE)
		content = file;
	if (!cvc_parse_content(content, cvc, error))
		return false;
	tlv_take(&outer, TAG_AUTHORITY, &cvc->outer_authority);
	tlv_take(&outer, TAG_CV_SIGNATURE, &cvc->outer_signature);
	return outer.size == 0 ||
	       error_set(error, "the request has stray bytes after its signature");
}

static bool starts_certificate(struct view bytes)
{
	struct tlv object;

	return take_header(&bytes, &object) &&
	       (object.tag == TAG_CV_CERTIFICATE || object.tag == TAG_CV_REQUEST ||
		object.tag == TAG_CV_BODY);
}

struct view cvc_take_from_chain(struct view *chain)
{
	struct view rest = *chain;
	struct error unused;
	struct tlv object;
	struct cvc cvc;
	bool is_whole = starts_certificate(rest) && tlv_next(&rest, &object) &&
			(object.tag != TAG_CV_BODY || tlv_next(&rest, &object));
	struct view first = view_head(*chain, chain->size - rest.size);

	if (!is_whole || !parse_one(first, &cvc, &unused) || !cvc_check_envelopes(&cvc, &unused))
		first = *chain;
	*chain = view_after(*chain, first.size);
	return first;
}

bool cvc_parse(struct view file, struct cvc *cvc, struct error *error)
{
	struct view rest = file;

	cvc_take_from_chain(&rest);
	if (!starts_certificate(rest))
		return parse_one(file, cvc, error);
	*cvc = (struct cvc){ 0 };
	return error_set(error,
			 "more CV certificates follow the first; give each in a file of its own");
}

static bool check_envelope(const char *name, struct cvc_envelope envelope, uint32_t tag,
			   struct error *error)
{
	if (envelope.tag != tag)
		return error_set(error, "the %s has the tag %X, not %X", name, envelope.tag, tag);
	if (envelope.length_error != 0)
		return error_set(error, "the length of the %s is off by %+ld", name,
				 envelope.length_error);
	return true;
}

bool cvc_check_envelopes(const struct cvc *cvc, struct error *error)
{
	return check_envelope("body", cvc->body_envelope, TAG_CV_BODY, error) &&
	       check_envelope("signature", cvc->signature_envelope, TAG_CV_SIGNATURE, error);
}

bool cvc_check_own_signature(const struct cvc *cvc, const struct key *own, struct scheme scheme,
			     struct error *error)
{
	return !view_equal(cvc->field[CVC_AUTHORITY], cvc->field[CVC_HOLDER]) ||
	       signature_verify(own, scheme, cvc->body, cvc->signature) ||
	       error_set(error,
			 "its own signature does not verify, so its dates cannot be trusted");
}

static void put_enveloped(struct cvc_envelope envelope, struct view value, struct buffer *out)
{
	tlv_put_header(out, envelope.tag, (size_t)((long)value.size + envelope.length_error));
	buffer_put(out, value);
}

void cvc_encode_body(const struct cvc *cvc, struct buffer *out)
{
	struct buffer value = { 0 };

	for (size_t i = 0; i < CVC_FIELD_COUNT; i++) {
		if (cvc->field[i].at)
			tlv_put(&value, fields[i].tag, cvc->field[i]);
	}
	put_enveloped(cvc->body_envelope, buffer_view(&value), out);
	buffer_free(&value);
}

void cvc_encode_signature(const struct cvc *cvc, struct buffer *out)
{
	put_enveloped(cvc->signature_envelope, cvc->signature, out);
}

bool cvc_parse_chat(struct view field, struct cvc_chat *chat)
{
	if (!tlv_take(&field, TAG_OID, &chat->oid) ||
	    !tlv_unwrap(field, TAG_DISCRETIONARY, &chat->authorization) ||
	    chat->authorization.size == 0)
		return false;
	chat->role = chat->authorization.at[0] >> 6;
	chat->rights = chat->authorization.at[chat->authorization.size - 1] & 0x3F;
	return true;
}

bool cvc_parse_date(struct view field, struct date *date)
{
	const uint8_t *digits = field.at;

	if (field.size != DATE_DIGITS)
		return false;
	for (size_t i = 0; i < DATE_DIGITS; i++) {
		if (digits[i] > 9)
			return false;
	}
	*date = (struct date){ CENTURY + 10 * digits[0] + digits[1], 10 * digits[2] + digits[3],
			       10 * digits[4] + digits[5] };
	return true;
}

void cvc_put_date(struct date date, struct buffer *field)
{
	const int pairs[] = { date.year - CENTURY, date.month, date.day };

	for (size_t i = 0; i < DATE_DIGITS / 2; i++)
		buffer_put(field, BYTES((uint8_t)(pairs[i] / 10), (uint8_t)(pairs[i] % 10)));
}
