/* A loop that runs on all processors. */
#ifndef BASE_SYSTEM_PARALLEL_H
#define BASE_SYSTEM_PARALLEL_H

#include <stddef.h>

/* Calls `work` once for each index below `count`, on all processors, and waits for the end. */
void parallel_for(size_t count, void (*work)(void *context, size_t index), void *context);

#endif
