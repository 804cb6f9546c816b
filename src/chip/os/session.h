/* What the chip knows of the terminal that it talks to. */
#ifndef CHIP_OS_SESSION_H
#define CHIP_OS_SESSION_H

#include "chip/os/command.h"
#include "chip/os/trust.h"
#include "formats/eac/pace.h"

struct agreement_key;

/* What PACE fixes for the rest of a session of EAC 2. */
struct confinement {
	enum password_kind password;
	bool has_chat;
	enum terminal_type type;
	uint64_t rights;
};

enum pace_stage {
	PACE_IDLE,
	PACE_SELECTED,
	PACE_NONCE_SENT,
	PACE_MAPPED,
	PACE_AGREED
};

/* What a handler wants done with the session. */
enum ending {
	SESSION_GOES_ON,
	SESSION_ENDS_AT_ONCE, /* so the response is plain */
	SESSION_ENDS_AFTERWARDS
};

/* Lost with the power, and when secure messaging is aborted. */
struct session {
	struct sm_channel channel;
	struct sm_channel next_channel; /* takes over once the present response is protected */
	struct sm_channel old_channel;  /* only a fault keeps one */
	enum ending ending;
	struct buffer chain; /* INS, P1, P2 and the data so far of a chained command */
	struct buffer challenge;
	enum pace_stage pace_stage;
	struct pace pace;
	const struct agreement_key *ca_key; /* these two are selected by MSE:Set AT */
	enum cipher ca_cipher;
	struct buffer chip_id;
	struct buffer terminal_key; /* compressed; empty until it is sent or announced */
	struct known_key imported;
	struct key_name verification_key;   /* selected by MSE:Set DST */
	struct key_name authentication_key; /* selected by MSE:Set AT */
	bool terminal_authenticated;
	bool link_imported;
	uint64_t rights;

	/* For EAC 2. */
	struct confinement requested; /* by MSE:Set AT, until PACE succeeds */
	struct confinement confined;
	bool is_bound; /* Chip Authentication has tied the rights to the channel */
};

/* Whether the terminal has passed the chip's access control. */
bool chip_grants_access(struct chip *chip);

void chip_end_session(struct chip *chip);
void chip_abandon_pace(struct chip *chip);

/* Forgets all that Chip and Terminal Authentication established. */
void chip_drop_authentication(struct chip *chip);

/* For BAC and PACE: whether one may start, and what both do when they succeed. */
bool chip_may_open(struct chip *chip);
void chip_begin_session(struct chip *chip);

/* A challenge is good for one attempt: the command that uses it frees it. */
enum status chip_get_challenge(struct chip *chip, const struct request *request);

#endif
