/* Which of a vendor's certificates is which of the recipes. */
#ifndef CERTSET_MATCHING_H
#define CERTSET_MATCHING_H

#include "certset/chains.h"
#include "certset/generate.h"

struct matching {
	const struct recipes *recipes;
	const struct set_order *order; /* what the statement declares */
	const struct chains *chains;
	struct trust_anchor anchors[ROOT_LIMIT];
	const struct chain_key **keys;       /* by key recipe; NULL for one that is not there */
	const struct chain_member **members; /* by recipe; likewise */
	bool takes_any_issuer;               /* of a key, and not only that of its first recipe */
	unsigned *worth; /* of each certificate for each recipe; 0 if it lacks the recipe's form */
};

/* The caller sets the first three, and frees `matching` in either case. Fails without a root. */
bool matching_find(struct matching *matching, struct error *error);
void matching_free(struct matching *matching);

/* False if the certificate has a recipe. Otherwise says why it has none. */
bool matching_explain_spare(const struct matching *matching, const struct chain_member *member,
			    struct error *reason);

#endif
