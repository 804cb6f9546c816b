/* run --resume. */
#ifndef CLI_RUN_RESUME_H
#define CLI_RUN_RESUME_H

#include "cli/run/job.h"

/*
 * `job` has the folder, and what the call gives anew: any subject, ledger and checks. `certs` may
 * be NULL.
 */
enum exit_status resume_run(struct job *job, const char *certs, struct reporting *reporting);

#endif
