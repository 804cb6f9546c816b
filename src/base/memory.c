#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fatal(const char *cause)
{
	fprintf(stderr, "emrtdtest: cannot go on: %s\n", cause);
	exit(3);
}

void *memory_require(void *allocation)
{
	if (!allocation)
		fatal("out of memory");
	return allocation;
}

void *memory_alloc(size_t count, size_t size)
{
	return memory_require(calloc(count ? count : 1, size));
}

void *memory_grow(void *array, size_t count, size_t size)
{
	/* The capacity is implied: the next power of two. */
	if ((count & (count - 1)) == 0)
		array = reallocarray(array, count ? 2 * count : 1, size);
	uint8_t *bytes = memory_require(array);
	memset(bytes + count * size, 0, size);
	return bytes;
}

void memory_wipe(void *secret, size_t size)
{
	if (secret)
		explicit_bzero(secret, size);
}
