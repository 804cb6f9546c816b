/*
 * Stands between the cases and the ledger. Where the ledger cannot be written the link is halted,
 * so that nothing changes a chip off the record.
 */
#ifndef RUNNER_LEDGER_LEDGER_GUARD_H
#define RUNNER_LEDGER_LEDGER_GUARD_H

#include "link/replay.h"
#include "runner/ledger/trust_ledger.h"
#include "runner/sample/inventory.h"

struct ledger_guard {
	struct sample *sample;
	const char *ledger_dir;      /* of ledgers; NULL for a throwaway chip, and in a replay */
	const struct replay *replay; /* which halts where the run did, or NULL */
	const char *run;             /* when it started, which names it in the ledger */
	bool was_last;               /* it has changed the chip, and no other run may have since */
	struct ledger ledger;
};

/* Tells chips apart by their keys for Chip Authentication. */
struct label ledger_guard_fingerprint(const struct inventory *inventory);

struct label ledger_guard_fingerprint_of(struct view marks);

/* `will_change` has the ledger written at once, to find out early if it can be. */
void ledger_guard_begin(struct ledger_guard *guard, const struct inventory *inventory,
			bool will_change);
void ledger_guard_begin_card(struct ledger_guard *guard, const char *fingerprint, bool will_change,
			     bool has_history);
void ledger_guard_end(struct ledger_guard *guard);

/* Tells the ledger what EF.CVCA holds by now. */
void ledger_guard_observe(struct ledger_guard *guard, struct view cvca);

/* Before a step that would change the chip is sent, and once its answer is known. */
void ledger_guard_announce(struct ledger_guard *guard, const char *case_id,
			   const struct step *step);
void ledger_guard_announce_certificate(struct ledger_guard *guard, const char *case_id,
				       unsigned step, const char *action,
				       const struct presented_certificate *certificate);
void ledger_guard_settle(struct ledger_guard *guard, enum ledger_outcome outcome);

/* If the answer may not be the chip's. ledger_guard_observe() can settle the change later. */
void ledger_guard_leave_unknown(struct ledger_guard *guard);

/* The same for a caller that knows the ledger's new values. Both take over `values`. */
void ledger_guard_announce_values(struct ledger_guard *guard, const char *case_id, unsigned step,
				  const char *action, json_t *values);
void ledger_guard_settle_values(struct ledger_guard *guard, enum ledger_outcome outcome,
				json_t *values);

#endif
