#include "formats/eac/restricted_id.h"

#include "base/tlv.h"
#include "formats/cvc/cvc.h"
#include "formats/cvc/cvc_key.h"
#include "formats/eac/oid.h"

#define OID_RI BSI_DE, 2, 2, 5

enum {
	RI_DH = 1,
	RI_ECDH = 2,
	RI_SHA256 = 3,
	FIELD_KEY_PARTS = 4
};

void restricted_id_put_key(const struct group *curve, struct view point, struct buffer *out)
{
	static const uint8_t oid[] = { OID_RI, RI_ECDH, RI_SHA256 };
	size_t start = out->size;

	cvc_key_describe_point(VIEW_OF(oid), curve, point, out);
	tlv_wrap(out, start, TAG_CV_KEY);
}

static bool parse_key(struct view object, uint8_t agreement, struct cvc_key *parts)
{
	uint8_t arcs[2];

	if (!tlv_unwrap(object, TAG_CV_KEY, &object))
		return false;
	*parts = cvc_key_parse(object);
	return oid_arcs_below(parts->oid, BYTES(OID_RI), arcs, 2) && arcs[0] == agreement &&
	       parts->stray.size == 0;
}

struct group *restricted_id_read_key(struct view object)
{
	struct cvc_key parts;

	if (!parse_key(object, RI_ECDH, &parts))
		return NULL;
	struct group *curve =
		cvc_key_has_curve(&parts) ? cvc_key_own_curve(&parts) : cvc_key_guess_curve(&parts);
	if (curve && group_contains(curve, parts.part[PART_POINT]))
		return curve;
	group_free(curve);
	return NULL;
}

bool restricted_id_is_field_key(struct view object)
{
	struct cvc_key parts;

	return parse_key(object, RI_DH, &parts) && parts.part[FIELD_KEY_PARTS - 1].size > 0;
}

bool restricted_id_multiply(const struct group *curve, struct view secret, struct view point,
			    struct buffer *out)
{
	/* With a nonce of zero, the mapped generator is the whole product and not only its x. */
	struct group *mapped = group_map(curve, BYTES(0), secret, point);
	bool valid = mapped != NULL;

	if (valid)
		group_put_part(mapped, DOMAIN_GENERATOR, out);
	group_free(mapped);
	return valid;
}

bool restricted_id_put(const struct group *curve, struct view secret, struct view point,
		       struct buffer *out)
{
	struct buffer shared = { 0 };
	bool valid = group_agree(curve, secret, point, &shared);

	if (valid)
		hash_put(out, HASH_SHA256, buffer_view(&shared));
	buffer_free(&shared);
	return valid;
}
