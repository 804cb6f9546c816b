#include "base/text_list.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

void text_list_add(struct text_list *list, const char *text)
{
	list->items = memory_grow(list->items, list->count, sizeof(*list->items));
	list->items[list->count++] = text;
}

void text_list_free(struct text_list *list)
{
	free(list->items);
	*list = (struct text_list){ 0 };
}

static bool matches(const char *pattern, const char *name)
{
	return text_matches(name, pattern, PATTERN_ANY_CASE);
}

bool patterns_match(struct text_list patterns, const char *name)
{
	for (size_t i = 0; i < patterns.count; i++) {
		if (matches(patterns.items[i], name))
			return true;
	}
	return false;
}
