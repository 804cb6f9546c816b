/* Sorts the indices of an array under names, which keep the order of their first appearance. */
#ifndef RESULTS_BUCKETS_H
#define RESULTS_BUCKETS_H

#include "base/json.h"

struct bucket {
	char *name;
	size_t *members;
	size_t count;
};

/* Starts zero-initialised. */
struct buckets {
	struct bucket *at;
	size_t count;
	json_t *by_name;
};

/* Returns the bucket's own copy of the name. */
const char *buckets_add(struct buckets *buckets, const char *name, size_t member);

/* An empty bucket if there is none of that name. */
const struct bucket *buckets_find(const struct buckets *buckets, const char *name);
void buckets_free(struct buckets *buckets);

#endif
