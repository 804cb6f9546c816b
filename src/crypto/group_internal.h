/* What group.c asks of the two kinds of group. */
#ifndef CRYPTO_GROUP_INTERNAL_H
#define CRYPTO_GROUP_INTERNAL_H

#include <openssl/ec.h>

#include "crypto/group.h"

struct group {
	const struct group_ops *ops;
	const struct named_group *name;
	BIGNUM *prime;
	BIGNUM *secret_bound; /* secrets lie below this: the order, if that is known */
	EC_GROUP *curve;      /* curves only */
	BIGNUM *generator;    /* prime fields only */
	BIGNUM *order;        /* prime fields only, and optional */
};

struct group_ops {
	void (*put_part)(const struct group *group, enum domain_part part, struct buffer *out);
	bool (*contains)(const struct group *group, struct view element);

	/*
	 * Appends a * G + b * element, where a NULL factor drops its term. False if that is the
	 * identity, or if the group does not contain `element`.
	 */
	bool (*combine)(const struct group *group, const BIGNUM *a, const BIGNUM *b,
			struct view element, struct buffer *out);
	bool (*set_generator)(struct group *group, struct view element);

	/* Replaces `element` by element + G, at a fraction of the cost of a multiplication. */
	bool (*advance)(const struct group *group, struct buffer *element);

	/* Appends the element that the integrated mapping makes of 0 < number < prime. */
	bool (*encode)(const struct group *group, const BIGNUM *number, struct buffer *out);
};

/* Doc 9303-11 appendix B, for a prime that is 3 modulo 4. The cofactor is left to the caller. */
bool curve_encode_point(const EC_GROUP *curve, const BIGNUM *number, EC_POINT *point);

/* NULL unless this OpenSSL has a prime curve of that name. */
struct group *curve_from_nid(int nid);

/* False if the point, in any of its forms, is none of the curve's. */
bool curve_put_uncompressed(const struct group *group, struct view point, struct buffer *out);

/* For group_from_name() alone. */
struct group *curve_from_name(const struct named_group *name);
struct group *field_from_name(const struct named_group *name);

#endif
