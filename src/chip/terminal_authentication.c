/* The selection of public keys, and the terminal's proof (TR-03110-1, 3.5; TR-03110-3, B.14). */
#include "base/memory.h"
#include "base/tlv.h"
#include "chip/internal.h"

const struct known_key *chip_find_key(const struct chip *chip, struct view name)
{
	const struct known_key *const keys[] = { &chip->trust.points[0], &chip->trust.points[1],
						 &chip->session.imported };

	for (size_t i = 0; i < COUNT_OF(keys); i++) {
		if (keys[i]->key && view_equal(key_name_view(&keys[i]->name), name))
			return keys[i];
	}
	return NULL;
}

static enum status select_key(struct chip *chip, const struct request *request,
			      struct key_name *selection)
{
	struct view name;

	selection->size = 0;
	if (chip->session.terminal_key.size == 0) /* Chip Authentication comes first */
		return SW_ACCESS_DENIED;
	if (!tlv_is_list(request->apdu.data) || !tlv_find(request->apdu.data, TAG_KEY_NAME, &name))
		return SW_WRONG_DATA;
	const struct known_key *key = chip_find_key(chip, name);
	if (!key)
		return SW_REFERENCE_NOT_FOUND;
	*selection = key->name;
	return SW_OK;
}

enum status chip_set_dst(struct chip *chip, const struct request *request)
{
	return select_key(chip, request, &chip->session.verification_key);
}

enum status chip_select_terminal_key(struct chip *chip, const struct request *request)
{
	return select_key(chip, request, &chip->session.authentication_key);
}

enum status chip_authenticate_terminal(struct chip *chip, const struct request *request)
{
	struct session *session = &chip->session;
	const struct known_key *key =
		chip_find_key(chip, key_name_view(&session->authentication_key));
	struct buffer message = { 0 };

	if (session->terminal_key.size == 0 || session->terminal_authenticated)
		return SW_ACCESS_DENIED;
	if (!key || key->role != ROLE_TERMINAL || session->challenge.size == 0)
		return SW_CONDITIONS_NOT_MET;
	buffer_put(&message, buffer_view(&session->chip_id));
	buffer_put(&message, buffer_view(&session->challenge));
	buffer_put(&message, buffer_view(&session->terminal_key));
	bool ok =
		chip->fault == FAULT_TERMINAL_SIGNATURE_IGNORED ||
		signature_verify(key->key, key->scheme, buffer_view(&message), request->apdu.data);
	buffer_free(&message);
	if (!ok)
		return SW_AUTHENTICATION_FAILED;
	session->terminal_authenticated = true;
	session->rights = key->rights;
	return SW_OK;
}
