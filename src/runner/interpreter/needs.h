/* Whether the certificate set and the sample have what a case's steps name. */
#ifndef RUNNER_INTERPRETER_NEEDS_H
#define RUNNER_INTERPRETER_NEEDS_H

#include "runner/interpreter/interpreter.h"

/*
 * Asked before the first command, so that a case is never left half done for want of a file. If
 * false, `result` has its verdict.
 */
bool needs_are_met(const struct sample *sample, const struct command_case *test,
		   struct case_result *result, struct case_effects *effects);

#endif
