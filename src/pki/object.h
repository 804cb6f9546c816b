/* The objects of a set, and how they are related. */
#ifndef PKI_OBJECT_H
#define PKI_OBJECT_H

#include "base/memo.h"
#include "formats/x509/cms.h"
#include "pki/pki.h"

enum pki_kind {
	KIND_CERTIFICATE,
	KIND_CRL,
	KIND_LIST,
};

struct pki_object {
	struct pki_set *set;
	char *name;
	struct view der;
	enum pki_kind kind;
	union {
		struct x509 x509;
		struct cms cms;
	};
	const struct country *state;
	bool judged;
	bool named_as_issuer;
	bool profile_given;
	size_t number; /* in the set */

	struct pki_object *list;   /* that it is an entry or the signer of */
	struct pki_object *signer; /* of a list; NULL if it carries none */
	size_t entry_count;        /* of a master list: they follow it in the set */

	/* What is found out when it is first asked for: use the functions below. */
	enum pki_profile profile;
	bool self_checked, root_searched, link_searched;
	struct verification by_itself, by_root;
	struct pki_object *root, *link;
	struct outcome *outcomes;
};

struct index_entry {
	struct view key;
	struct pki_object *object;
};

struct pki_set {
	struct pki_object **objects;
	size_t count;
	size_t judged_entries;     /* of all its master lists */
	struct index_entry *index; /* possible issuers by key identifier, name, country and key */
	size_t index_count;
	struct memo *moduli, *dsa_domains, *curves, *points;
};

void pki_set_index(struct pki_set *set);

/* Threads may call this for different objects. */
struct verification pki_by_itself(struct pki_object *certificate);

/* Never tells a new root from another: pki_profile() does. */
bool pki_is_root(struct pki_object *certificate);
enum pki_profile pki_profile(struct pki_object *object);

/* NULL if it is not in the set. A root is its own; a list's is its signer's. */
struct pki_object *pki_root(struct pki_object *object);
struct pki_object *pki_link(struct pki_object *root);

/* Says which root is missing. The caller frees it. */
char *pki_missing_root(const struct pki_object *object);

/* Sets up the memos, and fills them for one certificate. Threads may call the second. */
void pki_key_memos_new(struct pki_set *set);
void pki_key_precompute(struct pki_object *certificate);

void pki_outcomes_free(struct pki_object *object);
void pki_run_cases(struct pki_object *object, const char *subject, struct results *results);

#endif
