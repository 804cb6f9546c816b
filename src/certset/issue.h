/* Makes one certificate from its recipe. */
#ifndef CERTSET_ISSUE_H
#define CERTSET_ISSUE_H

#include "certset/recipe.h"

struct signing_key {
	struct key *key;
	struct scheme scheme;
};

struct issue_order {
	const struct recipe *recipe;
	const struct trust_anchor *root;
	struct view authority;
	struct view holder;
	const struct signing_key *subject;
	const struct signing_key *signer;
	bool with_curve;
	struct view unsupported_chat_oid;
};

/* Replaces `file` with the certificate, 7F21 included. */
bool issue_certificate(const struct issue_order *order, struct buffer *file, struct error *error);

#endif
