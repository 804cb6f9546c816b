#include "results/buckets.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

static struct bucket *find(const struct buckets *buckets, const char *name)
{
	const json_t *index = json_object_get(buckets->by_name, name);

	return index ? &buckets->at[json_integer_value(index)] : NULL;
}

static struct bucket *create(struct buckets *buckets, const char *name)
{
	if (!buckets->by_name)
		buckets->by_name = memory_require(json_object());
	/* Unchecked, since a file's name need not be UTF-8. */
	if (json_object_set_new_nocheck(buckets->by_name, name,
					json_integer((json_int_t)buckets->count)) != 0)
		fatal("out of memory");
	buckets->at = memory_grow(buckets->at, buckets->count, sizeof(*buckets->at));
	buckets->at[buckets->count].name = text_copy(name);
	return &buckets->at[buckets->count++];
}

const char *buckets_add(struct buckets *buckets, const char *name, size_t member)
{
	struct bucket *bucket = find(buckets, name);

	if (!bucket)
		bucket = create(buckets, name);
	bucket->members = memory_grow(bucket->members, bucket->count, sizeof(*bucket->members));
	bucket->members[bucket->count++] = member;
	return bucket->name;
}

const struct bucket *buckets_find(const struct buckets *buckets, const char *name)
{
	static const struct bucket empty = { 0 };
	const struct bucket *bucket = find(buckets, name);

	return bucket ? bucket : &empty;
}

void buckets_free(struct buckets *buckets)
{
	for (size_t i = 0; i < buckets->count; i++) {
		free(buckets->at[i].name);
		free(buckets->at[i].members);
	}
	free(buckets->at);
	json_decref(buckets->by_name);
	*buckets = (struct buckets){ 0 };
}
