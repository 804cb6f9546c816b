/* Defects that the server can be given, to show that each service case can fail. */
#ifndef SERVICE_SERVER_FAULT_H
#define SERVICE_SERVER_FAULT_H

#include "service/messages/message.h"

enum server_fault {
	SERVER_SOUND,
	ACCEPTS_ANY_BODY,
	NEEDS_NO_CERTIFICATE,
	TAKES_ANY_CERTIFICATE,
	IGNORES_CONDITIONS,
	SAYS_INTERNAL_ERROR,
	DEFERS_UNASKED,
	CHANGES_MESSAGE_ID,
	EMPTIES_CALLBACKS,
	TAKES_ANY_MESSAGE_ID,
	DAMAGES_LISTS,
	DAMAGES_CHAINS,
	DAMAGES_CERTIFICATES,
	OMITS_LINKS,
	OMITS_FOREIGN_CVCAS,
	CERTIFIES_ANOTHER_KEY,
	SKIPS_INNER_SIGNATURE,
	INVERTS_OUTER_SIGNATURE,
	SKIPS_EXPIRY,
	SKIPS_DOMAIN_PARAMETERS,
	SKIPS_SIGNER_NAME,
	REUSES_NAMES,
	DAMAGES_SECTOR_KEY,
	MIXES_UP_SECTORS,
	SWAPS_DELTAS,
	FORGETS_NEWEST_LIST,
	DAMAGES_SIGNATURES,
	HASHES_TWICE,
	IGNORES_AUXILIARY_DATA,
	SERVER_FAULT_COUNT
};

struct server_fault_info {
	const char *name;
	const char *description;
	const char *detected_by; /* case ids */
};

const struct server_fault_info *server_fault_info(enum server_fault fault);
bool server_fault_from_name(const char *name, enum server_fault *fault);

/* The faults that spoil a result after it was rightly made. */
void server_fault_spoil(enum server_fault fault, struct message *result);

#endif
