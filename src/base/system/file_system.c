#include "base/system/file_system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"

static enum path_kind kind_of(mode_t mode)
{
	if (S_ISREG(mode))
		return PATH_FILE;
	if (S_ISDIR(mode))
		return PATH_FOLDER;
	return S_ISLNK(mode) ? PATH_LINK : PATH_SPECIAL;
}

static struct path_info look_at(const char *path, int flags)
{
	struct stat status;

	if (fstatat(AT_FDCWD, path, &status, flags) != 0)
		return (struct path_info){ .kind = errno == ENOENT ? PATH_ABSENT : PATH_UNKNOWN };
	return (struct path_info){ kind_of(status.st_mode), (uint64_t)status.st_size, status.st_dev,
				   status.st_ino };
}

struct path_info path_info(const char *path)
{
	return look_at(path, 0);
}

struct path_info path_info_of_link(const char *path)
{
	return look_at(path, AT_SYMLINK_NOFOLLOW);
}

bool path_is_taken(const char *path)
{
	return access(path, F_OK) == 0;
}

char *path_resolve(const char *path)
{
	return realpath(path, NULL);
}

void file_remove(const char *folder, const char *name)
{
	char *path = path_join(folder, name);

	unlink(path);
	free(path);
}

bool folder_add(const char *path)
{
	return mkdir(path, 0700) == 0;
}

static int open_folder(const char *path)
{
	return open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

bool folder_sync(const char *path)
{
	int descriptor = open_folder(path);

	if (descriptor < 0)
		return false;
	bool ok = fsync(descriptor) == 0;
	close(descriptor);
	return ok;
}

enum lock_status folder_lock(struct folder_lock *lock, const char *path, struct error *error)
{
	lock->descriptor = open_folder(path);
	lock->is_open = lock->descriptor >= 0;
	if (!lock->is_open) {
		error_set(error, "%s: %s", path, strerror(errno));
		return LOCK_NO_FOLDER;
	}
	if (flock(lock->descriptor, LOCK_EX | LOCK_NB) == 0)
		return LOCK_TAKEN;
	enum lock_status status = errno == EWOULDBLOCK ? LOCK_BUSY : LOCK_UNSUPPORTED;
	folder_unlock(lock);
	return status;
}

void folder_unlock(struct folder_lock *lock)
{
	if (lock->is_open)
		close(lock->descriptor);
	lock->is_open = false;
}
