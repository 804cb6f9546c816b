/* The runs of one product that a final report merges. */
#ifndef REPORT_FINAL_SOURCES_H
#define REPORT_FINAL_SOURCES_H

#include "ics/ics.h"
#include "report/stored_results.h"

enum {
	SOURCE_RUN_LIMIT = 200
};

struct source_run {
	char *folder;
	struct label name;   /* of its copy in the final report */
	struct label digest; /* of its manifest */
	struct stored_results stored;
	struct ics ics;
	json_t *corrections; /* as struct audit has them */
};

/* Starts zero-initialised. */
struct sources {
	struct source_run **runs;
	size_t count;
};

/* For a run that has been verified. One that is there already is passed over. */
bool sources_add(struct sources *sources, const char *folder, json_t *corrections,
		 struct error *error);

/* Orders and names the runs by the time of their start. False if they are of different products. */
bool sources_settle(struct sources *sources, struct error *error);

/* Those that a statement names and no run has. The caller releases the list. */
json_t *sources_open_plans(const struct sources *sources);

void sources_free(struct sources *sources);

#endif
