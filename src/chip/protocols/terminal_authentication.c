/* The selection of public keys, and the terminal's proof (TR-03110-1, 3.5; TR-03110-3, B.14). */
#include "chip/protocols/terminal_authentication.h"
#include "base/memory.h"
#include "base/tlv.h"
#include "chip/os/state.h"
#include "formats/eac/bac.h"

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

bool chip_takes_terminal_keys(const struct chip *chip)
{
	const struct session *session = &chip->session;

	if (chip_has(chip, FEATURE_ESIGN))
		return session->confined.has_chat && !session->terminal_authenticated;
	return session->terminal_key.size > 0;
}

static bool find_name(const struct chip *chip, struct view list, struct view *name)
{
	struct tlv first;
	bool careless =
		chip->fault == FAULT_KEY_NAME_TAG_UNCHECKED && tlv_peek(list, &first) == TLV_OK;

	return tlv_is_list(list) && tlv_find(list, careless ? first.tag : TAG_KEY_NAME, name);
}

/* `fallback` stands in for an unknown key, and is NULL in a sound chip. */
static enum status select_key(struct chip *chip, const struct request *request,
			      const struct known_key *fallback, struct key_name *selection)
{
	struct view name;

	selection->size = 0;
	if (!chip_takes_terminal_keys(chip))
		return SW_ACCESS_DENIED;
	if (!find_name(chip, request->apdu.data, &name))
		return SW_WRONG_DATA;
	const struct known_key *key = chip_find_key(chip, name);
	if (!key && !fallback)
		return chip_shows(chip, QUIRK_UNKNOWN_KEY_ACCEPTED) ? SW_OK
								    : SW_REFERENCE_NOT_FOUND;
	*selection = (key ? key : fallback)->name;
	return SW_OK;
}

enum status chip_set_dst(struct chip *chip, const struct request *request)
{
	bool falls_back = chip->fault == FAULT_UNKNOWN_ISSUER_FALLS_BACK;

	return select_key(chip, request, falls_back ? &chip->trust.points[0] : NULL,
			  &chip->session.verification_key);
}

static const struct known_key *terminal_key(const struct chip *chip)
{
	const struct session *session = &chip->session;
	bool preselected = chip->fault == FAULT_TERMINAL_KEY_PRESELECTED &&
			   session->authentication_key.size == 0;
	const struct known_key *key =
		chip_find_key(chip, key_name_view(preselected ? &session->imported.name
							      : &session->authentication_key));

	if (!key || key->role == ROLE_TERMINAL)
		return key;
	return chip->fault == (key->role == ROLE_CVCA ? FAULT_CVCA_AUTHENTICATES
						      : FAULT_DV_AUTHENTICATES)
		       ? key
		       : NULL;
}

enum status chip_select_terminal_key(struct chip *chip, const struct request *request)
{
	struct session *session = &chip->session;
	bool falls_back = chip->fault == FAULT_UNKNOWN_TERMINAL_FALLS_BACK;
	enum status status = select_key(chip, request, falls_back ? &session->imported : NULL,
					&session->authentication_key);

	if (chip->fault == FAULT_RIGHTS_ON_SELECTION && terminal_key(chip))
		session->rights = terminal_key(chip)->rights;
	return status;
}

static bool has_challenge(const struct chip *chip)
{
	size_t size = chip->session.challenge.size;

	return size == CHALLENGE_SIZE ||
	       chip->fault == (size == 0 ? FAULT_CHALLENGE_OPTIONAL : FAULT_SHORT_CHALLENGE);
}

enum status chip_authenticate_terminal(struct chip *chip, const struct request *request)
{
	struct session *session = &chip->session;
	const struct known_key *key = terminal_key(chip);
	struct buffer message = { 0 };

	if (session->terminal_key.size == 0 || session->terminal_authenticated)
		return SW_ACCESS_DENIED;
	if (!key || !has_challenge(chip))
		return chip_failure(chip, SW_CONDITIONS_NOT_MET);
	if (chip->fault == FAULT_RIGHTS_BEFORE_VERIFICATION)
		session->rights = key->rights;
	buffer_put(&message, buffer_view(&session->chip_id));
	buffer_put(&message, buffer_view(&session->challenge));
	buffer_put(&message, buffer_view(&session->terminal_key));
	bool ok =
		chip->fault == FAULT_TERMINAL_SIGNATURE_IGNORED ||
		signature_verify(key->key, key->scheme, buffer_view(&message), request->apdu.data);
	buffer_free(&message);
	if (!ok)
		return chip_failure(chip, SW_AUTHENTICATION_FAILED);
	session->terminal_authenticated = true;
	session->rights = key->rights;
	return SW_OK;
}
