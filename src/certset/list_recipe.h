/* Makes the content of a defect list or a black list from its description in JSON. */
#ifndef CERTSET_LIST_RECIPE_H
#define CERTSET_LIST_RECIPE_H

#include "formats/lists/signed_list.h"

enum {
	LIST_RECIPE_FORMAT = 1
};

struct made_list {
	enum list_kind kind;
	char *description;
	struct buffer content;
	struct error warning; /* if the list, or a part of it, is empty */
};

/* Paths within the file count from its folder. The caller frees `made` in either case. */
bool list_recipe_make(const char *path, struct made_list *made, struct error *error);
void made_list_free(struct made_list *made);

#endif
