/* Terminal Authentication with a key that stays in a terminal control centre (TR-03129, 4.3). */
#ifndef RUNNER_READ_CONTROL_CENTRE_H
#define RUNNER_READ_CONTROL_CENTRE_H

#include "link/replay.h"
#include "runner/ledger/ledger_guard.h"

struct control_centre {
	/*
	 * Without `digest`, appends the certificates that lead on from the trust point `key`. With
	 * it, appends the signature by the terminal `key`.
	 */
	bool (*ask)(void *self, struct view key, struct view digest, struct buffer *answer,
		    struct error *error);
	void *self;
	bool may_change_chip; /* its date or its trust points */
};

/* One that answers from the trace. */
struct control_centre control_centre_of_replay(struct replay *replay);

/*
 * In a session of the sample in `guard`, after Chip Authentication. What the chain changes goes
 * into the ledger under `case_id`. On failure the cause is in the terminal.
 */
bool control_centre_authenticate(const struct control_centre *centre, struct ledger_guard *guard,
				 const char *case_id);

#endif
