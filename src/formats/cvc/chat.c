#include "formats/cvc/chat.h"

#include "formats/eac/oid.h"

static const struct {
	const char *name;
	uint8_t oid[9];
	size_t authorization_size;
} types[TERMINAL_TYPE_COUNT] = {
	[TERMINAL_INSPECTION] = { "id-IS", { BSI_DE, 3, 1, 2, 1 }, 1 },
	[TERMINAL_AUTHENTICATION] = { "id-AT", { BSI_DE, 3, 1, 2, 2 }, AUTHORIZATION_SIZE_MAX },
	[TERMINAL_SIGNATURE] = { "id-ST", { BSI_DE, 3, 1, 2, 3 }, 1 },
};

const char *terminal_type_name(enum terminal_type type)
{
	return types[type].name;
}

bool terminal_type_from_name(const char *name, enum terminal_type *type)
{
	for (enum terminal_type each = 0; each < TERMINAL_TYPE_COUNT; each++) {
		if (text_equal(name, types[each].name)) {
			*type = each;
			return true;
		}
	}
	return false;
}

struct view terminal_type_oid(enum terminal_type type)
{
	return VIEW_OF(types[type].oid);
}

bool chat_type(const struct cvc_chat *chat, enum terminal_type *type)
{
	for (enum terminal_type each = 0; each < TERMINAL_TYPE_COUNT; each++) {
		if (view_equal(chat->oid, terminal_type_oid(each))) {
			*type = each;
			return chat->authorization.size == types[each].authorization_size;
		}
	}
	return false;
}

uint64_t chat_rights(const struct cvc_chat *chat)
{
	const uint8_t below_role = 0x3F;
	uint64_t rights = 0;

	for (size_t i = 0; i < chat->authorization.size; i++)
		rights = rights << 8 | (chat->authorization.at[i] & (i == 0 ? below_role : 0xFFU));
	return rights;
}
