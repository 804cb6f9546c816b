/* Allocation that cannot fail: every input has a size limit, so running out ends the process. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Ends the process with exit status 3, for faults of the machine that no caller can handle. */
_Noreturn void fatal(const char *cause);

/* Returns its argument, or ends the process if that is NULL. For other libraries' allocations. */
void *memory_require(void *allocation) __attribute__((returns_nonnull));

/* Zero-filled. */
void *memory_alloc(size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for one more zero-filled element after the first `count`. */
void *memory_grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));

void memory_wipe(void *secret, size_t size);

#endif
