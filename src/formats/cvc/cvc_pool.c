#include "formats/cvc/cvc_pool.h"

#include <stdlib.h>

#include "base/memory.h"

static bool add(struct cvc_pool *pool, struct view file, const struct cvc_party *issuer,
		struct error *error)
{
	if (pool->count == CVC_POOL_LIMIT)
		return error_set(error, "there are more than %d certificates", CVC_POOL_LIMIT);
	struct cvc_party *party = memory_alloc(1, sizeof(*party));
	if (cvc_party_load(file, issuer, party, error) &&
	    (!issuer || cvc_party_issued(issuer, party, error))) {
		pool->parties[pool->count++] = party;
		return true;
	}
	cvc_party_free(party);
	free(party);
	return false;
}

bool cvc_pool_trust(struct cvc_pool *pool, struct view file, struct error *error)
{
	return add(pool, file, NULL, error);
}

struct candidates {
	const struct buffer *files;
	struct cvc parsed[CVC_POOL_LIMIT];
	bool added[CVC_POOL_LIMIT];
	size_t count;
};

static bool is_root(const struct candidates *candidates, size_t index)
{
	const struct view *field = candidates->parsed[index].field;
	struct cvc_chat chat;

	if (!cvc_parse_chat(field[CVC_CHAT], &chat) || chat.role != ROLE_CVCA)
		return false;
	for (size_t i = 0;
	     i < candidates->count && !view_equal(field[CVC_AUTHORITY], field[CVC_HOLDER]); i++) {
		if (view_equal(field[CVC_AUTHORITY], candidates->parsed[i].field[CVC_HOLDER]))
			return false;
	}
	return true;
}

static bool add_root(struct cvc_pool *pool, struct view file, struct error *error)
{
	if (!cvc_pool_trust(pool, file, error))
		return false;
	const struct cvc_party *root = pool->parties[pool->count - 1];
	return cvc_check_own_signature(&root->cvc, root->key, root->scheme, error) ||
	       error_locate(error, "%s", label_text(cvc_party_name(root)).text);
}

/* Adds each certificate whose issuer is in the pool by now. */
static bool add_round(struct cvc_pool *pool, struct candidates *candidates, bool trust_roots,
		      struct error *error)
{
	for (size_t i = 0; i < candidates->count; i++) {
		struct view file = buffer_view(&candidates->files[i]);
		const struct cvc_party *issuer =
			cvc_pool_find(pool, candidates->parsed[i].field[CVC_AUTHORITY]);

		if (candidates->added[i] || !(issuer || (trust_roots && is_root(candidates, i))))
			continue;
		if (!(issuer ? add(pool, file, issuer, error) : add_root(pool, file, error)))
			return false;
		candidates->added[i] = true;
	}
	return true;
}

static enum pool_status add_all(struct cvc_pool *pool, struct candidates *candidates,
				bool trust_roots, struct error *error)
{
	for (size_t i = 0; i < candidates->count; i++) {
		if (!cvc_parse(buffer_view(&candidates->files[i]), &candidates->parsed[i], error))
			return POOL_BROKEN;
	}
	for (size_t round = 0; round < candidates->count; round++) {
		if (!add_round(pool, candidates, trust_roots, error))
			return POOL_BROKEN;
	}
	for (size_t i = 0; i < candidates->count; i++) {
		const struct view *field = candidates->parsed[i].field;

		if (!candidates->added[i]) {
			error_set(error, "the certificate of %s, who certified %s, is missing",
				  label_text(field[CVC_AUTHORITY]).text,
				  label_text(field[CVC_HOLDER]).text);
			return POOL_INCOMPLETE;
		}
	}
	return POOL_SOUND;
}

enum pool_status cvc_pool_add(struct cvc_pool *pool, const struct buffer *files, size_t count,
			      bool trust_roots, struct error *error)
{
	struct candidates candidates = { .files = files, .count = count };

	if (count + pool->count <= CVC_POOL_LIMIT)
		return add_all(pool, &candidates, trust_roots, error);
	error_set(error, "the limit is %d certificates", CVC_POOL_LIMIT);
	return POOL_INCOMPLETE;
}

void cvc_pool_keep_country(struct cvc_pool *pool, struct view name)
{
	size_t kept = 0;

	for (size_t i = 0; i < pool->count; i++) {
		struct cvc_party *party = pool->parties[i];

		if (cvc_names_share_country(party->cvc.field[CVC_AUTHORITY], name)) {
			pool->parties[kept++] = party;
		} else {
			cvc_party_free(party);
			free(party);
		}
	}
	pool->count = kept;
}

void cvc_pool_free(struct cvc_pool *pool)
{
	for (; pool->count > 0; pool->count--) {
		cvc_party_free(pool->parties[pool->count - 1]);
		free(pool->parties[pool->count - 1]);
	}
}

const struct cvc_party *cvc_pool_find(const struct cvc_pool *pool, struct view name)
{
	for (size_t i = pool->count; i > 0; i--) {
		if (view_equal(cvc_party_name(pool->parties[i - 1]), name))
			return pool->parties[i - 1];
	}
	return NULL;
}

const struct cvc_party *cvc_pool_newest(const struct cvc_pool *pool, enum cvc_role lowest,
					enum cvc_role highest)
{
	const struct cvc_party *newest = NULL;

	for (size_t i = 0; i < pool->count; i++) {
		const struct cvc_party *party = pool->parties[i];

		if (party->chat.role >= lowest && party->chat.role <= highest &&
		    (!newest || date_compare(party->effective, newest->effective) >= 0))
			newest = party;
	}
	return newest;
}
