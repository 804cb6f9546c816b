#include "base/system/scratch.h"

#include <errno.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

char *scratch_create(struct error *error)
{
	const char *parent = getenv("TMPDIR");
	char *path = path_join(parent && *parent ? parent : "/tmp", PACKAGE_NAME "-XXXXXX");

	if (mkdtemp(path))
		return path;
	error_set(error, "%s: %s", path, strerror(errno));
	free(path);
	return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
	(void)status;
	(void)kind;
	(void)place;
	remove(path); /* what cannot be removed must not keep the rest */
	return 0;
}

void scratch_remove(char *path)
{
	const int open_folders = 16;

	if (path)
		nftw(path, remove_entry, open_folders, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
	free(path);
}

bool program_is_installed(const char *name)
{
	const char *search = getenv("PATH");
	bool found = false;

	if (strchr(name, '/'))
		return access(name, X_OK) == 0;
	char *folders = text_copy(search ? search : "/bin:/usr/bin");
	for (char *rest = folders; rest && !found;) {
		char *path = path_join(text_cut(&rest, ":"), name);

		found = access(path, X_OK) == 0;
		free(path);
	}
	free(folders);
	return found;
}

bool user_is_root(void)
{
	return geteuid() == 0;
}
