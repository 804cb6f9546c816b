/* results.json, and the catalogue in the same words. */
#ifndef REPORT_RESULTS_JSON_H
#define REPORT_RESULTS_JSON_H

#include "base/json.h"
#include "ics/ics.h"
#include "link/link.h"
#include "results/results.h"

enum {
	RESULTS_FORMAT = 1
};

json_t *case_info_json(const struct case_info *info);

/* `ics` and `link` are NULL where no chip took part. */
json_t *results_json(const struct results *results, const struct ics *ics, const struct link *link);

#endif
