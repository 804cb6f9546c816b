#include "link/deadline.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "base/memory.h"
#include "base/text.h"

enum task {
	TASK_CLOSE, /* what is left to do when the worker is woken without another */
	TASK_EXCHANGE,
	TASK_POWER_CYCLE,
};

/* A thread that makes the calls. It owns all that they touch, since it may outlive its caller. */
struct worker {
	struct transport inner;
	sem_t asked, answered;
	_Atomic enum task task;
	struct buffer command, answer;
	enum transport_result result;
	struct error error;
};

struct deadline {
	struct worker *worker; /* NULL once it has been given up */
	pthread_t thread;
	unsigned seconds;
	char *name;
};

static void *work(void *argument)
{
	struct worker *worker = argument;
	const struct transport *inner = &worker->inner;

	for (;;) {
		while (sem_wait(&worker->asked) != 0)
			continue;
		enum task task = atomic_exchange(&worker->task, TASK_CLOSE);
		if (task == TASK_CLOSE)
			break;
		if (task == TASK_EXCHANGE)
			worker->result =
				inner->ops->exchange(inner->self, buffer_view(&worker->command),
						     &worker->answer, &worker->error);
		else
			worker->result = inner->ops->power_cycle(inner->self, &worker->answer,
								 &worker->error);
		sem_post(&worker->answered);
	}
	transport_close(&worker->inner);
	buffer_free(&worker->command);
	buffer_free(&worker->answer);
	sem_destroy(&worker->asked);
	sem_destroy(&worker->answered);
	free(worker);
	return NULL;
}

static void stop_worker(struct deadline *deadline)
{
	sem_post(&deadline->worker->asked);
	deadline->worker = NULL;
}

static bool answers_in_time(struct worker *worker, unsigned seconds)
{
	struct timespec end;

	clock_gettime(CLOCK_MONOTONIC, &end);
	end.tv_sec += seconds;
	while (sem_clockwait(&worker->answered, CLOCK_MONOTONIC, &end) != 0) {
		if (errno != EINTR)
			return false;
	}
	return true;
}

static enum transport_result perform(struct deadline *deadline, enum task task, struct view command,
				     struct buffer *answer, struct error *error)
{
	struct worker *worker = deadline->worker;

	if (worker) {
		buffer_set(&worker->command, command);
		worker->task = task;
		sem_post(&worker->asked);
	}
	if (worker && answers_in_time(worker, deadline->seconds)) {
		if (worker->result == TRANSPORT_OK ||
		    (worker->result == TRANSPORT_RETURNED && task == TASK_POWER_CYCLE))
			buffer_set(answer, buffer_view(&worker->answer));
		if (worker->result != TRANSPORT_OK)
			*error = worker->error;
		return worker->result;
	}
	if (worker) {
		stop_worker(deadline);
		pthread_detach(deadline->thread);
	}
	error_set(error,
		  "the card has not answered in %u s; lift it and put it back, or give a slow one "
		  "more time with --answer-time",
		  deadline->seconds);
	return TRANSPORT_LOST;
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	return perform(self, TASK_EXCHANGE, command, response, error);
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	return perform(self, TASK_POWER_CYCLE, NO_BYTES, atr, error);
}

static void close_deadline(void *self)
{
	struct deadline *deadline = self;

	if (deadline->worker) {
		stop_worker(deadline);
		pthread_join(deadline->thread, NULL);
	}
	free(deadline->name);
	free(deadline);
}

static const struct transport_ops deadline_ops = { exchange, power_cycle, close_deadline };

/* Signals stay with the thread that expects them. */
static void start(struct deadline *deadline)
{
	sigset_t all;
	sigset_t before;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	if (pthread_create(&deadline->thread, NULL, work, deadline->worker) != 0)
		fatal("no thread can be started");
	pthread_sigmask(SIG_SETMASK, &before, NULL);
}

struct transport deadline_transport(struct transport inner, unsigned seconds)
{
	struct deadline *deadline = memory_alloc(1, sizeof(*deadline));
	struct worker *worker = memory_alloc(1, sizeof(*worker));

	worker->inner = inner;
	sem_init(&worker->asked, 0, 0);
	sem_init(&worker->answered, 0, 0);
	*deadline = (struct deadline){ .worker = worker,
				       .seconds = seconds,
				       .name = text_copy(inner.name) };
	start(deadline);
	return (struct transport){ &deadline_ops, deadline, deadline->name };
}

const struct transport *deadline_inner(const struct transport *transport)
{
	const struct deadline *deadline = transport->self;

	return transport->ops == &deadline_ops && deadline->worker ? &deadline->worker->inner
								   : NULL;
}
