#include "base/system/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "base/memory.h"

struct job {
	atomic_size_t next;
	size_t count;
	void (*work)(void *context, size_t index);
	void *context;
};

static void *take_work(void *argument)
{
	struct job *job = argument;

	for (size_t index = job->next++; index < job->count; index = job->next++)
		job->work(job->context, index);
	return NULL;
}

static size_t count_processors(void)
{
	cpu_set_t allowed;

	return sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? (size_t)CPU_COUNT(&allowed)
								    : 1;
}

void parallel_for(size_t count, void (*work)(void *context, size_t index), void *context)
{
	struct job job = { 0, count, work, context };
	size_t processors = count_processors();
	pthread_t threads[31];
	size_t started = 0;

	/* This thread works too, so it does no harm if no other can be started. */
	while (started < COUNT_OF(threads) && started + 1 < processors && started + 1 < count &&
	       pthread_create(&threads[started], NULL, take_work, &job) == 0)
		started++;
	take_work(&job);
	while (started > 0)
		pthread_join(threads[--started], NULL);
}
