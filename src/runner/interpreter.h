/* Runs command cases on a sample. */
#ifndef RUNNER_INTERPRETER_H
#define RUNNER_INTERPRETER_H

#include "runner/sample.h"

/*
 * Runs each pass from a power cycle and gives the case its verdict. `case_id` is the case that the
 * trace files it under. Returns whether a certificate was sent that could have moved the date.
 */
bool interpret_case(struct sample *sample, const struct command_case *test, const char *case_id,
		    struct case_result *result);

bool case_sends_certificates(const struct command_case *test);

#endif
