/* The checks before a run on a signature card. They use the CAN, and no password that can block. */
#ifndef RUNNER_SAMPLE_CARD_CHECKS_H
#define RUNNER_SAMPLE_CARD_CHECKS_H

#include "runner/sample/card_setup.h"
#include "runner/sample/preflight.h"

/* What the execution is about to do. */
struct card_usage {
	bool will_change;
	bool resets;              /* it is there to bring the card back to the start */
	bool is_under_way;        /* an earlier execution of the run has changed the card */
	const struct gap *by_puk; /* the first session with the PUK, or NULL */
	unsigned puk_uses;
};

void card_usage_add(struct card_usage *usage, const struct command_case *test);

/* Opens the card, which its ledger is named after. A failure halts the link. */
bool card_check_access(struct preflight *preflight, struct card_setup *setup);
struct label card_fingerprint(const struct sample *sample);

/* The rest, in the same session, once the ledger has been read. */
void card_check_state(struct preflight *preflight, struct card_setup *setup,
		      const struct card_usage *usage);

#endif
