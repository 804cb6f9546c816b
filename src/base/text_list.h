/* A list of borrowed strings, such as paths or the patterns of --only. */
#ifndef BASE_TEXT_LIST_H
#define BASE_TEXT_LIST_H

#include <stdbool.h>
#include <stddef.h>

/* Starts zero-initialised. */
struct text_list {
	const char **items;
	size_t count;
};

void text_list_add(struct text_list *list, const char *text);
void text_list_free(struct text_list *list);

/* Takes shell patterns, in any letter case. */
bool patterns_match(struct text_list patterns, const char *name);

#endif
