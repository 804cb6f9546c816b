/* The file with an engineer's comments and accepted deviations. */
#ifndef REPORT_FINAL_REVIEW_H
#define REPORT_FINAL_REVIEW_H

#include "results/results.h"

#define KEPT_REVIEW "inputs/review.xml"

/*
 * Appends each note to `notes`, with its `kind`, `cases`, `by`, `date` and `text`. The cases must
 * be among the results. `source` gets the file's bytes.
 */
bool review_load(const char *path, const struct results *results, json_t *notes,
		 struct buffer *source, struct error *error);

#endif
