/* A run as the reports and exports see it, whatever its subject was. */
#ifndef REPORT_RECORD_H
#define REPORT_RECORD_H

#include "report/audit/manifest.h"
#include "report/traffic.h"
#include "results/results.h"

struct run_record {
	const struct results *results;
	const json_t *facts; /* from results_facts() */
	const struct traffic *traffic;
	const struct manifest *files;
};

struct tally {
	size_t of[VERDICT_COUNT];
	enum verdict worst;
};

/* Counts the cases of a bucket, or all if that is NULL. */
struct tally tally_cases(const struct results *results, const struct bucket *bucket);

/* Such as "2 fail, 14 pass". */
struct label tally_label(const struct tally *tally);

/* Such as "PACE, step 3"; either part may be absent. */
struct label place_label(const char *pass, unsigned step);

/* The caller frees these. */
struct buckets cases_by_unit(const struct results *results);
struct buckets cases_by_subject(const struct results *results);

/* True if the reports of these facts were asked to hold DG3 and DG4. */
bool record_keeps_biometrics(const json_t *facts);

/* Appends the deviations that concern how a run went, and not which cases it has. */
void record_add_circumstances(json_t *list, const struct results *results, const json_t *facts);

/*
 * Sentences on all that departs from a whole run of the printed method. The caller releases them.
 */
json_t *record_deviations(const struct run_record *record);

#endif
