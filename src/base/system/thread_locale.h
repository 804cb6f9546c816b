/* The locale of the calling thread, for a library whose host program may have set any. */
#ifndef BASE_SYSTEM_THREAD_LOCALE_H
#define BASE_SYSTEM_THREAD_LOCALE_H

struct thread_locale;

struct thread_locale *thread_locale_new_c(void);
void thread_locale_free(struct thread_locale *locale);

/* Returns the locale that the thread had until now. */
struct thread_locale *thread_locale_use(struct thread_locale *locale);

#endif
