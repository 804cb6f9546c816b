/* Threads, locks, and waiting for another thread. */
#ifndef BASE_SYSTEM_THREAD_H
#define BASE_SYSTEM_THREAD_H

#include <pthread.h>

struct thread {
	pthread_t id;
};

/* Ends the process if no thread can be started. */
struct thread thread_start(void *(*run)(void *context), void *context);
void thread_join(struct thread thread);

/* Starts zero-initialised, and needs no clean-up. A thread must not take it twice. */
struct mutex {
	pthread_mutex_t handle;
};

void mutex_lock(struct mutex *mutex);
void mutex_unlock(struct mutex *mutex);

/* A lock on which threads can sleep until they are woken or their time is up. */
struct monitor {
	struct mutex mutex;
	pthread_cond_t condition;
};

void monitor_init(struct monitor *monitor);
void monitor_destroy(struct monitor *monitor);
void monitor_lock(struct monitor *monitor);
void monitor_unlock(struct monitor *monitor);

/* Both need the lock. A wait may end early, so the caller checks what it waits for. */
void monitor_wait(struct monitor *monitor, double seconds);
void monitor_wake_all(struct monitor *monitor);

#endif
