#include "formats/eac/esign.h"

#include "base/tlv.h"
#include "formats/cvc/cvc.h"
#include "formats/cvc/cvc_key.h"

enum {
	TAG_MODULUS = 0x81,
	TAG_EXPONENT = 0x82,
	TAG_POINT = 0x86
};

const char *secret_name(enum secret secret)
{
	static const char *const names[SECRET_COUNT] = { "CAN", "eID-PIN", "PUK", "eSign-PIN",
							 "second eSign-PIN" };

	return names[secret];
}

void esign_put_input(const struct esign_profile *profile, struct view digest, struct buffer *out)
{
	size_t start = out->size;

	if (!profile->takes_digest_info) {
		buffer_put(out, digest);
		return;
	}
	tlv_put(out, TAG_OID, hash_oid(profile->algorithm.scheme.hash));
	tlv_put(out, TAG_NULL, NO_BYTES);
	tlv_wrap(out, start, TAG_SEQUENCE);
	tlv_put(out, TAG_OCTET_STRING, digest);
	tlv_wrap(out, start, TAG_SEQUENCE);
}

/* Takes over `curve`. */
static struct key *key_on(struct group *curve, struct view point)
{
	struct key *key = curve ? key_from_point(curve, point) : NULL;

	group_free(curve);
	return key;
}

struct key *esign_read_public_key(struct view answer, const struct named_group *curve)
{
	struct cvc_key parts = { 0 };
	struct view *part = parts.part;
	struct view objects;

	if (!tlv_unwrap(answer, TAG_CV_KEY, &objects) || !tlv_is_list(objects))
		return NULL;
	if (tlv_find(objects, TAG_POINT, &part[PART_POINT])) {
		struct key *key = curve ? key_on(group_from_name(curve), part[PART_POINT]) : NULL;

		return key ? key : key_on(cvc_key_guess_curve(&parts), part[PART_POINT]);
	}
	if (tlv_find(objects, TAG_MODULUS, &part[PART_MODULUS]) &&
	    tlv_find(objects, TAG_EXPONENT, &part[PART_EXPONENT]))
		return key_from_modulus(part[PART_MODULUS], part[PART_EXPONENT]);
	return NULL;
}
