/* This process: the signals that end it, and copies of it. */
#ifndef BASE_SYSTEM_PROCESS_H
#define BASE_SYSTEM_PROCESS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/bytes.h"

long process_id(void);

/* From here on a closed pipe or a limit of file size makes a write fail, and ends nothing. */
void process_survive_failed_writes(void);

/* From here on a first signal only sets a mark, so that the present work can finish. */
void interrupts_catch(void);
bool interrupts_seen(void);

/* For a server. Call the first before any thread starts; the second then waits for Ctrl-C. */
void interrupts_defer(void);
void interrupts_await(void);

enum {
	PROCESS_NO_STATUS = -1 /* it was not started, or a signal ended it */
};

/* What the first process hears of its copies. */
struct process_watcher {
	void (*not_started)(void *self, size_t index, const char *cause);

	/* With all that the copy has written to standard output and to standard error. */
	void (*ended)(void *self, size_t index, struct view output, struct view errors);

	/* A few times a second. */
	void (*waiting)(void *self);
	void *self;
};

/*
 * Starts `count` copies of this process. In each, it returns that copy's index. In this one it
 * passes signals on, and returns `count` when all have ended, with an exit status for each.
 */
size_t process_fork(size_t count, int *statuses, const struct process_watcher *watcher);

/* Zero-filled memory that later copies share with this process, until each ends. */
void *process_share(size_t size);

#endif
