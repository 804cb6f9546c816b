/*
 * BAC, PACE and Active Authentication, one message at a time, for the protocols and for the cases
 * that spoil one.
 *
 * A "command" function builds a command, whose data points into `storage`. Its "take" function
 * goes on from the terminal's response, which must be a success.
 */
#ifndef TERMINAL_MESSAGES_H
#define TERMINAL_MESSAGES_H

#include "formats/eac/bac.h"
#include "formats/eac/pace.h"
#include "formats/lds/mrz.h"
#include "terminal/terminal.h"

#define BAC_CHALLENGE_NAME "GET CHALLENGE for BAC"
#define BAC_AUTHENTICATE_NAME "EXTERNAL AUTHENTICATE for BAC"
#define PACE_SET_AT_NAME "MSE:Set AT for PACE"
#define AA_COMMAND_NAME "INTERNAL AUTHENTICATE"

/* The terminal's state during BAC. Starts zero-initialised; the caller wipes it. */
struct bac {
	uint8_t challenge[CHALLENGE_SIZE];
	struct bac_share ours;
};

struct apdu bac_challenge_command(void);
bool bac_take_challenge(struct terminal *terminal, struct bac *bac);

/* Taking the chip's cryptogram starts the new session. */
struct apdu bac_authenticate_command(struct terminal *terminal, struct bac *bac,
				     const struct mrz *mrz, struct buffer *storage);
bool bac_take_cryptogram(struct terminal *terminal, const struct bac *bac, const struct mrz *mrz);

/* `name_parameters` sends their id. `chat` is the content of that template, or empty. */
struct apdu pace_set_at_command(const struct pace_info *info, enum password_kind password,
				bool name_parameters, struct view chat, struct buffer *storage);

/* The four GENERAL AUTHENTICATE commands. Taking the last answer starts the new session. */
enum pace_round {
	PACE_ROUND_NONCE,
	PACE_ROUND_MAPPING,
	PACE_ROUND_KEY,
	PACE_ROUND_TOKEN,
	PACE_ROUND_COUNT
};

struct label pace_round_name(enum pace_round round);

/* A command is well-formed even out of turn, though no chip can then accept it. */
bool pace_round_command(struct terminal *terminal, struct pace *pace, enum pace_round round,
			struct apdu *apdu, struct buffer *storage);
bool pace_take_round(struct terminal *terminal, struct pace *pace, enum pace_round round);

/* The same command around any value. */
struct apdu pace_round_apdu(const struct terminal *terminal, enum pace_round round,
			    struct view ours, struct buffer *storage);

/* The terminal's state during Active Authentication. Starts zero-initialised. */
struct aa {
	struct key *key;
	enum hash hash; /* for ECDSA */
	struct buffer challenge;
};

/* `infos` are those of DG14. Call aa_end() in either case. */
bool aa_start(struct terminal *terminal, struct aa *aa, struct view dg15,
	      const struct security_infos *infos);
void aa_end(struct aa *aa);

/* Its data points into `aa`. */
struct apdu aa_command(struct terminal *terminal, struct aa *aa);
bool aa_take_signature(struct terminal *terminal, const struct aa *aa);

#endif
