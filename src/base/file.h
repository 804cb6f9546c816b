/* Files and folders. What is written may hold keys or personal data, so it is private. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include <stdio.h>

#include "base/bytes.h"
#include "base/error.h"

/* The caller frees these paths. */
char *path_join(const char *folder, const char *name);
char *path_beside(const char *file, const char *path); /* as seen from the folder of `file` */

/* Where a shipped file is, such as "ics/ics.xsd". EMRTD_DATA_DIR overrides the search. */
char *path_of_resource(const char *name);

const char *path_name(const char *path);
bool path_exists(const char *folder, const char *name);

/* Replaces `content`. Refuses a file of more than `limit` bytes. */
bool file_read(const char *path, size_t limit, struct buffer *content, struct error *error);
bool file_read_in(const char *folder, const char *name, size_t limit, struct buffer *content,
		  struct error *error);

/* For a file of any size. Refuses a symbolic link. */
bool file_read_pieces(const char *path, void (*take)(void *context, struct view piece),
		      void *context, struct error *error);

enum durability {
	WRITE_ATOMIC,  /* a reader sees the old file or the new, even if the process dies */
	WRITE_DURABLE, /* and the new one is on the disk when the call returns */
};

bool file_write(const char *folder, const char *name, struct view content,
		enum durability durability, struct error *error);

/* The same in a subfolder, which is created if it is missing. */
bool file_write_below(const char *folder, const char *subfolder, const char *name,
		      struct view content, enum durability durability, struct error *error);

/* Refuses a path that is taken. */
bool file_write_new(const char *path, struct view content, struct error *error);

/* A file that is written as a stream, and gets its name only when it is whole. */
struct draft {
	FILE *out;
	const char *folder, *name;
	char *hidden_path;
};

/* Every draft that was opened must be committed, which reports any error in writing it. */
bool draft_open(struct draft *draft, const char *folder, const char *name, struct error *error);
bool draft_commit(struct draft *draft, enum durability durability, struct error *error);

/* Writes everything to a descriptor. On failure errno says why. */
bool file_write_all(int descriptor, struct view content);

/* Creates a folder and its parents, or takes an empty one. Nothing is ever overwritten. */
bool folder_create(const char *path, struct error *error);

struct folder_list {
	char **names; /* sorted */
	size_t count;
};

/* The first leaves out names that start with a dot. */
bool folder_list(const char *path, struct folder_list *list, struct error *error);
bool folder_list_with_hidden(const char *path, struct folder_list *list, struct error *error);
void folder_list_free(struct folder_list *list);

#endif
