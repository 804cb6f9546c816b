/* What a run folder holds beside the trace. */
#ifndef REPORT_RUN_FOLDER_H
#define REPORT_RUN_FOLDER_H

#include "base/json.h"
#include "report/audit/manifest.h"
#include "runner/sample/sample.h"
#include "runner/suite/catalogue.h"

/* Creates `wanted`, or a new dated folder if that is NULL. The caller frees the path. */
char *run_folder_create(const char *wanted, struct error *error);

/* The statement, the suites and the certificates as they were read. Private keys stay out. */
bool run_folder_save_inputs(const char *folder, const struct ics *ics,
			    const struct catalogue *catalogue, const struct certset *set,
			    struct error *error);

bool run_folder_save_suites(const char *folder, const struct catalogue *catalogue,
			    struct error *error);

/* `name` may start with one subfolder. */
bool run_folder_keep(const char *folder, const char *name, struct view content,
		     struct error *error);

/* A file that was read from a sample. */
bool run_folder_save_file(const char *folder, enum lds_file file, const struct buffer *content,
			  struct error *error);

/* What a laboratory adds to a run. */
struct reporting {
	json_t *particulars;   /* for results_facts() */
	struct signer *signer; /* NULL leaves the manifest unsigned */
};

void reporting_free(struct reporting *reporting);

/* For one of several samples of a call: an id that the lab has given gets this number. */
void reporting_number_sample(struct reporting *reporting, size_t number);

/*
 * Writes the results, the reports, and then the manifest of all that the folder holds, so nothing
 * in it may change afterwards. A run that is resumed is finished again.
 */
bool run_folder_finish(const char *folder, const struct results *results, const json_t *facts,
		       const struct signer *signer, struct error *error);

struct traffic;

/* The same, where the traffic of the whole trace may be `known` already. */
bool run_folder_finish_with(const char *folder, const struct results *results, const json_t *facts,
			    const struct traffic *known, const struct signer *signer,
			    struct error *error);

#endif
