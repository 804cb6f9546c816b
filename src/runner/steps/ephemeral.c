#include "runner/steps/ephemeral.h"

static const char *const names[EPHEMERAL_COUNT] = {
	"valid",       "short-x", "high-x",    "short-y",     "high-y",
	"other-curve", "zero",    "off-curve", "above-prime",
};

enum ephemeral ephemeral_read(const xmlNode *element)
{
	return (enum ephemeral)xml_choice(element, "ephemeral", names, EPHEMERAL_COUNT);
}

const char *ephemeral_name(enum ephemeral ephemeral)
{
	return names[ephemeral];
}

bool ephemeral_is_valid(enum ephemeral ephemeral)
{
	return ephemeral <= EPHEMERAL_HIGH_Y;
}

bool ephemeral_exists(enum ephemeral ephemeral, bool elliptic)
{
	if (ephemeral <= EPHEMERAL_HIGH_X || ephemeral == EPHEMERAL_ZERO)
		return true;
	return elliptic != (ephemeral == EPHEMERAL_ABOVE_PRIME);
}

enum key_shape ephemeral_shape(enum ephemeral ephemeral)
{
	static const enum key_shape shapes[EPHEMERAL_COUNT] = {
		[EPHEMERAL_SHORT_X] = SHAPE_SHORT_X,
		[EPHEMERAL_HIGH_X] = SHAPE_HIGH_X,
		[EPHEMERAL_SHORT_Y] = SHAPE_SHORT_Y,
		[EPHEMERAL_HIGH_Y] = SHAPE_HIGH_Y,
	};

	return shapes[ephemeral];
}

/* The next smaller curve, as in the example that TR-03105 prints, or else a larger one. */
static void put_key_of_other_curve(const struct group *curve, const struct entropy *entropy,
				   struct buffer *key)
{
	const struct named_group *own = group_name(curve);
	const struct named_group *name = named_group_below(own ? own->family : FAMILY_BRAINPOOL,
							   (group_bits(curve) + 7) / 8 * 8 - 7);
	struct group *other = group_from_name(name ? name : named_group_by_name("brainpoolP224r1"));
	struct key_pair pair = { 0 };

	group_generate(other, entropy, &pair);
	buffer_set(key, buffer_view(&pair.element));
	key_pair_free(&pair);
	group_free(other);
}

static void add_one(struct buffer *number)
{
	size_t index = number->size;

	while (index > 0 && ++number->at[index - 1] == 0)
		index--;
	if (index == 0)
		buffer_insert(number, 0, BYTES(1));
}

void ephemeral_spoil(enum ephemeral ephemeral, const struct group *group,
		     const struct entropy *entropy, struct buffer *key)
{
	size_t size = key->size;

	if (ephemeral == EPHEMERAL_OTHER_CURVE) {
		put_key_of_other_curve(group, entropy, key);
	} else if (ephemeral == EPHEMERAL_ZERO) {
		buffer_truncate(key, group_is_curve(group) ? 1 : 0);
		buffer_extend(key, size - key->size);
	} else if (ephemeral == EPHEMERAL_OFF_CURVE) {
		key->at[size - 1] ^= 1; /* only y and p - y go with this x */
	} else if (ephemeral == EPHEMERAL_ABOVE_PRIME) {
		buffer_truncate(key, 0);
		group_put_part(group, DOMAIN_PRIME, key);
		add_one(key);
	}
}
