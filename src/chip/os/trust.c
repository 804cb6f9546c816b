#include "chip/os/trust.h"

#include "chip/os/check.h"
#include "chip/os/state.h"

void known_key_free(struct known_key *key)
{
	key_free(key->key);
	*key = (struct known_key){ 0 };
}

struct known_key *trust_store_empty_slot(struct trust_store *trust, enum terminal_type type)
{
	for (size_t i = 0; i < TRUST_POINTS_PER_TYPE; i++) {
		if (!trust->points[type][i].key)
			return &trust->points[type][i];
	}
	return NULL;
}

const struct known_key *trust_store_first_point(const struct trust_store *trust)
{
	size_t type = 0;

	while (type + 1 < TERMINAL_TYPE_COUNT && !trust->points[type][NEWER_TRUST_POINT].key)
		type++;
	return &trust->points[type][NEWER_TRUST_POINT];
}

void trust_store_free(struct trust_store *trust)
{
	for (size_t type = 0; type < TERMINAL_TYPE_COUNT; type++) {
		for (size_t i = 0; i < TRUST_POINTS_PER_TYPE; i++)
			known_key_free(&trust->points[type][i]);
	}
}

static bool has_name(const struct known_key *key, struct view name)
{
	return key->key && view_equal(key_name_view(&key->name), name);
}

const struct known_key *chip_find_key(const struct chip *chip, struct view name)
{
	uint64_t searched = chip_value(chip, VALUE_TRUST_POINTS_SEARCHED, TRUST_POINTS_PER_TYPE);

	for (size_t type = 0; type < TERMINAL_TYPE_COUNT; type++) {
		for (size_t i = 0; i < TRUST_POINTS_PER_TYPE && i < searched; i++) {
			if (has_name(&chip->trust.points[type][i], name))
				return &chip->trust.points[type][i];
		}
	}
	return has_name(&chip->session.imported, name) ? &chip->session.imported : NULL;
}
