/*
 * Domain parameters and key agreement, the same for curves and for prime fields. Elements are
 * encoded as on the wire: an uncompressed point, or an unsigned integer without leading zeros.
 * Every element that comes in is validated.
 */
#ifndef CRYPTO_GROUP_H
#define CRYPTO_GROUP_H

#include "crypto/entropy.h"
#include "crypto/named_group.h"

struct group;

/* In the order of the objects 81 to 85 and 87 of a CV public key. A prime field has no a or b. */
enum domain_part {
	DOMAIN_PRIME,
	DOMAIN_A,
	DOMAIN_B,
	DOMAIN_GENERATOR,
	DOMAIN_ORDER,
	DOMAIN_COFACTOR,
	DOMAIN_PART_COUNT,
};

struct group *group_from_name(const struct named_group *name) __attribute__((returns_nonnull));

/* NULL if this OpenSSL was built without that curve, at which group_from_name() gives up. */
struct group *group_from_curve_name(const struct named_group *name);

/* NULL if the parameters are unusable. The cofactor may be empty; the limit is 661 bits. */
struct group *group_from_curve(const struct view parts[DOMAIN_PART_COUNT]);

/*
 * NULL if the parameters are unusable; the limit is 4096 bits. PKCS #3 gives no order, so that
 * may be empty, and `secret_bits` is then its private value length, or 0.
 */
struct group *group_from_field(struct view prime, struct view generator, struct view order,
			       unsigned secret_bits);

struct group *group_copy(const struct group *group) __attribute__((returns_nonnull));
void group_free(struct group *group);

bool group_is_curve(const struct group *group);
unsigned group_bits(const struct group *group);

/* NULL if the parameters are none of the named ones, however they were given. */
const struct named_group *group_name(const struct group *group);
bool group_equal(const struct group *a, const struct group *b);

/* Appends one parameter, or nothing if the group has none such. */
void group_put_part(const struct group *group, enum domain_part part, struct buffer *out);

bool group_contains(const struct group *group, struct view element);

struct key_pair {
	struct buffer secret;
	struct buffer element;
};

/* Replaces `pair`. False only if the parameters are degenerate. */
bool group_generate(const struct group *group, const struct entropy *entropy,
		    struct key_pair *pair);

/* The same for a given secret, which must not lie in `pair`. */
bool group_complete(const struct group *group, struct view secret, struct key_pair *pair);
void key_pair_free(struct key_pair *pair);

/* Appends the shared secret at the full width of the field. False if `peer` is invalid. */
bool group_agree(const struct group *group, struct view secret, struct view peer,
		 struct buffer *shared);

/* The generic mapping of PACE: the group whose generator is nonce * G + secret * peer, or NULL. */
struct group *group_map(const struct group *group, struct view nonce, struct view secret,
			struct view peer);

/* The integrated mapping: the group whose generator encodes `number` modulo the prime, or NULL. */
struct group *group_encode(const struct group *group, struct view number);
bool group_can_encode(const struct group *group);

/* Appends dividend / divisor modulo the order, at the order's width. False for a zero divisor. */
bool group_divide_secrets(const struct group *group, struct view dividend, struct view divisor,
			  struct buffer *quotient);

/* The element is a point, or for the first two, an integer that stands for x. */
enum key_shape {
	SHAPE_ANY,
	SHAPE_SHORT_X, /* the first byte, at the width of the field, is zero */
	SHAPE_HIGH_X,  /* as many bits as the prime */
	SHAPE_SHORT_Y,
	SHAPE_HIGH_Y,
};

/* Counts up from one random secret until its element has the shape. False if none is found. */
bool group_generate_shaped(const struct group *group, const struct entropy *entropy,
			   enum key_shape shape, struct key_pair *pair);
bool group_has_shape(const struct group *group, struct view element, enum key_shape shape);

/* Appends Comp(element): the x coordinate of a point, or the SHA-1 hash of an integer. */
void group_compress(const struct group *group, struct view element, struct buffer *out);

#endif
