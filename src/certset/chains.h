/* Which public key each certificate of a parcel holds, and which one has signed it. */
#ifndef CERTSET_CHAINS_H
#define CERTSET_CHAINS_H

#include "certset/parcel.h"

struct chain_key {
	struct key *key;
	struct algorithm algorithm;
	bool is_cvca;
};

struct chain_member {
	const struct parcel_certificate *certificate;
	const struct cvc *cvc;
	const struct chain_key *subject; /* NULL if its key is malformed */
	const struct chain_key *signer;  /* NULL if no key of the parcel verifies it */
};

struct chains {
	struct chain_key *keys;
	size_t key_count;
	struct chain_member *members; /* by certificate of the parcel */
	size_t count;
};

void chains_find(const struct parcel *parcel, struct chains *chains);
void chains_free(struct chains *chains);

/* True if some certificate holds the key under this name. */
bool chains_key_has_name(const struct chains *chains, const struct chain_key *key,
			 struct view name);

#endif
