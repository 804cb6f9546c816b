#include "base/system/lazy.h"

#include "base/memory.h"

void *lazy_get(struct lazy *lazy, void *(*make)(const void *input), const void *input)
{
	mutex_lock(&lazy->lock);
	if (!lazy->object)
		lazy->object = make(input);
	void *object = lazy->object;
	mutex_unlock(&lazy->lock);
	return memory_require(object);
}
