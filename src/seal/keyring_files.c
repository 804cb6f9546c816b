#include "seal/keyring_files.h"

#include <stdlib.h>

#include "base/file.h"
#include "base/system/file_system.h"
#include "formats/x509/armor.h"

enum {
	FILE_LIMIT = 16 << 20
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

static enum loading load_file(struct keyring *keyring, const char *path, bool is_trusted,
			      struct error *error)
{
	size_t before = keyring->count;
	struct buffer content = { 0 };
	struct armor armor = { 0 };
	bool ok = file_read(path, FILE_LIMIT, &content, error) &&
		  (armor_decode(buffer_view(&content), &armor, error) ||
		   error_locate(error, "%s", path));

	for (size_t i = 0; ok && i < armor.count; i++)
		ok = keyring_add(keyring, armor.objects[i].der, path, is_trusted) ||
		     error_set(error, "%s: not an X.509 certificate or CRL", path);
	bool is_meant = armor.damaged || keyring->count > before ||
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
