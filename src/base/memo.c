#include "base/memo.h"

#include <search.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/system/thread.h"

struct memo {
	struct mutex lock;
	void *tree;
	size_t size;
	void (*compute)(const void *input, void *result);
};

struct memo_entry {
	struct view key;
	struct mutex lock; /* held while the result is computed */
	void *result;
};

struct memo *memo_new(size_t size, void (*compute)(const void *input, void *result))
{
	struct memo *memo = memory_alloc(1, sizeof(*memo));

	memo->size = size;
	memo->compute = compute;
	return memo;
}

static void free_entry(void *node)
{
	struct memo_entry *entry = node;

	free(entry->result);
	free(entry);
}

void memo_free(struct memo *memo)
{
	tdestroy(memo->tree, free_entry);
	free(memo);
}

static int compare(const void *a, const void *b)
{
	return view_compare(((const struct memo_entry *)a)->key,
			    ((const struct memo_entry *)b)->key);
}

const void *memo_get(struct memo *memo, struct view key, const void *input)
{
	struct memo_entry *fresh = memory_alloc(1, sizeof(*fresh));

	fresh->key = key;
	mutex_lock(&memo->lock);
	struct memo_entry *entry =
		*(struct memo_entry **)memory_require(tsearch(fresh, &memo->tree, compare));
	mutex_unlock(&memo->lock);
	if (entry != fresh)
		free_entry(fresh);
	mutex_lock(&entry->lock);
	if (!entry->result) {
		entry->result = memory_alloc(1, memo->size);
		memo->compute(input, entry->result);
	}
	mutex_unlock(&entry->lock);
	return entry->result;
}
