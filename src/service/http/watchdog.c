#include "service/http/watchdog.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/date.h"
#include "base/memory.h"
#include "base/system/thread.h"
#include "link/socket.h"

static const double round_seconds = 0.2;

struct watch {
	struct watchdog *watchdog;
	int socket;
	_Atomic double deadline;
	struct watch *next;
};

struct watchdog {
	struct monitor monitor; /* its lock guards the rest */
	struct thread thread;
	struct watch *watches;
	size_t count, most;
	bool stopping;
};

/* The thread of the connection sees the end of its input, and cleans up. */
static void cut_off(struct watch *watch)
{
	socket_shut_down(watch->socket);
	watch->deadline = INFINITY;
}

static void *enforce_deadlines(void *context)
{
	struct watchdog *watchdog = context;

	monitor_lock(&watchdog->monitor);
	while (!watchdog->stopping) {
		double now = clock_seconds();

		for (struct watch *each = watchdog->watches; each; each = each->next) {
			if (each->deadline < now)
				cut_off(each);
		}
		monitor_wait(&watchdog->monitor, round_seconds);
	}
	monitor_unlock(&watchdog->monitor);
	return NULL;
}

struct watchdog *watchdog_start(size_t most)
{
	struct watchdog *watchdog = memory_alloc(1, sizeof(*watchdog));

	watchdog->most = most;
	monitor_init(&watchdog->monitor);
	watchdog->thread = thread_start(enforce_deadlines, watchdog);
	return watchdog;
}

void watchdog_stop(struct watchdog *watchdog)
{
	monitor_lock(&watchdog->monitor);
	watchdog->stopping = true;
	monitor_wake_all(&watchdog->monitor);
	monitor_unlock(&watchdog->monitor);
	thread_join(watchdog->thread);
	monitor_destroy(&watchdog->monitor);
	free(watchdog);
}

static void displace_one(struct watchdog *watchdog)
{
	struct watch *chosen = NULL;

	for (struct watch *each = watchdog->watches; each; each = each->next) {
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
	monitor_lock(&watchdog->monitor);
	if (++watchdog->count > watchdog->most)
		displace_one(watchdog);
	watch->next = watchdog->watches;
	watchdog->watches = watch;
	monitor_unlock(&watchdog->monitor);
	return watch;
}

void watch_end(struct watch *watch)
{
	struct watchdog *watchdog = watch->watchdog;
	struct watch **place = &watchdog->watches;

	monitor_lock(&watchdog->monitor);
	while (*place != watch)
		place = &(*place)->next;
	*place = watch->next;
	watchdog->count--;
	monitor_unlock(&watchdog->monitor);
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
