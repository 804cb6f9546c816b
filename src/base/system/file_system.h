/* What a path names, and folders as things to add, sync and lock. file.h reads and writes. */
#ifndef BASE_SYSTEM_FILE_SYSTEM_H
#define BASE_SYSTEM_FILE_SYSTEM_H

#include <stdint.h>

#include "base/error.h"

enum path_kind {
	PATH_ABSENT,
	PATH_UNKNOWN, /* it cannot be looked at; errno says why */
	PATH_FILE,
	PATH_FOLDER,
	PATH_LINK,
	PATH_SPECIAL, /* a device, a pipe or a socket */
};

struct path_info {
	enum path_kind kind;
	uint64_t size;
	uint64_t device, number; /* together the same for every path to one file */
};

/* The first follows a symbolic link, and so never says PATH_LINK. */
struct path_info path_info(const char *path);
struct path_info path_info_of_link(const char *path);

/* Follows a symbolic link. */
bool path_is_taken(const char *path);

/* Absolute and without links; the caller frees it. NULL, and errno, if nothing is there. */
char *path_resolve(const char *path);

/* Does nothing if the file is not there. */
void file_remove(const char *folder, const char *name);

/* Creates one private folder. False if that fails, also because it is there already. */
bool folder_add(const char *path);

/* Returns when the names in the folder are on the disk. On failure errno says why. */
bool folder_sync(const char *path);

/* Keeps other processes from a folder, as far as they ask. Starts zero-initialised. */
struct folder_lock {
	bool is_open;
	int descriptor;
};

enum lock_status {
	LOCK_TAKEN,
	LOCK_BUSY,
	LOCK_UNSUPPORTED, /* by the file system */
	LOCK_NO_FOLDER,   /* the only status that comes with an error */
};

/* Does not wait. The lock ends with the process at the latest. */
enum lock_status folder_lock(struct folder_lock *lock, const char *path, struct error *error);
void folder_unlock(struct folder_lock *lock);

#endif
