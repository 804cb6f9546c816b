#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/system/file_system.h"
#include "base/text.h"

static bool system_error(struct error *error, const char *path)
{
	return error_set(error, "%s: %s", path, strerror(errno));
}

char *path_join(const char *folder, const char *name)
{
	size_t length = strlen(folder);

	return text_format("%s%s%s", folder, length && folder[length - 1] == '/' ? "" : "/", name);
}

const char *path_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

char *path_beside(const char *file, const char *path)
{
	if (path[0] == '/')
		return text_copy(path);
	return text_format("%.*s%s", (int)(path_name(file) - file), file, path);
}

bool path_exists(const char *folder, const char *name)
{
	char *path = path_join(folder, name);
	bool exists = path_is_taken(path);

	free(path);
	return exists;
}

/* 0 for a pipe or a device, which must be read to find out. */
static size_t known_size(int descriptor)
{
	struct stat status;

	return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size
									  : 0;
}

static bool read_up_to(int descriptor, size_t limit, struct buffer *content)
{
	const size_t chunk = 16384;
	ssize_t count = 0;

	do {
		size_t size = content->size;

		count = read(descriptor, buffer_extend(content, chunk), chunk);
		buffer_truncate(content, size + (count > 0 ? (size_t)count : 0));
	} while (count > 0 ? content->size <= limit : count < 0 && errno == EINTR);
	return count >= 0;
}

bool file_read(const char *path, size_t limit, struct buffer *content, struct error *error)
{
	/* Opening a pipe that nobody writes to must not hang. */
	int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

	buffer_truncate(content, 0);
	if (descriptor < 0)
		return system_error(error, path);
	bool is_too_large = known_size(descriptor) > limit;
	bool ok = is_too_large ||
		  (fcntl(descriptor, F_SETFL, 0) == 0 && read_up_to(descriptor, limit, content)) ||
		  system_error(error, path);
	close(descriptor);
	if (ok && (is_too_large || content->size > limit))
		return error_set(error, "%s: larger than the limit of %zu KiB", path, limit / 1024);
	return ok;
}

bool file_read_in(const char *folder, const char *name, size_t limit, struct buffer *content,
		  struct error *error)
{
	char *path = path_join(folder, name);
	bool ok = file_read(path, limit, content, error);

	free(path);
	return ok;
}

bool file_read_pieces(const char *path, void (*take)(void *context, struct view piece),
		      void *context, struct error *error)
{
	int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
	uint8_t piece[1 << 16];
	ssize_t count = 0;

	if (descriptor < 0)
		return system_error(error, path);
	while ((count = read(descriptor, piece, sizeof(piece))) > 0)
		take(context, view_head(VIEW_OF(piece), (size_t)count));
	bool ok = count == 0 || system_error(error, path);
	close(descriptor);
	return ok;
}

bool file_write_all(int descriptor, struct view content)
{
	while (content.size > 0) {
		ssize_t count = write(descriptor, content.at, content.size);

		if (count < 0 && errno != EINTR)
			return false;
		content = view_after(content, count > 0 ? (size_t)count : 0);
	}
	return true;
}

bool draft_open(struct draft *draft, const char *folder, const char *name, struct error *error)
{
	*draft = (struct draft){ .folder = folder,
				 .name = name,
				 .hidden_path = text_format("%s/.%s.XXXXXX", folder, name) };
	int descriptor = mkostemp(draft->hidden_path, O_CLOEXEC);

	if (descriptor < 0) {
		error_set(error, "%s/%s: %s", folder, name, strerror(errno));
		free(draft->hidden_path);
		return false;
	}
	draft->out = memory_require(fdopen(descriptor, "w"));
	return true;
}

bool draft_commit(struct draft *draft, enum durability durability, struct error *error)
{
	bool durable = durability == WRITE_DURABLE;
	char *path = path_join(draft->folder, draft->name);
	bool ok = fflush(draft->out) == 0 && !ferror(draft->out) &&
		  (!durable || fsync(fileno(draft->out)) == 0) &&
		  rename(draft->hidden_path, path) == 0 && (!durable || folder_sync(draft->folder));

	if (!ok) {
		system_error(error, path);
		unlink(draft->hidden_path);
	}
	fclose(draft->out);
	free(draft->hidden_path);
	free(path);
	return ok;
}

bool file_write(const char *folder, const char *name, struct view content,
		enum durability durability, struct error *error)
{
	struct draft draft;

	if (!draft_open(&draft, folder, name, error))
		return false;
	setvbuf(draft.out, NULL, _IONBF, 0); /* stdio's buffer would keep a copy of a key */
	if (content.size > 0)
		fwrite(content.at, 1, content.size, draft.out);
	return draft_commit(&draft, durability, error);
}

bool file_write_below(const char *folder, const char *subfolder, const char *name,
		      struct view content, enum durability durability, struct error *error)
{
	char *path = path_join(folder, subfolder);

	folder_add(path); /* a failure shows when the file is written */
	bool ok = file_write(path, name, content, durability, error);
	free(path);
	return ok;
}

bool file_write_new(const char *path, struct view content, struct error *error)
{
	int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	bool ok = (descriptor >= 0 && file_write_all(descriptor, content)) ||
		  system_error(error, path);

	if (descriptor >= 0)
		close(descriptor);
	return ok;
}

static void create_parents(const char *path)
{
	char *parent = text_copy(path);

	/* A failure here shows when the folder itself is created. */
	for (char *slash = strchr(parent, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		mkdir(parent, 0777);
		*slash = '/';
	}
	free(parent);
}

bool folder_create(const char *path, struct error *error)
{
	struct folder_list list;

	create_parents(path);
	if (folder_add(path))
		return true;
	if (errno != EEXIST)
		return system_error(error, path);
	if (!folder_list(path, &list, error))
		return false;
	bool empty = list.count == 0;
	folder_list_free(&list);
	if (!empty)
		return error_set(error, "%s: this folder is not empty; name a new one", path);
	return chmod(path, 0700) == 0 || system_error(error, path);
}

static int compare_names(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool list_names(const char *path, bool with_hidden, struct folder_list *list,
		       struct error *error)
{
	DIR *folder = opendir(path);

	*list = (struct folder_list){ 0 };
	if (!folder)
		return system_error(error, path);
	for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
		if (entry->d_name[0] == '.' && (!with_hidden || text_equal(entry->d_name, ".") ||
						text_equal(entry->d_name, "..")))
			continue;
		list->names = memory_grow(list->names, list->count, sizeof(*list->names));
		list->names[list->count++] = text_copy(entry->d_name);
	}
	closedir(folder);
	if (list->count > 0)
		qsort(list->names, list->count, sizeof(*list->names), compare_names);
	return true;
}

bool folder_list(const char *path, struct folder_list *list, struct error *error)
{
	return list_names(path, false, list, error);
}

bool folder_list_with_hidden(const char *path, struct folder_list *list, struct error *error)
{
	return list_names(path, true, list, error);
}

void folder_list_free(struct folder_list *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->names[i]);
	free(list->names);
	*list = (struct folder_list){ 0 };
}
