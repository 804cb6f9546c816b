/* CV certificates that have been verified, from a trust point or from each other. */
#ifndef FORMATS_CVC_CVC_POOL_H
#define FORMATS_CVC_CVC_POOL_H

#include "formats/cvc/cvc_party.h"

enum {
	CVC_POOL_LIMIT = 64
};

/* Starts zero-initialised. Each certificate comes after its issuer, and none ever moves. */
struct cvc_pool {
	struct cvc_party *parties[CVC_POOL_LIMIT];
	size_t count;
};

enum pool_status {
	POOL_SOUND,
	POOL_INCOMPLETE, /* an issuer is missing */
	POOL_BROKEN,
};

/* Adds a certificate on trust. */
bool cvc_pool_trust(struct cvc_pool *pool, struct view file, struct error *error);

/*
 * Verifies and adds certificates that come in any order. With `trust_roots`, a CVCA's certificate
 * that has no issuer at hand is taken on trust, if it does not fail its own signature.
 */
enum pool_status cvc_pool_add(struct cvc_pool *pool, const struct buffer *files, size_t count,
			      bool trust_roots, struct error *error);

/* Drops the certificates whose authority is of another country than `name`. */
void cvc_pool_keep_country(struct cvc_pool *pool, struct view name);
void cvc_pool_free(struct cvc_pool *pool);

/* Each gives the one that was added last, or NULL. */
const struct cvc_party *cvc_pool_find(const struct cvc_pool *pool, struct view name);

/* By effective date, among the roles from `lowest` to `highest`. */
const struct cvc_party *cvc_pool_newest(const struct cvc_pool *pool, enum cvc_role lowest,
					enum cvc_role highest);

#endif
