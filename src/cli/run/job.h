/* One execution of a run, from the connection to the exit status. */
#ifndef CLI_RUN_JOB_H
#define CLI_RUN_JOB_H

#include "cli/link_options.h"
#include "cli/run/run_report.h"
#include "cli/run/subject.h"

struct run_progress;

/* Everything is borrowed. */
struct job {
	const struct ics *ics;
	const struct certset *set; /* NULL without Terminal Authentication */
	struct run *run;
	struct subject_choice subject;
	struct link_options link;
	struct settings settings; /* job_perform() adds what follows from the subject and the set */
	const struct reporting *reporting;
	bool as_json;
	bool is_verbose;
	bool is_demo;
	const char *certificates;      /* the value of --certs, or NULL */
	const char *samples;           /* likewise of --samples */
	bool is_one_of_several;        /* its JSON is left to the parent */
	struct run_progress *progress; /* where the parent looks, or NULL */

	const char *folder;  /* NULL for a new dated one */
	struct trace *trace; /* these two for a run that is resumed */
	const struct replay *replay;
};

enum exit_status job_perform(struct job *job);

#endif
