/* A folder of certificates and keys, ours or a vendor's, loaded and held against the recipes. */
#ifndef CERTSET_CERTSET_H
#define CERTSET_CERTSET_H

#include "certset/recipe.h"

#define CERTSET_DESCRIPTION "set.json"

enum {
	CERTSET_FORMAT = 1
};

struct set_certificate {
	const struct recipe *recipe;
	struct buffer file;
	struct cvc cvc;
	bool present;
	bool parsed;
	struct error problem; /* why no case may use it */
};

struct set_key {
	const struct key_recipe *recipe;
	const struct set_certificate *certified_by; /* the first that holds it unspoilt */
	struct key *public_key;
	struct scheme scheme;
	struct key *private_key;
	bool present;         /* the private key's file is there */
	struct error problem; /* why nothing can be signed with it */
};

struct certset {
	char *folder;
	struct recipes recipes;
	struct set_certificate *certificates; /* by recipe */
	struct set_key *keys;                 /* by key recipe */
	const struct set_certificate *root; /* or one that repeats the root's name, key and dates */
	struct trust_anchor anchor;
	struct trust_anchor
		second_anchor; /* in a set for eSign, that of the authentication terminals */
	struct algorithm algorithm;
	struct features features; /* ECDSA or RSA, and MIG if any of set 13 is there */
};

/*
 * Fails only if there is no set to speak of; a missing or unsound file is that entry's problem.
 * Its files' names tell which recipes it follows.
 * `root_file` may be NULL. The caller frees `set` in either case.
 */
bool certset_load(const char *folder, const char *root_file, struct certset *set,
		  struct error *error);
void certset_free(struct certset *set);

/* NULL for an id that no recipe has. */
const struct set_certificate *certset_certificate(const struct certset *set, const char *id);
const struct set_key *certset_key(const struct certset *set, const char *id);

/* That of the root which the recipe stands under. */
const struct trust_anchor *certset_anchor(const struct certset *set, const struct recipe *recipe);

/* The holder reference of a parsed certificate, or of the root. */
struct view certset_holder(const struct certset *set, const struct set_certificate *certificate);

/* True if the set should have this certificate, given its algorithm. */
bool certset_needs(const struct certset *set, const struct set_certificate *certificate);

/* What a chip keeps for good if it accepts a certificate. */
enum certificate_effect {
	EFFECT_NONE,
	EFFECT_DATE,
	EFFECT_TRUST_POINT, /* and the date */
};

enum certificate_effect certset_effect(const struct certset *set,
				       const struct set_certificate *certificate);

struct label certset_file(const struct recipe *recipe);
struct label certset_key_file(const struct key_recipe *recipe);

/* Both take binary, hex and base64, and leave binary in `file`, into which `cvc` points. */
bool certset_read_file(const char *path, struct buffer *file, struct error *error);
bool certset_read_certificate(const char *path, struct buffer *file, struct cvc *cvc,
			      struct error *error);
struct key *certset_read_key(const char *path, struct error *error);

#endif
