/* What changed between two runs. */
#ifndef REPORT_EXPORT_DIFF_H
#define REPORT_EXPORT_DIFF_H

#include "report/record.h"

/* An object with the lists "facts", "files" and "cases". It needs no traffic. */
json_t *diff_runs(const struct run_record *before, const struct run_record *after);

/* The same for runs on several samples, which are paired by their ids. */
json_t *diff_samples(const struct run_record *before, size_t before_count,
		     const struct run_record *after, size_t after_count);

void diff_print(FILE *out, const json_t *diff);

#endif
