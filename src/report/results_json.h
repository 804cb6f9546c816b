/* results.json, and the catalogue in the same words. */
#ifndef REPORT_RESULTS_JSON_H
#define REPORT_RESULTS_JSON_H

#include "base/json.h"
#include "ics/ics.h"
#include "link/link.h"
#include "results/results.h"

#define RESULTS_FILE "results.json"

enum {
	RESULTS_FORMAT = 1,
	RESULTS_SIZE_LIMIT = 256 << 20
};

json_t *case_info_json(const struct case_info *info);
json_t *sample_json(const struct ics *ics);

/*
 * The day of the start, and digits that are the same only for these very results in this process.
 * Redacted copies show it, so it owes nothing to the subject.
 */
struct label report_make_id(const struct results *results);

/*
 * All of results.json but its cases. `ics` and `link` are NULL where no chip took part.
 * `particulars` names the laboratory, the customer and so on, and may be NULL.
 */
json_t *results_facts(const struct results *results, const struct ics *ics, const struct link *link,
		      json_t *particulars);

/* The cases as results.json has them. The caller releases the list. */
json_t *results_cases_json(const struct results *results, const json_t *facts);

void results_print(FILE *out, const struct results *results, const json_t *facts);
bool results_save(const char *folder, const struct results *results, const json_t *facts,
		  enum durability durability, struct error *error);

#endif
