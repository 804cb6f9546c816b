/* PACE (Doc 9303-11, 4.4): the computations that both ends share. */
#ifndef FORMATS_EAC_PACE_H
#define FORMATS_EAC_PACE_H

#include "crypto/group.h"
#include "formats/eac/security_info.h"
#include "formats/eac/token.h"
#include "formats/iso7816/sm.h"

/* Numbered as in MSE:Set AT. */
enum password_kind {
	PASSWORD_MRZ = 1,
	PASSWORD_CAN,
	PASSWORD_PIN,
	PASSWORD_PUK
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
	PACE_CHIP_PROOF = 0x8A,
};

/* One end's state during a run. */
struct pace {
	struct pace_info info;
	struct cipher_key password_key;
	struct buffer nonce;
	struct group *group;     /* the chip's, and then the mapped one */
	struct key_pair mapping; /* for the integrated mapping, the element is the second nonce */
	struct buffer their_mapping;
	struct key_pair ours;
	struct buffer theirs;
	struct sm_channel channel;

	/* A case may want these otherwise. */
	enum key_shape shape; /* of the keys that are drawn */
	enum token_form token_form;
};

/* Names are spelt as in the ICS, such as "chip-authentication". */
const char *pace_mapping_name(enum pace_mapping mapping);
bool pace_mapping_from_name(const char *name, enum pace_mapping *mapping);

/* Such as "integrated mapping, brainpoolP256r1, AES-128". */
struct label pace_info_label(const struct pace_info *info);

/* The domain parameters, which the caller frees. NULL if they are unknown or unusable. */
struct group *pace_info_group(const struct pace_info *info);
const struct named_group *pace_info_group_name(const struct pace_info *info);

/* True if both have the same OID. */
bool pace_same_mechanism(const struct pace_info *a, const struct pace_info *b);

/* True if a chip's PACEInfo is the one that an ICS declares. */
bool pace_info_fits(const struct pace_info *declared, const struct pace_info *offered);

/* False for unusable parameters, and for combinations that Doc 9303-11 does not define. */
bool pace_is_supported(const struct pace_info *info);

/* What the integrated mapping demands, and the others allow. */
size_t pace_nonce_size(enum cipher cipher);

/* `info` must be supported. */
void pace_start(struct pace *pace, const struct pace_info *info, const struct password *password);
void pace_end(struct pace *pace);

/* Draws what this end sends for the mapping into `pace->mapping`. */
bool pace_draw_mapping(struct pace *pace, const struct entropy *entropy, bool is_chip);

/* Each takes and validates what the other end sent, once ours is in `pace`. */
bool pace_map(struct pace *pace, struct view theirs);
bool pace_agree(struct pace *pace, struct view theirs);

/*
 * Where a chip goes on with an invalid key, this is what it comes to, as far as that can be known:
 * the key drops out of the mapping, and the shared secret is 0, or 1 for a DH value other than 0.
 * A faulty chip computes this, and so does a case that wants to find it out.
 */
bool pace_map_without_key(struct pace *pace);
void pace_agree_without_key(struct pace *pace, struct view invalid);

/* The token of this end, and the one that is due from the other. */
void pace_put_token(const struct pace *pace, struct buffer *token);
void pace_put_due_token(const struct pace *pace, enum token_form form, struct buffer *token);
bool pace_verify_token(const struct pace *pace, struct view token);

/* The chip authentication mapping: the chip encrypts its proof, and the terminal decrypts it. */
bool pace_seal_proof(const struct pace *pace, struct view static_secret, struct buffer *sealed);
bool pace_unseal_proof(const struct pace *pace, struct view sealed, struct buffer *proof);

#endif
