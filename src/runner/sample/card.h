/*
 * A signature card under test: its secrets, and what the commands so far have left in it. The
 * card cannot be asked for most of that, so the ledger carries it from one execution to the next.
 */
#ifndef RUNNER_SAMPLE_CARD_H
#define RUNNER_SAMPLE_CARD_H

#include "base/json.h"
#include "formats/eac/eac2.h"
#include "formats/eac/esign.h"
#include "runner/ledger/ledger.h"

enum pin_state {
	PIN_NONE,
	PIN_FIRST,
	PIN_SECOND,
	PIN_UNKNOWN,
	PIN_STATE_COUNT
};

enum key_state {
	SIGNATURE_KEY_NONE,
	SIGNATURE_KEY_PRESENT,
	SIGNATURE_KEY_UNKNOWN,
	SIGNATURE_KEY_STATE_COUNT
};

/* All zero is the state in which the test plan starts. */
struct card_state {
	enum pin_state pin;
	unsigned wrong_tries; /* of the eSign-PIN, since it was last right */
	enum key_state key;
	unsigned puk_uses;
	bool eid_pin_refused; /* at the latest try */
	bool puk_refused;
};

struct ledger_guard;

struct signature_card {
	struct label secrets[SECRET_COUNT];
	struct card_state state;
	struct buffer public_key; /* the answer to the latest key generation */
	struct ledger_guard *guard;
	bool may_change;     /* and use the eID-PIN and the PUK */
	bool may_retry;      /* a password that has been refused */
	bool has_other_pins; /* the statement's eSign-PINs are not those of the execution before */
	bool has_worked[SECRET_COUNT]; /* in this execution, so it is the right one */
	bool has_changed;              /* in this execution */

	struct ca2_offer offer;
	struct group *ca_group;
	struct buffer verified_file; /* EF.CardSecurity, once it has passed */
	struct view ca_key;

	struct buffer message; /* whose hash the card was last asked to sign */
	struct buffer signature;
};

void signature_card_free(struct signature_card *card);

/*
 * Takes the secrets from `declared`, and the state from the open ledger. Both go into the trace,
 * from which a replay takes them instead. False if the state is damaged.
 */
void card_recall_secrets(struct signature_card *card, const struct label declared[SECRET_COUNT]);
bool card_recall_state(struct signature_card *card, bool has_history, struct error *error);

/*
 * `fingerprint` is that of the two eSign-PINs of the execution before, or empty, and is renewed.
 * With other PINs now, the one in the card is no longer known.
 */
void card_compare_pins(struct signature_card *card, struct label *fingerprint);

/* Before a command is sent: the state that holds if no answer comes. */
void card_announce(struct signature_card *card, const char *case_id, unsigned step,
		   const char *action, struct card_state worst);

/* The state that the answer shows, or any other that has been learnt. */
void card_settle(struct signature_card *card, enum ledger_outcome outcome, struct card_state state);

/* Such as "a blocked eSign-PIN and a key". */
struct label card_state_label(const struct card_state *state, unsigned retry_counter);

#endif
