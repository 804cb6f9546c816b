#include "certset/import.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/system/file_system.h"
#include "certset/certset.h"
#include "certset/matching.h"

/* Where the path will lead once its missing folders are made. The caller frees it. */
static char *resolve_new(const char *path)
{
	char *names = text_copy(path);
	char *result = path_resolve(*path == '/' ? "/" : ".");

	for (char *rest = names; result && rest;) {
		const char *name = text_cut(&rest, "/");
		char *joined = text_format("%s/%s", result, name);
		char *resolved = path_resolve(joined);

		if (!resolved && text_equal(name, "..")) {
			*strrchr(result, '/') = '\0';
			resolved = text_copy(result);
		} else if (!resolved) {
			resolved = text_copy(!*name || text_equal(name, ".") ? result : joined);
		}
		free(joined);
		free(result);
		result = resolved;
	}
	free(names);
	return result;
}

static bool check_apart(const char *vendor_folder, const char *folder, struct error *error)
{
	char *outer = path_resolve(vendor_folder);
	char *inner = resolve_new(folder);
	size_t size = outer ? strlen(outer) : 0;
	bool is_inside = outer && inner && strncmp(inner, outer, size) == 0 &&
			 (inner[size] == '/' || inner[size] == '\0');

	free(inner);
	free(outer);
	return !is_inside ||
	       error_set(
		       error,
		       "%s lies in the vendor's folder, which stays as it is; name one outside %s",
		       folder, vendor_folder);
}

static bool add_root(struct parcel *parcel, const char *path, struct error *error)
{
	struct buffer file = { 0 };
	struct cvc cvc;
	bool ok = !path || certset_read_certificate(path, &file, &cvc, error);

	if (ok && path)
		parcel_add_certificate(parcel, path, buffer_view(&file));
	buffer_free(&file);
	return ok;
}

static void list_match(struct import_listing *listing, const char *id, const char *source)
{
	json_append(listing->matched,
		    json_pack("{so so}", "id", json_text(id), "file", json_text(source)));
}

static bool write_certificates(const struct matching *matching, const char *folder,
			       struct import_listing *listing, struct error *error)
{
	for (size_t i = 0; i < matching->recipes->count; i++) {
		const struct recipe *recipe = &matching->recipes->certificates[i];
		const struct chain_member *member = matching->members[i];

		if (!member)
			continue;
		if (!file_write(folder, certset_file(recipe).text,
				buffer_view(&member->certificate->file), WRITE_ATOMIC, error))
			return false;
		list_match(listing, recipe->id, member->certificate->source);
	}
	return true;
}

static bool is_private_half(const struct key *key, const struct chain_key *certified)
{
	return certified && key_same_public(key, certified->key);
}

static bool write_keys(const struct matching *matching, const struct parcel *parcel,
		       const char *folder, struct import_listing *listing, struct error *error)
{
	const struct key_store *store = &parcel->store;
	struct buffer pkcs8 = { 0 };
	bool ok = true;

	for (size_t i = 0; ok && i < matching->recipes->key_count; i++) {
		const struct key_recipe *recipe = &matching->recipes->keys[i];
		size_t found = 0;

		while (found < store->count &&
		       !is_private_half(store->keys[found], matching->keys[i]))
			found++;
		if (found == store->count)
			continue;
		buffer_truncate(&pkcs8, 0);
		key_encode_private(store->keys[found], &pkcs8);
		ok = file_write(folder, certset_key_file(recipe).text, buffer_view(&pkcs8),
				WRITE_ATOMIC, error);
		list_match(listing, recipe->id, parcel->key_sources[found]);
	}
	buffer_free(&pkcs8);
	return ok;
}

static void pass_over_spares(const struct matching *matching, struct parcel *parcel)
{
	struct error reason;

	for (size_t i = 0; i < parcel->count; i++) {
		if (matching_explain_spare(matching, &matching->chains->members[i], &reason))
			parcel_pass_over(parcel, parcel->certificates[i].source, reason.text);
	}
	for (size_t i = 0; i < parcel->store.count; i++) {
		bool is_used = false;

		for (size_t j = 0; j < matching->recipes->key_count; j++)
			is_used |= is_private_half(parcel->store.keys[i], matching->keys[j]);
		if (!is_used)
			parcel_pass_over(parcel, parcel->key_sources[i],
					 "a private key that no certificate of the set holds");
	}
}

bool certset_import(const char *vendor_folder, const struct set_order *order, const char *folder,
		    struct import_listing *listing, struct error *error)
{
	struct recipes recipes = { 0 };
	struct parcel parcel = { 0 };
	struct chains chains = { 0 };
	struct matching matching = { .recipes = &recipes, .order = order, .chains = &chains };
	bool ok = check_apart(vendor_folder, folder, error) &&
		  recipes_load(order->book, &recipes, error) &&
		  parcel_read(vendor_folder, &parcel, error) &&
		  (parcel.count > 0 ||
		   error_set(error, "%s holds no CV certificate", vendor_folder)) &&
		  add_root(&parcel, order->root_certificate, error);

	*listing = (struct import_listing){ json_array(), json_array() };
	if (ok)
		chains_find(&parcel, &chains);
	ok = ok && (matching_find(&matching, error) || error_locate(error, "%s", vendor_folder)) &&
	     folder_create(folder, error) &&
	     write_certificates(&matching, folder, listing, error) &&
	     write_keys(&matching, &parcel, folder, listing, error);
	if (ok)
		pass_over_spares(&matching, &parcel);
	for (size_t i = 0; i < parcel.passed_over_count; i++)
		json_append(listing->passed_over,
			    json_pack("{so so}", "file", json_text(parcel.passed_over[i].source),
				      "reason", json_text(parcel.passed_over[i].reason)));
	matching_free(&matching);
	chains_free(&chains);
	parcel_free(&parcel);
	recipes_free(&recipes);
	return ok;
}
