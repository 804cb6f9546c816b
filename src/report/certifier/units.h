/* The titles of the units of the chip plans. */
#ifndef REPORT_CERTIFIER_UNITS_H
#define REPORT_CERTIFIER_UNITS_H

#include "results/results.h"

/* For a name from case_unit(). NULL if it has none, as a unit of the user's own. */
const char *unit_title(const char *unit);

/* The `id` and `title` of each unit in the results. The caller releases it. */
json_t *units_json(const struct results *results);

#endif
