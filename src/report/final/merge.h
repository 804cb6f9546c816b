/* One verdict for each case, from all runs of a product. */
#ifndef REPORT_FINAL_MERGE_H
#define REPORT_FINAL_MERGE_H

#include "report/final/sources.h"
#include "report/traffic.h"

/* It borrows from its sources. */
struct merge {
	const struct sources *sources;
	struct results results;
	json_t *decisions; /* by the id of a case: its deciding `run` and `sample`, and all
			      `attempts` */
	json_t *profiles;  /* owns the profiles of the cases' infos */
};

/* Moves the deciding cases out of the sources. The caller frees `merge`. */
void merge_cases(struct merge *merge, const struct sources *sources);

/* For each case, the messages of the run that decided it. The caller frees `traffic` either way. */
bool merge_traffic(const struct merge *merge, bool keeps_biometrics, struct traffic *traffic,
		   struct error *error);

void merge_free(struct merge *merge);

#endif
