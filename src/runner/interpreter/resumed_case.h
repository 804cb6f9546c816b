/* Takes up an irreversible case that an earlier execution has begun. */
#ifndef RUNNER_INTERPRETER_RESUMED_CASE_H
#define RUNNER_INTERPRETER_RESUMED_CASE_H

#include "runner/interpreter/pass.h"

/*
 * Opens a session, and sets the cursor to the step with which the case goes on. False, with the
 * cause in the result, if nothing new was learnt.
 */
bool resumed_case_take_up(struct pass_context *pass);

#endif
