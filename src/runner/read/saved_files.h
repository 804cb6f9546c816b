/* A folder of files that this program or another has saved from a chip. */
#ifndef RUNNER_READ_SAVED_FILES_H
#define RUNNER_READ_SAVED_FILES_H

#include "base/error.h"
#include "formats/lds/lds.h"

struct saved_files {
	struct buffer content[FILE_COUNT]; /* `at` is NULL for a file that is absent */
};

/*
 * Knows each file by its name or its file identifier, and by its tag where the name says nothing.
 * Of a run folder, it takes the subfolder files/.
 * Fails if the folder cannot be read, has none of the files, or has two names for one. The caller
 * frees `files` in either case.
 */
bool saved_files_load(const char *folder, bool needs_sod, struct saved_files *files,
		      struct error *error);
void saved_files_free(struct saved_files *files);

#endif
