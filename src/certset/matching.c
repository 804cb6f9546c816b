/*
 * Many recipes have the same fields, and differ only in what else is issued for their key or under
 * it. So keys are matched, from the root down, each time the pair that accounts for the most
 * certificates. Names and the statement only decide between equals.
 */
#include "certset/matching.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "certset/soundness.h"
#include "formats/eac/oid.h"

/* Each outweighs all that a whole set can gather of the next. */
enum {
	WORTH_FORM = 1 << 18,
	WORTH_AS_DECLARED = 1 << 12,
	WORTH_FILE_NAME = 2,
	WORTH_HOLDER_NAME = 1,
};

/* "DV_CERT_01a" and "dv-1A" both give "dv1a". */
static struct label name_stem(const char *name)
{
	const char *dot = strrchr(name, '.');
	struct view rest = view_head(view_of_text(name), dot ? (size_t)(dot - name) : SIZE_MAX);
	struct label stem = { "" };
	size_t size = 0;
	uint8_t byte = 0;

	while (size + 1 < sizeof(stem.text)) {
		if (text_starts_any_case(rest, "cert"))
			rest = view_after(rest, strlen("cert"));
		if (!view_take_byte(&rest, &byte))
			break;
		bool is_in_number = size > 0 && isdigit((uint8_t)stem.text[size - 1]);
		if (isalnum(byte) && (byte != '0' || is_in_number))
			stem.text[size++] = (char)tolower(byte);
	}
	return stem;
}

static bool is_named_for(const struct chain_member *member, const struct recipe *recipe)
{
	const struct label file = name_stem(path_name(member->certificate->source));
	const struct label id = name_stem(recipe->id);
	const size_t size = strlen(file.text);

	return size >= strlen(id.text) && text_equal(file.text + size - strlen(id.text), id.text);
}

static bool has_key_flaws(const struct recipe *recipe, const struct chain_member *member)
{
	const struct flaws *flaws = &recipe->flaws;
	const struct cvc_key parts = cvc_key_parse(member->cvc->field[CVC_KEY]);
	struct scheme scheme;

	if (member->subject || !recipe_spoils_key(recipe))
		return member->subject && !recipe_spoils_key(recipe);
	if (!parts.oid.at != flaws->omits_key_oid ||
	    (parts.stray.size > 0) != (flaws->key_extra.size > 0))
		return false;
	for (size_t i = 0; i < PART_COUNT; i++) {
		if (flaws->omits_key_part[i] && parts.part[i].at)
			return false;
	}
	return !parts.oid.at || oid_to_scheme(parts.oid, &scheme) == (flaws->key_oid.size == 0);
}

/* A vendor may send variants for several statements. */
static bool is_as_declared(const struct set_order *order, const struct recipe *recipe,
			   const struct chain_member *member)
{
	const struct cvc_key parts = cvc_key_parse(member->cvc->field[CVC_KEY]);
	struct cvc_chat chat;

	if (recipe->flaws.unsupported_chat_oid)
		return cvc_parse_chat(member->cvc->field[CVC_CHAT], &chat) &&
		       view_equal(chat.oid, order->unsupported_chat_oid);
	if (recipe->feature == FEATURE_MIG)
		return order->target && member->subject &&
		       algorithm_equal(&member->subject->algorithm, order->target);
	return recipe_role(recipe) == ROLE_CVCA &&
	       cvc_key_has_curve(&parts) == order->link_domain_parameters;
}

static unsigned worth_of(const struct matching *matching, const struct recipe *recipe,
			 const struct chain_member *member)
{
	const bool is_elliptic = key_curve(matching->keys[recipe->root]->key) != NULL;
	struct error ignored;
	unsigned worth = WORTH_FORM;

	if (recipe->feature == (is_elliptic ? FEATURE_RSA : FEATURE_ECDSA) ||
	    !has_key_flaws(recipe, member) ||
	    !certificate_has_form(recipe, &matching->anchors[recipe->root], member->cvc, &ignored))
		return 0;
	if (is_as_declared(matching->order, recipe, member))
		worth += WORTH_AS_DECLARED;
	if (is_named_for(member, recipe))
		worth += WORTH_FILE_NAME;
	if (recipe->holder &&
	    view_equal(member->cvc->field[CVC_HOLDER], view_of_text(recipe->holder)))
		worth += WORTH_HOLDER_NAME;
	return worth;
}

static void set_root(struct matching *matching, size_t root, const struct chain_member *member)
{
	const struct recipes *recipes = matching->recipes;
	const struct chains *chains = matching->chains;
	struct error ignored;

	trust_anchor_from_certificate(member->cvc, &matching->anchors[root], &ignored);
	matching->keys[root] = member->subject;
	matching->members[root] = member;
	for (size_t i = recipes->root_count; i < recipes->count; i++) {
		for (size_t j = 0; recipes->certificates[i].root == root && j < chains->count; j++)
			matching->worth[i * chains->count + j] =
				worth_of(matching, &recipes->certificates[i], &chains->members[j]);
	}
}

/* A malformed key is known by its holder's name. */
static bool holds(const struct matching *matching, const struct chain_member *member,
		  const struct chain_key *key)
{
	if (member->subject)
		return member->subject == key;
	return chains_key_has_name(matching->chains, key, member->cvc->field[CVC_HOLDER]);
}

static bool is_signed(const struct matching *matching, const struct chain_member *member,
		      const struct chain_key *signer, enum signature_damage damage)
{
	const struct view signature = member->cvc->signature;

	if (member->signer || damage == DAMAGE_NONE)
		return member->signer == signer && damage == DAMAGE_NONE;
	/* Such a signature is a wrong one too, but has a recipe of its own. */
	if (damage != DAMAGE_ABOVE_MODULUS && !key_curve(signer->key) &&
	    signature_shows_damage(DAMAGE_ABOVE_MODULUS, signer->key, signature))
		return false;
	return signature_shows_damage(damage, signer->key, signature) &&
	       chains_key_has_name(matching->chains, signer, member->cvc->field[CVC_AUTHORITY]);
}

static size_t signing_key(const struct recipes *recipes, const struct recipe *recipe)
{
	return recipes->certificates[recipe->issuer].key;
}

/* With the keys that are matched so far. Adds its worth to `sum`. */
static const struct chain_member *best_member(const struct matching *matching, size_t index,
					      uint64_t *sum)
{
	const struct recipe *recipe = &matching->recipes->certificates[index];
	const struct chain_key *subject = matching->keys[recipe->key];
	const struct chain_key *signer = matching->keys[signing_key(matching->recipes, recipe)];
	const struct chains *chains = matching->chains;
	const unsigned *worth = &matching->worth[index * chains->count];
	const struct chain_member *best = NULL;
	unsigned most = 0;

	for (size_t i = 0; subject && signer && i < chains->count; i++) {
		const struct chain_member *member = &chains->members[i];

		if (worth[i] > most && holds(matching, member, subject) &&
		    is_signed(matching, member, signer, recipe->flaws.damage)) {
			most = worth[i];
			best = member;
		}
	}
	*sum += most;
	return best;
}

static const struct recipe *first_recipe(const struct recipes *recipes, size_t key)
{
	for (size_t i = 0; i < recipes->count; i++) {
		if (recipes->certificates[i].key == key)
			return &recipes->certificates[i];
	}
	return NULL;
}

static bool may_serve(const struct matching *matching, size_t index, const struct chain_key *key)
{
	const struct recipes *recipes = matching->recipes;
	const struct algorithm *root =
		&matching->keys[first_recipe(recipes, index)->root]->algorithm;

	for (size_t i = 0; i < recipes->key_count; i++) {
		if (matching->keys[i] == key)
			return false;
	}
	if (recipes->keys[index].kind == KEY_SHORTER)
		return key->algorithm.scheme.kind == root->scheme.kind &&
		       key->algorithm.bits < root->bits;
	return algorithm_equal(&key->algorithm, root) ==
	       (recipes->keys[index].kind == KEY_LIKE_ROOT);
}

struct choice {
	size_t index; /* of the key recipe */
	const struct chain_key *key;
	uint64_t worth;
};

static struct choice best_key(struct matching *matching, size_t index);

static bool comes_under(const struct matching *matching, size_t index, size_t parent)
{
	const struct recipe *first = first_recipe(matching->recipes, index);

	return !matching->keys[index] && first && signing_key(matching->recipes, first) == parent;
}

/* Of the certificates for a matched key, and at best of those below it. */
/* NOLINTNEXTLINE(misc-no-recursion): it follows the recipes, whose issuers come first */
static uint64_t worth_from(struct matching *matching, size_t index)
{
	const struct recipes *recipes = matching->recipes;
	uint64_t sum = 0;
	bool is_chained = index < recipes->root_count;

	for (size_t i = recipes->root_count; i < recipes->count; i++) {
		const struct recipe *recipe = &recipes->certificates[i];
		const size_t signer = signing_key(recipes, recipe);

		if (recipe->key != index || !best_member(matching, i, &sum))
			continue;
		is_chained |=
			matching->takes_any_issuer
				? signer != index
				: signer == signing_key(recipes, first_recipe(recipes, index));
	}
	if (!is_chained)
		return 0;
	for (size_t i = 0; i < recipes->key_count; i++) {
		if (comes_under(matching, i, index))
			sum += best_key(matching, i).worth;
	}
	return sum;
}

/* NOLINTNEXTLINE(misc-no-recursion): it follows the recipes, whose issuers come first */
static struct choice best_key(struct matching *matching, size_t index)
{
	struct choice best = { .index = index };

	for (const struct chain_key *key = matching->chains->keys; key->key; key++) {
		if (!may_serve(matching, index, key))
			continue;
		matching->keys[index] = key;
		uint64_t worth = worth_from(matching, index);
		matching->keys[index] = NULL;
		if (worth > best.worth)
			best = (struct choice){ index, key, worth };
	}
	return best;
}

/* NOLINTNEXTLINE(misc-no-recursion): it follows the recipes, whose issuers come first */
static void match_keys_under(struct matching *matching, size_t parent)
{
	for (;;) {
		struct choice best = { 0 };

		for (size_t i = 0; i < matching->recipes->key_count; i++) {
			struct choice choice =
				comes_under(matching, i, parent) ? best_key(matching, i) : best;

			if (choice.worth > best.worth)
				best = choice;
		}
		if (!best.key)
			return;
		matching->keys[best.index] = best.key;
		match_keys_under(matching, best.index);
	}
}

/* A key whose first certificate is missing may still have one from another issuer. */
static void match_remaining_keys(struct matching *matching)
{
	matching->takes_any_issuer = true;
	for (bool has_grown = true; has_grown;) {
		has_grown = false;
		for (size_t i = 0; i < matching->recipes->key_count; i++) {
			if (matching->keys[i] || !first_recipe(matching->recipes, i))
				continue;
			const struct chain_key *key = best_key(matching, i).key;

			matching->keys[i] = key;
			has_grown |= key != NULL;
		}
	}
}

static bool may_be_root(const struct matching *matching, size_t root,
			const struct chain_member *member)
{
	const struct trust_anchor *declared = matching->order->trust_point;
	struct trust_anchor anchor;
	struct error ignored;
	struct cvc_chat chat;

	return member->subject && cvc_parse_chat(member->cvc->field[CVC_CHAT], &chat) &&
	       chat.role == ROLE_CVCA &&
	       view_equal(chat.oid,
			  terminal_type_oid(matching->recipes->certificates[root].type)) &&
	       trust_anchor_from_certificate(member->cvc, &anchor, &ignored) &&
	       cvc_check_own_signature(member->cvc, member->subject->key,
				       member->subject->algorithm.scheme, &ignored) &&
	       (root != ROOT_RECIPE || !declared || trust_anchor_equal(&anchor, declared));
}

/* The declared algorithm counts most, but not in a link, which may be that of a migration. */
static uint64_t rank_root(struct matching *matching, size_t root, const struct chain_member *member)
{
	const bool is_self_signed = member->signer == member->subject;
	const bool has_cvca_signer = member->signer && member->signer->is_cvca;

	set_root(matching, root, member);
	uint64_t rank = worth_from(matching, root) / WORTH_FORM;
	if ((is_self_signed || !has_cvca_signer) &&
	    algorithm_equal(&member->subject->algorithm, &matching->order->algorithm))
		rank *= matching->recipes->count;
	return 1 + 4 * rank + (is_self_signed ? 2U : 0U) + (has_cvca_signer ? 1U : 0U);
}

static bool match_root(struct matching *matching, size_t root, struct error *error)
{
	const struct trust_anchor *declared = matching->order->trust_point;
	const struct chain_member *best = NULL;
	uint64_t highest = 0;

	for (size_t i = 0; i < matching->chains->count; i++) {
		const struct chain_member *member = &matching->chains->members[i];
		uint64_t rank =
			may_be_root(matching, root, member) ? rank_root(matching, root, member) : 0;

		if (rank > highest) {
			highest = rank;
			best = member;
		}
	}
	if (!best && declared && root == ROOT_RECIPE)
		return error_set(
			error,
			"no certificate is that of the trust point %s, which the ICS declares",
			trust_anchor_label(declared).text);
	if (!best)
		return error_set(error,
				 "no certificate is that of a CVCA for %s; ask the vendor for it",
				 terminal_type_name(matching->recipes->certificates[root].type));
	set_root(matching, root, best);
	match_keys_under(matching, root);
	return true;
}

bool matching_find(struct matching *matching, struct error *error)
{
	const struct recipes *recipes = matching->recipes;
	uint64_t sum = 0;

	matching->keys = memory_alloc(recipes->key_count, sizeof(const struct chain_key *));
	matching->members = memory_alloc(recipes->count, sizeof(const struct chain_member *));
	matching->worth = memory_alloc(recipes->count * matching->chains->count + 1,
				       sizeof(*matching->worth));
	for (size_t root = 0; root < recipes->root_count; root++) {
		if (!match_root(matching, root, error))
			return false;
	}
	match_remaining_keys(matching);
	for (size_t i = recipes->root_count; i < recipes->count; i++) {
		const struct chain_member **root =
			&matching->members[recipes->certificates[i].root];

		matching->members[i] = best_member(matching, i, &sum);
		/* A certificate that repeats the root's name, key and dates has stood in for it. */
		if (matching->members[i] == *root)
			*root = NULL;
	}
	return true;
}

void matching_free(struct matching *matching)
{
	free(matching->keys);
	free(matching->members);
	free(matching->worth);
}

static bool has_issuer(const struct matching *matching, const struct chain_member *member)
{
	for (size_t i = 0; i < matching->recipes->key_count; i++) {
		const struct chain_key *key = matching->keys[i];

		if (key &&
		    chains_key_has_name(matching->chains, key, member->cvc->field[CVC_AUTHORITY]))
			return true;
	}
	return false;
}

/* The missing recipe that its file is named for, or else one for its key or under its signer. */
static const struct recipe *intended_recipe(const struct matching *matching,
					    const struct chain_member *member)
{
	const struct recipes *recipes = matching->recipes;
	const struct recipe *best = NULL;
	unsigned most = 0;

	for (size_t i = recipes->root_count; i < recipes->count; i++) {
		const struct recipe *recipe = &recipes->certificates[i];
		const struct chain_key *signer = matching->keys[signing_key(recipes, recipe)];
		unsigned signs = 0;

		if (is_named_for(member, recipe))
			signs = 3;
		else if (member->subject && member->subject == matching->keys[recipe->key])
			signs = 2;
		else if (signer && signer == member->signer &&
			 signer != matching->keys[recipe->root])
			signs = 1;
		if (!matching->members[i] && signs > most &&
		    (signs == 3 || recipe->feature == FEATURE_NONE)) {
			most = signs;
			best = recipe;
		}
	}
	return best;
}

bool matching_explain_spare(const struct matching *matching, const struct chain_member *member,
			    struct error *reason)
{
	for (size_t i = 0; i < matching->recipes->count; i++) {
		if (matching->members[i] == member)
			return false;
	}
	const struct recipe *recipe = intended_recipe(matching, member);
	if (!has_issuer(matching, member))
		error_set(reason, "its issuer %s is not in the set",
			  label_text(member->cvc->field[CVC_AUTHORITY]).text);
	else if (!recipe)
		error_set(reason, "no recipe that is still open fits it");
	else if (!certificate_has_form(recipe, &matching->anchors[recipe->root], member->cvc,
				       reason))
		error_set(reason, "it is not %s: %s", recipe->id, reason->text);
	else
		error_set(reason,
			  "it has the fields of %s, but not the key or the signature for that",
			  recipe->id);
	error_locate(reason, "the certificate of %s",
		     label_text(member->cvc->field[CVC_HOLDER]).text);
	return true;
}
