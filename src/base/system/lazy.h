/* An object that is made at its first use and lasts as long as the process. Thread-safe. */
#ifndef BASE_SYSTEM_LAZY_H
#define BASE_SYSTEM_LAZY_H

#include "base/system/thread.h"

/* Starts zero-initialised. */
struct lazy {
	struct mutex lock;
	void *object;
};

void *lazy_get(struct lazy *lazy, void *(*make)(const void *input), const void *input)
	__attribute__((returns_nonnull));

#endif
