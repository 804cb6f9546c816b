/* The recipes in certsets/: what each certificate holds, and how it is malformed. */
#ifndef CERTSET_RECIPE_H
#define CERTSET_RECIPE_H

#include "base/xml/xml_file.h"
#include "formats/cvc/chat.h"
#include "formats/cvc/cvc_key.h"
#include "formats/cvc/trust_anchor.h"
#include "formats/lds/feature.h"

enum key_kind {
	KEY_LIKE_ROOT,
	KEY_SHORTER,
	KEY_MIGRATION_TARGET
};

struct key_recipe {
	const char *id;
	enum key_kind kind;
	bool signs_in_cases;
};

enum signature_damage {
	DAMAGE_NONE,
	DAMAGE_LAST_BYTE_PLUS_ONE,
	DAMAGE_LAST_BYTE_DROPPED,
	DAMAGE_ABOVE_MODULUS,
	DAMAGE_R_ZERO,
	DAMAGE_S_ZERO,
};

struct flaws {
	bool omits_field[CVC_FIELD_COUNT];
	bool omits_key_oid;
	bool omits_key_part[PART_COUNT];
	bool unsupported_chat_oid;
	struct buffer key_oid; /* empty for the regular one */
	size_t kept_arcs;
	struct buffer key_extra;
	struct cvc_envelope body;
	struct cvc_envelope signature;
	enum signature_damage damage;
};

struct recipe {
	const char *id;
	size_t issuer;      /* the index of its recipe, which is this one or an earlier */
	size_t key;         /* the index of its key */
	const char *holder; /* NULL for the root's name */
	size_t root;        /* the index of its root's recipe, and of that root's key */
	enum terminal_type type;
	struct buffer authorization;
	const char *effective;
	const char *expiry;
	enum feature feature; /* the one that it is made for, or FEATURE_NONE */
	bool optional;        /* it serves a control, and is not in the standard */
	struct flaws flaws;
};

enum {
	ROOT_RECIPE = 0,
	ROOT_KEY = 0,
	ROOT_LIMIT = 2,
};

enum recipe_book {
	BOOK_EAC1,
	BOOK_ESIGN
};

struct recipes {
	struct xml_file file;
	struct key_recipe *keys;
	size_t key_count;
	struct recipe *certificates;
	size_t count;
	size_t root_count;
	enum recipe_book book;
};

/* Loads the shipped recipes. The caller frees them in either case. */
bool recipes_load(enum recipe_book book, struct recipes *recipes, struct error *error);
void recipes_free(struct recipes *recipes);

bool recipes_find(const struct recipes *recipes, const char *id, size_t *index);
bool recipes_find_key(const struct recipes *recipes, const char *id, size_t *index);

/* Appends the six bytes of a date such as "exp+1m-1d". */
void recipe_put_date(const char *rule, const struct trust_anchor *root, struct buffer *field);

bool recipe_spoils_key(const struct recipe *recipe);

static inline enum cvc_role recipe_role(const struct recipe *recipe)
{
	return (enum cvc_role)(recipe->authorization.at[0] >> 6);
}

#endif
