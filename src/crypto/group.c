#include "crypto/group.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/system/lazy.h"
#include "crypto/group_internal.h"
#include "crypto/openssl.h"

static void *make_named(const void *input)
{
	const struct named_group *name = input;

	return name->family == FAMILY_MODP ? field_from_name(name) : curve_from_name(name);
}

/* Groups never change, so each one of the table exists once, and is neither copied nor freed. */
struct group *group_from_name(const struct named_group *name)
{
	static struct lazy groups[NAMED_GROUP_COUNT];
	size_t index = named_group_index(name);

	if (index < NAMED_GROUP_COUNT)
		return lazy_get(&groups[index], make_named, name);
	struct group *other = make_named(name);
	other->name = NULL;
	return other;
}

static BIGNUM *copy_number(const BIGNUM *number)
{
	return number ? memory_require(BN_dup(number)) : NULL;
}

static struct group *copy_unnamed(const struct group *group)
{
	struct group *copy = memory_alloc(1, sizeof(*copy));

	*copy = (struct group){
		.ops = group->ops,
		.prime = copy_number(group->prime),
		.secret_bound = copy_number(group->secret_bound),
		.curve = group->curve ? memory_require(EC_GROUP_dup(group->curve)) : NULL,
		.generator = copy_number(group->generator),
		.order = copy_number(group->order),
	};
	return copy;
}

struct group *group_copy(const struct group *group)
{
	return group->name ? group_from_name(group->name) : copy_unnamed(group);
}

void group_free(struct group *group)
{
	if (!group || group->name)
		return;
	BN_free(group->prime);
	BN_free(group->secret_bound);
	EC_GROUP_free(group->curve);
	BN_clear_free(group->generator);
	BN_free(group->order);
	free(group);
}

bool group_is_curve(const struct group *group)
{
	return group->curve != NULL;
}

unsigned group_bits(const struct group *group)
{
	return (unsigned)BN_num_bits(group->prime);
}

const struct named_group *group_name(const struct group *group)
{
	return group->name;
}

void group_put_part(const struct group *group, enum domain_part part, struct buffer *out)
{
	group->ops->put_part(group, part, out);
}

bool group_equal(const struct group *a, const struct group *b)
{
	struct buffer ours = { 0 };
	struct buffer theirs = { 0 };

	if (a == b)
		return true;
	for (enum domain_part part = 0; part < DOMAIN_PART_COUNT; part++) {
		group_put_part(a, part, &ours);
		group_put_part(b, part, &theirs);
	}
	bool equal = view_equal(buffer_view(&ours), buffer_view(&theirs));
	buffer_free(&theirs);
	buffer_free(&ours);
	return equal;
}

bool group_contains(const struct group *group, struct view element)
{
	return group->ops->contains(group, element);
}

static BIGNUM *secret_from(struct view bytes)
{
	BIGNUM *secret = bignum_from(bytes);

	BN_set_flags(secret, BN_FLG_CONSTTIME);
	return secret;
}

/* Rejection sampling takes the bytes as they are, so a recorded or published secret replays. */
static BIGNUM *draw_secret(const BIGNUM *bound, const struct entropy *entropy, struct buffer *bytes)
{
	size_t size = (size_t)BN_num_bytes(bound);
	size_t spare_bits = 8 * size - (size_t)BN_num_bits(bound);

	for (;;) {
		buffer_truncate(bytes, 0);
		entropy_put(entropy, size, bytes);
		bytes->at[0] &= (uint8_t)(0xFF >> spare_bits);
		BIGNUM *secret = secret_from(buffer_view(bytes));
		if (!BN_is_zero(secret) && BN_cmp(secret, bound) < 0)
			return secret;
		BN_clear_free(secret);
	}
}

bool group_generate(const struct group *group, const struct entropy *entropy, struct key_pair *pair)
{
	BIGNUM *secret = draw_secret(group->secret_bound, entropy, &pair->secret);

	buffer_truncate(&pair->element, 0);
	bool ok = group->ops->combine(group, secret, NULL, NO_BYTES, &pair->element);
	BN_clear_free(secret);
	return ok;
}

bool group_complete(const struct group *group, struct view secret, struct key_pair *pair)
{
	BIGNUM *number = secret_from(secret);

	buffer_set(&pair->secret, secret);
	buffer_truncate(&pair->element, 0);
	bool ok = group->ops->combine(group, number, NULL, NO_BYTES, &pair->element);
	BN_clear_free(number);
	return ok;
}

void key_pair_free(struct key_pair *pair)
{
	buffer_free(&pair->secret);
	buffer_free(&pair->element);
}

static void put_at_field_width(const struct group *group, struct view element, struct buffer *out)
{
	size_t width = (size_t)BN_num_bytes(group->prime);
	struct view number = group_is_curve(group) ? view_slice(element, 1, width) : element;

	buffer_extend(out, width - number.size);
	buffer_put(out, number);
}

bool group_agree(const struct group *group, struct view secret, struct view peer,
		 struct buffer *shared)
{
	BIGNUM *factor = secret_from(secret);
	struct buffer product = { 0 };
	bool ok = group->ops->combine(group, NULL, factor, peer, &product);

	if (ok)
		put_at_field_width(group, buffer_view(&product), shared);
	buffer_free(&product);
	BN_clear_free(factor);
	return ok;
}

static struct group *with_generator(const struct group *group, const struct buffer *generator)
{
	struct group *mapped = copy_unnamed(group);

	if (group->ops->set_generator(mapped, buffer_view(generator)))
		return mapped;
	group_free(mapped);
	return NULL;
}

struct group *group_map(const struct group *group, struct view nonce, struct view secret,
			struct view peer)
{
	BIGNUM *a = secret_from(nonce);
	BIGNUM *b = secret_from(secret);
	struct buffer generator = { 0 };
	bool ok = group->ops->combine(group, a, b, peer, &generator);
	struct group *mapped = ok ? with_generator(group, &generator) : NULL;

	buffer_free(&generator);
	BN_clear_free(b);
	BN_clear_free(a);
	return mapped;
}

bool group_can_encode(const struct group *group)
{
	return group_is_curve(group) ? BN_mod_word(group->prime, 4) == 3 : group->order != NULL;
}

struct group *group_encode(const struct group *group, struct view number)
{
	BN_CTX *context = memory_require(BN_CTX_new());
	BIGNUM *value = secret_from(number);
	struct buffer generator = { 0 };

	openssl_require(BN_nnmod(value, value, group->prime, context));
	bool ok = group_can_encode(group) && !BN_is_zero(value) &&
		  group->ops->encode(group, value, &generator);
	struct group *mapped = ok ? with_generator(group, &generator) : NULL;
	buffer_free(&generator);
	BN_clear_free(value);
	BN_CTX_free(context);
	return mapped;
}

bool group_divide_secrets(const struct group *group, struct view dividend, struct view divisor,
			  struct buffer *quotient)
{
	const BIGNUM *order = group->secret_bound;
	BN_CTX *context = memory_require(BN_CTX_new());
	BIGNUM *a = secret_from(dividend);
	BIGNUM *b = secret_from(divisor);
	BIGNUM *inverse = BN_mod_inverse(NULL, b, order, context);
	bool ok = inverse && BN_mod_mul(a, a, inverse, order, context);

	if (ok)
		bignum_put(quotient, a, (size_t)BN_num_bytes(order));
	BN_clear_free(inverse);
	BN_clear_free(b);
	BN_clear_free(a);
	BN_CTX_free(context);
	return ok;
}

bool group_has_shape(const struct group *group, struct view element, enum key_shape shape)
{
	size_t width = (size_t)BN_num_bytes(group->prime);
	size_t offset = 1 + (shape == SHAPE_SHORT_Y || shape == SHAPE_HIGH_Y ? width : 0);
	struct view number = view_strip_zeros(
		group_is_curve(group) ? view_slice(element, offset, width) : element);

	if (shape == SHAPE_SHORT_X || shape == SHAPE_SHORT_Y)
		return number.size < width;
	return shape == SHAPE_ANY ||
	       (number.size == width && number.at[0] >> (group_bits(group) - 1) % 8 != 0);
}

bool group_generate_shaped(const struct group *group, const struct entropy *entropy,
			   enum key_shape shape, struct key_pair *pair)
{
	const unsigned most_tries = 20000; /* a zero byte comes once in 256, at worst */
	bool ok = group_generate(group, entropy, pair);
	unsigned tries = 0;

	for (; ok && !group_has_shape(group, buffer_view(&pair->element), shape); tries++)
		ok = tries < most_tries && group->ops->advance(group, &pair->element);
	BIGNUM *secret = secret_from(buffer_view(&pair->secret));
	openssl_require(BN_add_word(secret, tries));
	buffer_truncate(&pair->secret, 0);
	bignum_put(&pair->secret, secret, 0);
	BN_clear_free(secret);
	return ok;
}

void group_compress(const struct group *group, struct view element, struct buffer *out)
{
	if (group_is_curve(group))
		put_at_field_width(group, element, out);
	else
		hash_put(out, HASH_SHA1, view_strip_zeros(element));
}
