/* The messages of Basic Access Control (Doc 9303-11, 4.3), which both ends form alike. */
#ifndef FORMATS_EAC_BAC_H
#define FORMATS_EAC_BAC_H

#include "formats/iso7816/sm.h"

enum {
	CHALLENGE_SIZE = 8,
	BAC_KEY_SIZE = 16,
	BAC_MESSAGE_SIZE = 40
};

/* What one end contributes. */
struct bac_share {
	uint8_t nonce[CHALLENGE_SIZE];
	uint8_t key[BAC_KEY_SIZE];
};

/* Appends the cryptogram and checksum over our share and the other end's nonce. */
void bac_seal(const char *mrz_information, const struct bac_share *ours, struct view their_nonce,
	      struct buffer *message);

/* False unless the checksum is right and the message echoes our nonce. */
bool bac_unseal(const char *mrz_information, struct view message, struct view our_nonce,
		struct bac_share *theirs);

void bac_open_channel(const struct bac_share *chip, const struct bac_share *terminal,
		      struct sm_channel *channel);

#endif
