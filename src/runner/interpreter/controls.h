/* Checks beyond the printed steps, which show whether a pass means anything. */
#ifndef RUNNER_INTERPRETER_CONTROLS_H
#define RUNNER_INTERPRETER_CONTROLS_H

#include "runner/sample/sample.h"

struct control_run {
	struct sample *sample;
	const struct command_case *test;
	const char *case_id;

	/* Runs a control's steps as if they were a case, with one access protocol. */
	void (*interpret)(struct sample *sample, const struct command_case *control,
			  const char *case_id, enum access access, struct case_result *outcome);
	struct case_result *result;
};

void controls_run_before(const struct control_run *run);

/* Does nothing unless the case has passed. */
void controls_run_after(const struct control_run *run);

#endif
