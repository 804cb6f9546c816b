#include "service/http/watchdog.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <sys/socket.h>

#include "base/date.h"
#include "base/memory.h"
#include "service/alarm.h"

static const double round_seconds = 0.2;

struct watch {
	struct watchdog *watchdog;
	int socket;
	_Atomic double deadline;
	LIST_ENTRY(watch) link;
};

struct watchdog {
	struct alarm alarm; /* its lock guards the rest */
	pthread_t thread;
	LIST_HEAD(, watch) watches;
	size_t count, most;
	bool stopping;
};

/* The thread of the connection sees the end of its input, and cleans up. */
static void cut_off(struct watch *watch)
{
	shutdown(watch->socket, SHUT_RDWR);
	watch->deadline = INFINITY;
}

static void *enforce_deadlines(void *context)
{
	struct watchdog *watchdog = context;

	alarm_lock(&watchdog->alarm);
	while (!watchdog->stopping) {
		double now = clock_seconds();

		for (struct watch *each = LIST_FIRST(&watchdog->watches); each;
		     each = LIST_NEXT(each, link)) {
			if (each->deadline < now)
				cut_off(each);
		}
		alarm_wait(&watchdog->alarm, round_seconds);
	}
	alarm_unlock(&watchdog->alarm);
	return NULL;
}

struct watchdog *watchdog_start(size_t most)
{
	struct watchdog *watchdog = memory_alloc(1, sizeof(*watchdog));

	watchdog->most = most;
	alarm_init(&watchdog->alarm);
	watchdog->thread = thread_start(enforce_deadlines, watchdog);
	return watchdog;
}

void watchdog_stop(struct watchdog *watchdog)
{
	alarm_lock(&watchdog->alarm);
	watchdog->stopping = true;
	alarm_ring(&watchdog->alarm);
	alarm_unlock(&watchdog->alarm);
	pthread_join(watchdog->thread, NULL);
	alarm_destroy(&watchdog->alarm);
	free(watchdog);
}

static void displace_one(struct watchdog *watchdog)
{
	struct watch *chosen = NULL;

	for (struct watch *each = LIST_FIRST(&watchdog->watches); each;
	     each = LIST_NEXT(each, link)) {
		if (each->deadline < (chosen ? chosen->deadline : INFINITY))
			chosen = each;
	}
	if (chosen)
		cut_off(chosen);
}

struct watch *watch_begin(struct watchdog *watchdog, int socket, double seconds)
{
	struct watch *watch = memory_alloc(1, sizeof(*watch));

	watch->watchdog = watchdog;
	watch->socket = socket;
	watch_allow(watch, seconds);
	alarm_lock(&watchdog->alarm);
	if (++watchdog->count > watchdog->most)
		displace_one(watchdog);
	LIST_INSERT_HEAD(&watchdog->watches, watch, link);
	alarm_unlock(&watchdog->alarm);
	return watch;
}

void watch_end(struct watch *watch)
{
	alarm_lock(&watch->watchdog->alarm);
	watch->watchdog->count--;
	LIST_REMOVE(watch, link);
	alarm_unlock(&watch->watchdog->alarm);
	free(watch);
}

void watch_allow(struct watch *watch, double seconds)
{
	watch->deadline = clock_seconds() + seconds;
}

void watch_extend(struct watch *watch, double seconds, double at_most_ahead)
{
	double extended = watch->deadline + seconds;
	double latest = clock_seconds() + at_most_ahead;

	watch->deadline = extended < latest ? extended : latest;
}

void watch_pause(struct watch *watch)
{
	watch->deadline = INFINITY;
}
