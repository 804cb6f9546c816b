/* Makes the folder of a final report. It prints nothing. */
#ifndef REPORT_FINAL_FINAL_REPORT_H
#define REPORT_FINAL_FINAL_REPORT_H

#include "report/final/merge.h"
#include "report/run_folder.h"

/* Starts zero-initialised, and must not move in memory. */
struct final_report {
	struct sources sources;
	struct merge merge;
	json_t *facts;
	struct buffer review; /* the file's bytes */
};

/* Takes a run folder, or the folder of a run on several samples. Each run must verify. */
bool final_report_add(struct final_report *report, const char *path, struct error *error);

/*
 * `review` is a file's path, or NULL. Where `particulars` lack them, they get an id, and the
 * laboratory and customer of the latest run that names them.
 */
bool final_report_merge(struct final_report *report, const char *review, json_t *particulars,
			struct error *error);

bool final_report_save(const struct final_report *report, const char *folder,
		       const struct signer *signer, struct error *error);

void final_report_free(struct final_report *report);

#endif
