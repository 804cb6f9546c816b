/* The results.json of a final report. */
#ifndef REPORT_FINAL_FINAL_FACTS_H
#define REPORT_FINAL_FINAL_FACTS_H

#include "report/final/merge.h"

/* All but its cases. `review` is the list of notes. The caller releases the result. */
json_t *final_facts(const struct merge *merge, json_t *review, json_t *particulars);

#endif
