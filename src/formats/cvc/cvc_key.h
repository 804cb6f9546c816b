/* The content of the public key object 7F49 (TR-03110-3, D.3). */
#ifndef FORMATS_CVC_CVC_KEY_H
#define FORMATS_CVC_CVC_KEY_H

#include "crypto/signature.h"

enum {
	CVC_FIRST_PART_TAG = 0x81
};

/* Indices of the objects 81 to 87. RSA has only the first two. */
enum cvc_key_part {
	PART_MODULUS = 0,
	PART_EXPONENT = 1,
	PART_PRIME = 0,
	PART_POINT = 5,
	PART_COFACTOR = 6,
	PART_COUNT = 7,
};

struct cvc_key {
	struct view oid;
	struct view part[PART_COUNT];
	struct view stray; /* what follows the objects that are in their place */
};

struct cvc_key cvc_key_parse(struct view field);
void cvc_key_encode(const struct cvc_key *parts, struct buffer *field);

/* Appends the content that describes `key`. */
void cvc_key_describe(const struct key *key, struct scheme scheme, bool with_curve,
		      struct buffer *field);

/* The same for a point with any OID. A NULL curve leaves the domain parameters out. */
void cvc_key_describe_point(struct view oid, const struct group *curve, struct view point,
			    struct buffer *field);

bool cvc_key_has_curve(const struct cvc_key *parts);

/* The domain parameters in the content, or NULL if they are unusable. The caller frees them. */
struct group *cvc_key_own_curve(const struct cvc_key *parts);

/* The key, if the content is well-formed. A point without its curve lies on `inherited`. */
struct key *cvc_key_load(const struct cvc_key *parts, const struct group *inherited,
			 struct scheme *scheme, struct error *error);

/* The named curve that a point lies on, or NULL. The caller frees it. */
struct group *cvc_key_guess_curve(const struct cvc_key *parts);

/* The name of the first domain parameter that is there and is not that of `curve`, or NULL. */
const char *cvc_key_find_other_part(const struct cvc_key *parts, const struct group *curve);

#endif
