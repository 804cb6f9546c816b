#include "seal/keyring_files.h"

#include <stdlib.h>

#include "base/file.h"
#include "base/system/file_system.h"
#include "formats/x509/armor.h"
#include "formats/x509/cms.h"
#include "formats/x509/csca.h"

enum {
	FILE_LIMIT = 2 * CSCA_LIST_LIMIT
};

static bool is_folder(const char *path)
{
	return path_info(path).kind == PATH_FOLDER;
}

enum loading {
	LOADED,
	FOREIGN, /* it is not meant to hold certificates or CRLs */
	DAMAGED, /* it is, and a CRL that is passed over would revoke nothing */
};

/* An entry that is no certificate certifies nobody, so it is passed over. */
static bool add_master_list(struct keyring *keyring, struct view der, const char *path,
			    struct error *error)
{
	struct buffer list = { 0 };
	struct departures found = { 0 };
	bool ok = csca_collect_noting(der, &list, &found, error) || error_locate(error, "%s", path);
	struct view rest = buffer_view(&list);
	struct tlv each;

	while (ok && ber_next(&rest, &each))
		keyring_add(keyring, each.whole, path, true);
	for (size_t i = 0; i < found.count; i++)
		departures_add(&keyring->departures, "%s: %s", path, found.each[i]);
	departures_free(&found);
	buffer_free(&list);
	return ok;
}

/* By its start, so that one which is cut short is known too. */
static bool is_master_list(struct view der)
{
	const size_t start_size = 256;
	size_t at = 0;

	return view_find(view_head(der, start_size), OID_MASTER_LIST, &at) ||
	       ber_present(master_list_of(der).certificates);
}

static enum loading add_object(struct keyring *keyring, struct view der, const char *path,
			       bool is_trusted, struct error *error)
{
	if (keyring_add(keyring, der, path, is_trusted))
		return LOADED;
	if (is_trusted && is_master_list(der))
		return add_master_list(keyring, der, path, error) ? LOADED : DAMAGED;
	error_set(error, "%s: not an X.509 certificate%s or CRL", path,
		  is_trusted ? ", master list" : "");
	return FOREIGN;
}

static enum loading load_file(struct keyring *keyring, const char *path, bool is_trusted,
			      struct error *error)
{
	size_t before = keyring->count;
	struct buffer content = { 0 };
	struct armor armor = { 0 };
	bool ok = file_read(path, FILE_LIMIT, &content, error) &&
		  (armor_decode(buffer_view(&content), &armor, error) ||
		   error_locate(error, "%s", path));
	enum loading last = LOADED;
	for (size_t i = 0; ok && i < armor.count; i++) {
		last = add_object(keyring, armor.objects[i].der, path, is_trusted, error);
		ok = last == LOADED;
	}
	bool is_meant = armor.damaged || last == DAMAGED || keyring->count > before ||
			text_matches(path, "*.crl", PATTERN_ANY_CASE);
	armor_free(&armor);
	buffer_free(&content);
	if (ok)
		return LOADED;
	return is_meant ? DAMAGED : FOREIGN;
}

/* NOLINTNEXTLINE(misc-no-recursion): `levels` falls */
static enum loading load_folder(struct keyring *keyring, const char *folder, bool is_trusted,
				int levels, struct error *error)
{
	struct folder_list list;
	bool ok = true;

	if (!folder_list(folder, &list, error))
		return FOREIGN;
	for (size_t i = 0; ok && i < list.count; i++) {
		char *path = path_join(folder, list.names[i]);

		if (!is_folder(path))
			ok = load_file(keyring, path, is_trusted, error) != DAMAGED;
		else if (levels > 0)
			ok = load_folder(keyring, path, is_trusted, levels - 1, error) != DAMAGED;
		free(path);
	}
	folder_list_free(&list);
	return ok ? LOADED : DAMAGED;
}

bool keyring_load(struct keyring *keyring, const char *path, bool is_trusted, struct error *error)
{
	size_t before = keyring->count;

	if (!is_folder(path))
		return load_file(keyring, path, is_trusted, error) == LOADED;
	return load_folder(keyring, path, is_trusted, 1, error) == LOADED &&
	       (keyring->count > before ||
		error_set(error, "%s: no certificate is in this folder", path));
}
