/* Terminal types and their rights, in a Certificate Holder Authorization Template (CHAT). */
#ifndef FORMATS_CVC_CHAT_H
#define FORMATS_CVC_CHAT_H

#include "formats/cvc/cvc.h"

enum terminal_type {
	TERMINAL_INSPECTION,
	TERMINAL_AUTHENTICATION,
	TERMINAL_SIGNATURE,
	TERMINAL_TYPE_COUNT
};

enum {
	TAG_CHAT = 0x7F4C,
	AUTHORIZATION_SIZE_MAX = 5,
};

/* The first two are rights of signature terminals, the third of authentication terminals. */
enum {
	RIGHT_SIGNATURE = 0x01,
	RIGHT_QUALIFIED_SIGNATURE = 0x02,
	RIGHT_INSTALL_QUALIFIED = 0x80,
};

/* Names are spelt "id-IS", "id-AT" and "id-ST". */
const char *terminal_type_name(enum terminal_type type);
bool terminal_type_from_name(const char *name, enum terminal_type *type);
struct view terminal_type_oid(enum terminal_type type);

/* False for an unknown type, or an authorization that has not the size of its type. */
bool chat_type(const struct cvc_chat *chat, enum terminal_type *type);

/* The whole authorization, less the role. */
uint64_t chat_rights(const struct cvc_chat *chat);

#endif
