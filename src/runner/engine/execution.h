/* The state of one pass through a command case, shared by the interpreter's files. */
#ifndef RUNNER_ENGINE_EXECUTION_H
#define RUNNER_ENGINE_EXECUTION_H

#include "runner/engine/variant.h"

struct execution {
	struct sample *sample;
	const struct variant *variant;
	struct buffer cvca;                          /* EF.CVCA as the preconditions last read it */
	struct buffer challenge;                     /* the latest that the chip gave */
	struct buffer remembered[STEP_NUMBER_LIMIT]; /* each step's key name or challenge */
	struct sm_channel
		other_keys; /* the old or the new ones, whichever the terminal is not using */
	enum session_keys keys_in_use;
	bool sent_late_certificate;
};

/* A step's command, before protection. */
struct command {
	struct apdu apdu;
	struct buffer storage;
	struct label action;
};

/* For the kinds before STEP_REOPEN. On failure the cause is in the terminal. */
bool command_build(struct execution *execution, const struct step *step, struct command *command);

/* For the three commands of Chip Authentication. */
bool command_build_agreement(struct execution *execution, const struct step *step,
			     struct command *command);

/* Gives the terminal the keys that the step asks for. */
bool execution_choose_keys(struct execution *execution, enum session_keys keys);

#endif
