/* From a run on a chip to its folder. */
#ifndef REPORT_RUN_RESULTS_H
#define REPORT_RUN_RESULTS_H

#include "report/run_folder.h"
#include "runner/engine/run.h"
#include "runner/engine/settings.h"

struct run_report {
	const struct run *run;
	const struct ics *ics;
	const struct settings *settings;   /* of the latest execution */
	const struct reporting *reporting; /* may be NULL */
	const char *folder;
	const struct traffic *traffic; /* NULL has it read from the folder */
};

/* All of results.json but its cases. */
json_t *run_report_facts(const struct run_report *report);

/* Saves the files that were read, and finishes the folder. */
bool run_report_save(const struct run_report *report, struct error *error);

#endif
