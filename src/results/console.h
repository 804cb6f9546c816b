/* Progress and the summary, for people. */
#ifndef RESULTS_CONSOLE_H
#define RESULTS_CONSOLE_H

#include "results/results.h"

/* One line, and for a failure the step, what was expected and what came. */
void console_case(FILE *out, const struct case_result *result);

void console_summary(FILE *out, const struct results *results);

#endif
