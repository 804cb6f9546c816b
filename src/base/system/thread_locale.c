#include "base/system/thread_locale.h"

#include <locale.h>

#include "base/memory.h"

struct thread_locale *thread_locale_new_c(void)
{
	return memory_require(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

void thread_locale_free(struct thread_locale *locale)
{
	freelocale((locale_t)locale);
}

struct thread_locale *thread_locale_use(struct thread_locale *locale)
{
	return (struct thread_locale *)uselocale((locale_t)locale);
}
