/* The keys that the chip trusts, and its current date. */
#ifndef CHIP_OS_TRUST_H
#define CHIP_OS_TRUST_H

#include "formats/cvc/chat.h"
#include "formats/cvc/trust_anchor.h"

struct chip;

/* A public key that the chip knows by name, with what its certificate said. */
struct known_key {
	struct key *key; /* NULL for an empty slot */
	struct scheme scheme;
	struct key_name name;
	enum cvc_role role;
	enum terminal_type type;
	uint64_t rights; /* effective ones */
	struct date expiry;
};

enum {
	NEWER_TRUST_POINT,
	OLDER_TRUST_POINT,
	TRUST_POINTS_PER_TYPE
};

/* Outlives a power cycle. */
struct trust_store {
	struct date today;
	struct known_key points[TERMINAL_TYPE_COUNT][TRUST_POINTS_PER_TYPE];
};

/* The first empty slot for the type, or NULL. */
struct known_key *trust_store_empty_slot(struct trust_store *trust, enum terminal_type type);

/* The newer one of the first type that has any. An empty slot if the chip has none. */
const struct known_key *trust_store_first_point(const struct trust_store *trust);

void trust_store_free(struct trust_store *trust);

/* A trust point or the imported key, or NULL. */
const struct known_key *chip_find_key(const struct chip *chip, struct view name);
void known_key_free(struct known_key *key);

/* Makes a new date and trust points durable before they take effect. */
bool chip_commit_trust(const struct chip *chip, const struct trust_store *trust);

#endif
