/* Makes a signed defect list or black list from files that the user names. */
#ifndef CERTSET_LIST_FILE_H
#define CERTSET_LIST_FILE_H

#include "formats/lists/signed_list.h"

struct list_order {
	const char *description; /* as list_recipe.h reads it */
	const char *signer, *key;
	const char *csca;      /* to enclose; may be NULL */
	struct error *warning; /* gets set if the list, or a part of it, is empty; may be NULL */
};

/* Refuses a path that is taken. Gives the list's kind, and its size in bytes. */
bool list_file_write(const struct list_order *order, const char *path, enum list_kind *kind,
		     size_t *size, struct error *error);

#endif
