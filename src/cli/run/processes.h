/* Signals, and one process for each of several samples. */
#ifndef CLI_RUN_PROCESSES_H
#define CLI_RUN_PROCESSES_H

#include "cli/cli.h"

/* From here on a first signal only sets a mark, so that the present case can finish. */
void interrupts_catch(void);
bool interrupts_seen(void);

/*
 * Starts `count` copies of this process. In each, it returns that copy's index. In this one it
 * passes signals on, and returns `count` when all have ended, with the gravest status.
 */
size_t processes_fork(size_t count, enum exit_status *status);

#endif
