/* One execution of a run, kept in its run folder as it goes. It prints nothing. */
#ifndef REPORT_RECORDING_H
#define REPORT_RECORDING_H

#include "report/run_results.h"
#include "report/traffic.h"

struct recording {
	/* The caller sets these. All but the transport are borrowed. */
	const struct ics *ics;
	const struct certset *set; /* NULL without Terminal Authentication */
	struct run *run;
	struct settings *settings; /* gets the reader's name, and paths that are absolute */
	const struct reporting *reporting;
	struct link link;            /* its transport; for a run that is resumed, also its trace */
	const struct replay *replay; /* NULL unless the run is resumed */

	struct run_report report; /* to save the run with, after the execution */
	const struct run_observer *observer;
	struct traffic traffic;
	char *folder, *chip, *certificates, *ledger_dir;
	double last_saved;
};

/* `folder` is NULL for a new dated one. The chip is not touched. */
bool recording_open(struct recording *recording, const char *folder, struct error *error);

/* Any of the observer's functions may be NULL. */
void recording_execute(struct recording *recording, const struct run_observer *observer);

/* Also for a recording that was not opened. Closes the transport. */
void recording_close(struct recording *recording);

#endif
