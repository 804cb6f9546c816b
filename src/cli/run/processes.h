/* One process for each of several samples. The output of each comes as one block when it ends. */
#ifndef CLI_RUN_PROCESSES_H
#define CLI_RUN_PROCESSES_H

#include "cli/arguments.h"
#include "cli/run/run_progress.h"

/*
 * Like process_fork(), with the worst of the exit statuses. In each copy, `*progress` is where it
 * tells this process how far it is.
 */
size_t processes_fork(struct text_list sample_ids, bool prints_json, struct run_progress **progress,
		      enum exit_status *status);

#endif
