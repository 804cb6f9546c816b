/* The command lines that a run offers, ready to be pasted into a shell. */
#ifndef CLI_RUN_FOLLOW_UP_H
#define CLI_RUN_FOLLOW_UP_H

#include "cli/run/job.h"

/* For a failed case: how to repeat it, and how to make an excerpt for the vendor. */
void follow_up_print_failure(FILE *out, const struct job *job, const char *folder,
			     const struct entry *entry);

void follow_up_print_resume(FILE *out, const char *folder);

#endif
