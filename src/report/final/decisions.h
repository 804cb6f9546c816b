/* Reads what the results.json of a final report says about a case beside its verdict. */
#ifndef REPORT_FINAL_DECISIONS_H
#define REPORT_FINAL_DECISIONS_H

#include "results/results.h"

/* The case still has to be run, or run again. */
bool verdict_is_open(enum verdict verdict);

/* NULL in the facts of a run. */
const json_t *decision_of(const json_t *facts, const char *id);

/* True if the runs that took the case up gave it different verdicts. */
bool decision_is_disputed(const json_t *decision);

bool review_note_is_on(const json_t *note, const char *id);
const char *review_note_title(const json_t *note);

#endif
