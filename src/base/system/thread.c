#include "base/system/thread.h"

#include <time.h>

#include "base/memory.h"

struct thread thread_start(void *(*run)(void *context), void *context)
{
	struct thread thread;

	if (pthread_create(&thread.id, NULL, run, context) != 0)
		fatal("no thread can be started");
	return thread;
}

void thread_join(struct thread thread)
{
	pthread_join(thread.id, NULL);
}

/* On Linux, all zeros is PTHREAD_MUTEX_INITIALIZER. */
void mutex_lock(struct mutex *mutex)
{
	pthread_mutex_lock(&mutex->handle);
}

void mutex_unlock(struct mutex *mutex)
{
	pthread_mutex_unlock(&mutex->handle);
}

void monitor_init(struct monitor *monitor)
{
	pthread_condattr_t attributes;

	*monitor = (struct monitor){ 0 };
	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&monitor->condition, &attributes);
	pthread_condattr_destroy(&attributes);
}

void monitor_destroy(struct monitor *monitor)
{
	pthread_cond_destroy(&monitor->condition);
}

void monitor_lock(struct monitor *monitor)
{
	mutex_lock(&monitor->mutex);
}

void monitor_unlock(struct monitor *monitor)
{
	mutex_unlock(&monitor->mutex);
}

void monitor_wait(struct monitor *monitor, double seconds)
{
	const long long nanoseconds_a_second = 1000000000;
	struct timespec end;

	clock_gettime(CLOCK_MONOTONIC, &end);
	long long nanoseconds = end.tv_nsec + (long long)(seconds * (double)nanoseconds_a_second);
	end.tv_sec += (time_t)(nanoseconds / nanoseconds_a_second);
	end.tv_nsec = (long)(nanoseconds % nanoseconds_a_second);
	pthread_cond_timedwait(&monitor->condition, &monitor->mutex.handle, &end);
}

void monitor_wake_all(struct monitor *monitor)
{
	pthread_cond_broadcast(&monitor->condition);
}
