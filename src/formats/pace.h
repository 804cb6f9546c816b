/* PACE with generic mapping (Doc 9303-11, 4.4): the computations that both ends share. */
#ifndef FORMATS_PACE_H
#define FORMATS_PACE_H

#include "crypto/group.h"
#include "formats/security_info.h"
#include "formats/sm.h"

/* Numbered as in MSE:Set AT. */
enum password_kind {
	PASSWORD_MRZ = 1,
	PASSWORD_CAN
};

struct password {
	enum password_kind kind;
	const char *text; /* the MRZ information, or the digits */
};

/* The objects inside the dynamic authentication data. */
enum {
	PACE_ENCRYPTED_NONCE = 0x80,
	PACE_TERMINAL_MAPPING = 0x81,
	PACE_CHIP_MAPPING = 0x82,
	PACE_TERMINAL_KEY = 0x83,
	PACE_CHIP_KEY = 0x84,
	PACE_TERMINAL_TOKEN = 0x85,
	PACE_CHIP_TOKEN = 0x86,
};

/* One end's state during a run. */
struct pace {
	struct pace_info info;
	struct cipher_key password_key;
	struct buffer nonce;
	struct group *group;  /* the standardized one, and then the mapped one */
	struct key_pair ours; /* for the mapping, and then for the agreement */
	struct buffer theirs;
	struct sm_channel channel;
};

/* True for generic mapping on standardized domain parameters. */
bool pace_is_supported(const struct pace_info *info);

/* `info` must be supported. */
void pace_start(struct pace *pace, const struct pace_info *info, const struct password *password);
void pace_end(struct pace *pace);

/* Each takes the other end's public key, with ours already in `pace->ours`, and validates it. */
bool pace_map(struct pace *pace, struct view theirs);
bool pace_agree(struct pace *pace, struct view theirs);

void pace_put_token(const struct pace *pace, struct buffer *token);
bool pace_verify_token(const struct pace *pace, struct view token);

#endif
