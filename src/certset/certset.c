#include "certset/certset.h"

#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/json.h"
#include "base/memory.h"
#include "certset/soundness.h"
#include "formats/lds/feature.h"

enum {
	KEY_SIZE_LIMIT = 64 << 10
};

struct label certset_file(const struct recipe *recipe)
{
	return label_format("%s.cvcert", recipe->id);
}

struct label certset_key_file(const struct key_recipe *recipe)
{
	return label_format("%s.pkcs8", recipe->id);
}

struct key *certset_read_key(const char *path, struct error *error)
{
	struct buffer file = { 0 };
	struct key *key = NULL;

	if (file_read(path, KEY_SIZE_LIMIT, &file, error)) {
		key = key_decode_private(buffer_view(&file), error);
		if (!key)
			error_locate(error, "%s", path);
	}
	buffer_free(&file);
	return key;
}

bool certset_read_file(const char *path, struct buffer *file, struct error *error)
{
	return file_read(path, CVC_SIZE_LIMIT, file, error) &&
	       (encoding_unwrap(file) ||
		error_set(error, "%s: not a CV certificate: this text is neither hex nor base64",
			  path));
}

bool certset_read_certificate(const char *path, struct buffer *file, struct cvc *cvc,
			      struct error *error)
{
	return certset_read_file(path, file, error) &&
	       (cvc_parse(buffer_view(file), cvc, error) || error_locate(error, "%s", path));
}

/*
 * The names of Part 3.4 start with S_. A folder that also has Part 3.2's first DV is a passport's.
 */
static bool check_folder(const char *folder, enum recipe_book *book, struct error *error)
{
	struct folder_list list;

	if (!folder_list(folder, &list, error))
		return false;
	for (size_t i = 0; i < list.count; i++) {
		if (strncmp(list.names[i], "S_", 2) == 0 &&
		    !path_exists(folder, "DV_CERT_1.cvcert"))
			*book = BOOK_ESIGN;
	}
	folder_list_free(&list);
	if (!path_exists(folder, CERTSET_DESCRIPTION)) /* a vendor's set has none */
		return true;
	json_t *description = json_open(folder, CERTSET_DESCRIPTION, CERTSET_FORMAT, error);
	json_decref(description);
	return description != NULL;
}

static void read_certificate(const struct certset *set, const char *other_path,
			     struct set_certificate *certificate)
{
	struct label name = certset_file(certificate->recipe);
	char *path = other_path ? text_copy(other_path) : path_join(set->folder, name.text);
	struct error *problem = &certificate->problem;

	certificate->present = other_path || path_exists(set->folder, name.text);
	if (!certificate->present)
		error_set(problem, "%s is missing", path);
	else
		certificate->parsed = certset_read_certificate(path, &certificate->file,
							       &certificate->cvc, problem);
	free(path);
}

/* A point without its curve lies on the issuer's, or, if it is a short key, on a named one. */
static void learn_public_key(struct certset *set, const struct set_certificate *certificate)
{
	const struct recipe *recipe = certificate->recipe;
	const struct key *issuer =
		set->keys[set->recipes.certificates[recipe->issuer].key].public_key;
	struct set_key *key = &set->keys[recipe->key];
	struct cvc_key parts = cvc_key_parse(certificate->cvc.field[CVC_KEY]);
	struct error ignored;

	if (key->public_key || !certificate->parsed || recipe_spoils_key(recipe))
		return;
	key->certified_by = certificate;
	key->public_key =
		cvc_key_load(&parts, issuer ? key_curve(issuer) : NULL, &key->scheme, &ignored);
	if (key->public_key)
		return;
	struct group *guessed = cvc_key_guess_curve(&parts);
	key->public_key = cvc_key_load(&parts, guessed, &key->scheme, &ignored);
	group_free(guessed);
}

static bool find_root(struct certset *set, struct error *error)
{
	const struct set_certificate *given = &set->certificates[ROOT_RECIPE];
	const struct set_key *key = &set->keys[ROOT_KEY];

	if (given->present && !given->parsed)
		return error_set(error, "%s", given->problem.text);
	if (!key->public_key)
		return error_set(error,
				 "%s: not a certificate set: no %s, and no other certificate with "
				 "a usable key of the root",
				 set->folder, certset_file(given->recipe).text);
	set->root = given->present ? given : key->certified_by;
	if (key->certified_by != set->root)
		return error_set(error, "%s: the root certificate has no usable public key",
				 set->folder);
	set->algorithm = algorithm_of(key->public_key, key->scheme);
	set->features.has[key_curve(key->public_key) ? FEATURE_ECDSA : FEATURE_RSA] = true;
	return (trust_anchor_from_certificate(&set->root->cvc, &set->anchor, error) &&
		cvc_check_own_signature(&set->root->cvc, key->public_key, key->scheme, error)) ||
	       error_locate(error, "%s: the root certificate", set->folder);
}

static bool check_second_root(struct certset *set, struct error *error)
{
	const struct set_certificate *root = &set->certificates[1];
	const struct set_key *key = &set->keys[1];

	if (!root->parsed)
		return error_set(error, "%s", root->problem.text);
	return ((key->public_key || error_set(error, "it has no usable public key")) &&
		trust_anchor_from_certificate(&root->cvc, &set->second_anchor, error) &&
		cvc_check_own_signature(&root->cvc, key->public_key, key->scheme, error)) ||
	       error_locate(error, "%s/%s", set->folder, certset_file(root->recipe).text);
}

static void read_private_key(const struct certset *set, struct set_key *key)
{
	struct label name = certset_key_file(key->recipe);
	char *path = path_join(set->folder, name.text);

	key->present = path_exists(set->folder, name.text);
	if (key->present)
		key->private_key = certset_read_key(path, &key->problem);
	else
		error_set(&key->problem, "%s is missing", path);
	if (key->private_key && !key->public_key)
		error_set(&key->problem, "%s: no sound certificate holds this key", path);
	else if (key->private_key && !key_same_public(key->private_key, key->public_key))
		error_set(&key->problem, "%s: this is not the key that %s certifies", path,
			  key->certified_by->recipe->id);
	free(path);
}

static void check_certificate(const struct certset *set, struct set_certificate *certificate)
{
	if (!certificate->parsed || certificate < set->certificates + set->recipes.root_count ||
	    certificate_is_sound(set, certificate, &certificate->problem))
		return;
	char *path = path_join(set->folder, certset_file(certificate->recipe).text);
	error_locate(&certificate->problem, "%s", path);
	free(path);
}

bool certset_load(const char *folder, const char *root_file, struct certset *set,
		  struct error *error)
{
	enum recipe_book book = BOOK_EAC1;

	*set = (struct certset){ .folder = text_copy(folder) };
	bool ok = check_folder(folder, &book, error) && recipes_load(book, &set->recipes, error);
	set->certificates = memory_alloc(set->recipes.count, sizeof(*set->certificates));
	set->keys = memory_alloc(set->recipes.key_count, sizeof(*set->keys));
	for (size_t i = 0; i < set->recipes.key_count; i++)
		set->keys[i].recipe = &set->recipes.keys[i];
	for (size_t i = 0; ok && i < set->recipes.count; i++) {
		struct set_certificate *certificate = &set->certificates[i];

		certificate->recipe = &set->recipes.certificates[i];
		read_certificate(set, i == ROOT_RECIPE ? root_file : NULL, certificate);
		learn_public_key(set, certificate);
		if (certificate->present && certificate->recipe->feature == FEATURE_MIG)
			set->features.has[FEATURE_MIG] = true;
	}
	if (!ok || !find_root(set, error) ||
	    (set->recipes.root_count > 1 && !check_second_root(set, error)))
		return false;
	for (size_t i = 0; i < set->recipes.key_count; i++)
		read_private_key(set, &set->keys[i]);
	for (size_t i = 0; i < set->recipes.count; i++)
		check_certificate(set, &set->certificates[i]);
	return true;
}

void certset_free(struct certset *set)
{
	for (size_t i = 0; i < set->recipes.count; i++)
		buffer_free(&set->certificates[i].file);
	for (size_t i = 0; i < set->recipes.key_count; i++) {
		key_free(set->keys[i].public_key);
		key_free(set->keys[i].private_key);
	}
	free(set->certificates);
	free(set->keys);
	free(set->folder);
	recipes_free(&set->recipes);
	*set = (struct certset){ 0 };
}

const struct set_certificate *certset_certificate(const struct certset *set, const char *id)
{
	size_t index = 0;

	return recipes_find(&set->recipes, id, &index) ? &set->certificates[index] : NULL;
}

const struct set_key *certset_key(const struct certset *set, const char *id)
{
	size_t index = 0;

	return recipes_find_key(&set->recipes, id, &index) ? &set->keys[index] : NULL;
}

const struct trust_anchor *certset_anchor(const struct certset *set, const struct recipe *recipe)
{
	return recipe->root == ROOT_RECIPE ? &set->anchor : &set->second_anchor;
}

struct view certset_holder(const struct certset *set, const struct set_certificate *certificate)
{
	if (!certificate->recipe->holder)
		return key_name_view(&certset_anchor(set, certificate->recipe)->name);
	return certificate->parsed ? certificate->cvc.field[CVC_HOLDER] : NO_BYTES;
}

bool certset_needs(const struct certset *set, const struct set_certificate *certificate)
{
	return certificate >= set->certificates + set->recipes.root_count &&
	       (certificate->present || !certificate->recipe->optional) &&
	       features_have(&set->features, certificate->recipe->feature);
}

enum certificate_effect certset_effect(const struct certset *set,
				       const struct set_certificate *certificate)
{
	const struct recipe *recipe = certificate->recipe;
	struct date effective;

	if (recipe_role(recipe) == ROLE_CVCA)
		return EFFECT_TRUST_POINT;
	if (recipe_role(&set->recipes.certificates[recipe->issuer]) == ROLE_FOREIGN_DV)
		return EFFECT_NONE;
	return cvc_parse_date(certificate->cvc.field[CVC_EFFECTIVE], &effective) &&
			       date_compare(effective, certset_anchor(set, recipe)->effective) > 0
		       ? EFFECT_DATE
		       : EFFECT_NONE;
}
