/* Whether the verdict on a step may rest on a glitch. doc/link.md has the rules. */
#ifndef RUNNER_INTERPRETER_DOUBT_H
#define RUNNER_INTERPRETER_DOUBT_H

#include "runner/interpreter/pass.h"

/*
 * Before the present step is recorded with `verdict`. False if it must not be: the pass has then
 * been concluded, and is to be repeated if it is marked as abandoned.
 */
bool doubt_allows_verdict(struct pass_context *pass, enum verdict verdict);

/* At the end of a session. False if the pass has been abandoned. */
bool doubt_allows_session(struct pass_context *pass);

#endif
