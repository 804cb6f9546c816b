#include "pki/files.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/system/file_system.h"

enum {
	LARGEST_FILE = 256 << 20,
	DEEPEST_FOLDER = 16
};

/* What came of the several things in a folder or file. */
struct add_result {
	struct pki_files *files;
	enum pki_add_status status;
};

/* One foreign thing among others is passed over aloud. Returns whether to go on. */
static bool gather(struct add_result *added, enum pki_add_status status, const struct error *error)
{
	struct pki_files *files = added->files;

	if (status != PKI_FOREIGN) {
		added->status = status;
		return status == PKI_ADDED;
	}
	files->passed_over =
		memory_grow(files->passed_over, files->passed_over_count, sizeof(char *));
	files->passed_over[files->passed_over_count++] = text_copy(error->text);
	return true;
}

static enum pki_add_status add_object(struct pki_set *set, const struct pki_file *file,
				      size_t index, struct pki_input input, struct error *error)
{
	const struct armor_object *object = &file->armor.objects[index];
	char *name = file->armor.count > 1 ? text_format("%s#%zu", file->path, index + 1)
					   : text_copy(file->path);

	input.name = name;
	input.der = object->der;
	if (!input.state)
		input.state = country_by_code(view_of_text(object->country));
	enum pki_add_status status = pki_set_add(set, &input, error);
	if (status != PKI_ADDED && object->line > 0)
		error_locate(error, "line %zu", object->line);
	if (status != PKI_ADDED)
		error_locate(error, "%s", file->path);
	free(name);
	return status;
}

static enum pki_add_status add_objects(struct pki_files *files, struct pki_file *file,
				       const struct pki_input *how, struct error *error)
{
	struct add_result added = { files, PKI_FOREIGN };

	if (!file_read(file->path, LARGEST_FILE, &file->content, error))
		return PKI_REFUSED;
	if (!armor_decode(buffer_view(&file->content), &file->armor, error)) {
		error_locate(error, "%s", file->path);
		return file->armor.damaged ? PKI_REFUSED : PKI_FOREIGN;
	}
	if (file->armor.count == 1)
		return add_object(files->set, file, 0, *how, error);
	for (size_t i = 0; i < file->armor.count &&
			   gather(&added, add_object(files->set, file, i, *how, error), error);
	     i++)
		continue;
	return added.status;
}

static void free_file(struct pki_file *file)
{
	armor_free(&file->armor);
	buffer_free(&file->content);
	free(file->path);
}

/* A foreign file is forgotten: it may be a private key, which must not reach the run folder. */
static enum pki_add_status add_file(struct pki_files *files, const char *path,
				    const struct pki_input *how, struct error *error)
{
	struct pki_file file = { .path = text_copy(path) };
	enum pki_add_status status = add_objects(files, &file, how, error);

	if (status == PKI_FOREIGN) {
		free_file(&file);
		return status;
	}
	files->files = memory_grow(files->files, files->count, sizeof(*files->files));
	files->files[files->count++] = file;
	return status;
}

static enum pki_add_status add_path(struct pki_files *files, const char *path,
				    const struct pki_input *how, unsigned depth,
				    struct error *error);

// NOLINTNEXTLINE(misc-no-recursion): DEEPEST_FOLDER bounds it
static enum pki_add_status add_folder(struct pki_files *files, const char *path,
				      const struct pki_input *how, unsigned depth,
				      struct error *error)
{
	struct add_result added = { files, PKI_FOREIGN };
	struct folder_list list = { 0 };

	if (depth >= DEEPEST_FOLDER) {
		error_set(error, "%s: folders nested deeper than the limit of %d", path,
			  DEEPEST_FOLDER);
		return PKI_REFUSED;
	}
	bool ok = folder_list(path, &list, error);

	for (size_t i = 0; ok && i < list.count; i++) {
		char *inner = path_join(path, list.names[i]);

		ok = gather(&added, add_path(files, inner, how, depth + 1, error), error);
		free(inner);
	}
	folder_list_free(&list);
	if (ok && added.status == PKI_FOREIGN)
		error_set(error, "%s: the folder holds no certificate, CRL or list", path);
	return ok ? added.status : PKI_REFUSED;
}

// NOLINTNEXTLINE(misc-no-recursion)
static enum pki_add_status add_path(struct pki_files *files, const char *path,
				    const struct pki_input *how, unsigned depth,
				    struct error *error)
{
	struct path_info info = path_info(path);

	if (info.kind == PATH_ABSENT || info.kind == PATH_UNKNOWN)
		return add_file(files, path, how, error); /* which says why */
	if (depth > 0 && info.kind == PATH_SPECIAL) {
		error_set(error, "%s: it is no regular file", path);
		return PKI_FOREIGN;
	}
	if (info.size > LARGEST_FILE) {
		error_set(error, "%s: larger than the limit of %d MiB", path, LARGEST_FILE >> 20);
		return PKI_REFUSED;
	}
	struct label identity = label_format("%ju %ju %d", (uintmax_t)info.device,
					     (uintmax_t)info.number, how->issuer_only);
	if (json_object_get(files->seen, identity.text))
		return PKI_ADDED;
	json_put(files->seen, identity.text, json_true());
	enum pki_add_status status;
	if (info.kind == PATH_FOLDER)
		status = add_folder(files, path, how, depth, error);
	else
		status = add_file(files, path, how, error);
	if (status != PKI_ADDED)
		json_object_del(files->seen, identity.text);
	return status;
}

bool pki_files_add(struct pki_files *files, const char *path, const struct pki_input *how,
		   struct error *error)
{
	if (!files->seen)
		files->seen = json_object();
	return add_path(files, path, how, 0, error) == PKI_ADDED;
}

void pki_files_free(struct pki_files *files)
{
	pki_set_free(files->set);
	for (size_t i = 0; i < files->count; i++)
		free_file(&files->files[i]);
	for (size_t i = 0; i < files->passed_over_count; i++)
		free(files->passed_over[i]);
	free(files->passed_over);
	free(files->files);
	json_decref(files->seen);
}
