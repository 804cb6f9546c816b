/* The one way of a step's command: built by its type, edited, protected, sent and judged. */
#ifndef RUNNER_INTERPRETER_COMMAND_H
#define RUNNER_INTERPRETER_COMMAND_H

#include "runner/steps/step_type.h"

/* As a step of a case, with its verdict. */
void command_run(struct pass_context *pass, const struct step *step);

/* As a part of a precondition. On failure the cause is in the terminal. */
bool command_perform(struct pass_context *pass, const struct step *step);

/* Just edits, protects and sends. True for any answer. */
bool command_transmit(struct pass_context *pass, const struct step *step,
		      const struct command *command);

/*
 * For a type's `receive`. If the chip has said 9000 as the step allows, but its data is of no use
 * for the cause in the terminal, this fails the step.
 */
void command_refuse_data(const struct pass_context *pass, struct step_outcome *outcome,
			 const char *expected);

#endif
