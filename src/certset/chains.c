#include "certset/chains.h"

#include <stdlib.h>

#include "base/memory.h"
#include "formats/cvc/cvc_key.h"

/* A point without its curve lies on a named one, since a statement can name no other. */
static struct key *load_key(const struct cvc *cvc, struct scheme *scheme)
{
	const struct cvc_key parts = cvc_key_parse(cvc->field[CVC_KEY]);
	struct error ignored;
	struct key *key = cvc_key_load(&parts, NULL, scheme, &ignored);

	if (key)
		return key;
	struct group *curve = cvc_key_guess_curve(&parts);
	key = cvc_key_load(&parts, curve, scheme, &ignored);
	group_free(curve);
	return key;
}

static const struct chain_key *add_subject(struct chains *chains, const struct cvc *cvc)
{
	struct chain_key *entry = chains->keys;
	struct scheme scheme;
	struct cvc_chat chat;
	struct key *key = load_key(cvc, &scheme);

	if (!key)
		return NULL;
	while (entry->key &&
	       !(key_same_public(entry->key, key) && scheme_equal(entry->algorithm.scheme, scheme)))
		entry++;
	if (entry->key)
		key_free(key);
	else
		chains->keys[chains->key_count++] =
			(struct chain_key){ key, algorithm_of(key, scheme), false };
	entry->is_cvca |= cvc_parse_chat(cvc->field[CVC_CHAT], &chat) && chat.role == ROLE_CVCA;
	return entry;
}

bool chains_key_has_name(const struct chains *chains, const struct chain_key *key, struct view name)
{
	for (size_t i = 0; i < chains->count; i++) {
		const struct chain_member *member = &chains->members[i];

		if (member->subject == key && view_equal(member->cvc->field[CVC_HOLDER], name))
			return true;
	}
	return false;
}

static const struct chain_key *find_signer(const struct chains *chains, const struct cvc *cvc)
{
	for (const struct chain_key *key = chains->keys; key->key; key++) {
		if (chains_key_has_name(chains, key, cvc->field[CVC_AUTHORITY]) &&
		    signature_verify(key->key, key->algorithm.scheme, cvc->body, cvc->signature))
			return key;
	}
	return NULL;
}

void chains_find(const struct parcel *parcel, struct chains *chains)
{
	*chains = (struct chains){ .keys = memory_alloc(parcel->count + 1, sizeof(*chains->keys)),
				   .members = memory_alloc(parcel->count + 1,
							   sizeof(*chains->members)),
				   .count = parcel->count };
	for (size_t i = 0; i < parcel->count; i++) {
		const struct parcel_certificate *certificate = &parcel->certificates[i];

		chains->members[i] =
			(struct chain_member){ certificate, &certificate->cvc,
					       add_subject(chains, &certificate->cvc), NULL };
	}
	for (size_t i = 0; i < parcel->count; i++)
		chains->members[i].signer = find_signer(chains, chains->members[i].cvc);
}

void chains_free(struct chains *chains)
{
	for (size_t i = 0; i < chains->key_count; i++)
		key_free(chains->keys[i].key);
	free(chains->keys);
	free(chains->members);
	*chains = (struct chains){ 0 };
}
