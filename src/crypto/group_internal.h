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

	/* Appends a * G + b * element, where a NULL factor drops its term. False for identity. */
	bool (*combine)(const struct group *group, const BIGNUM *a, const BIGNUM *b,
			struct view element, struct buffer *out);
	bool (*set_generator)(struct group *group, struct view element);
};

struct group *curve_from_name(const struct named_group *name);
struct group *field_from_name(const struct named_group *name);

#endif
