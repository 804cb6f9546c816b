/* From a run on a chip to the console, for run and read. */
#ifndef CLI_RUN_RUN_REPORT_H
#define CLI_RUN_RUN_REPORT_H

#include "cli/conclude.h"
#include "report/run_results.h"

/* Copies a folder's results.json to standard output, if it can be read. */
bool run_report_print_saved(const char *folder);

/* With `is_saved`, exactly what was saved, and then to standard output. */
void run_report_print_json(const struct run_report *report, bool is_saved, FILE *out);
void run_report_print_summary(const struct run_report *report, FILE *out);

/* Prints why the run stopped or could not be saved; `unsaved` is NULL if it was. */
enum exit_status run_report_status(const struct run_report *report, const struct error *unsaved);

#endif
