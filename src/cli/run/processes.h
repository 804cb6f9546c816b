/* One process for each of several samples. */
#ifndef CLI_RUN_PROCESSES_H
#define CLI_RUN_PROCESSES_H

#include "base/system/process.h"
#include "cli/arguments.h"

/* Like process_fork(), with the worst of the exit statuses. */
size_t processes_fork(size_t count, enum exit_status *status);

#endif
