/* Extended Access Control 2 (TR-03110-2, 3.3 and 3.4): what both ends share. */
#ifndef FORMATS_EAC_EAC2_H
#define FORMATS_EAC_EAC2_H

#include "crypto/group.h"
#include "formats/eac/security_info.h"
#include "formats/iso7816/sm.h"

/* The objects inside the dynamic authentication data. */
enum {
	CA_NONCE = 0x81,
	CA_TOKEN = 0x82,
	PACE_TRUST_POINT = 0x87,
	PACE_PREVIOUS_TRUST_POINT = 0x88,
};

enum {
	CA_NONCE_SIZE = 8
};

/* A key for Chip Authentication 2, as a terminal without privileges is offered it. */
struct ca2_offer {
	struct ca_info info;
	struct view domain; /* the content of an AlgorithmIdentifier */
};

/* The first in EF.CardAccess whose domain parameters are there too. */
bool ca2_find_offer(struct view card_access, struct ca2_offer *offer, struct error *error);

/* Appends the SecurityInfos that announce both protocols, one after the other. */
void eac2_put_infos(const struct ca_info *info, const struct named_group *group,
		    struct buffer *entries);

/* Whether all that EF.CardAccess says of the three protocols is among what has been signed. */
bool eac2_check_signed(struct view card_access, struct view signed_infos, struct error *error);

/* Derives the session keys, and appends the chip's token over the terminal's key. */
void ca2_open_channel(const struct ca_info *info, struct view secret, struct view nonce,
		      struct view terminal_key, struct sm_channel *channel, struct buffer *token);

#endif
