/* The selection of public keys, and the terminal's proof (TR-03110-1, 3.5; TR-03110-3, B.14). */
#include "chip/protocols/terminal_authentication.h"
#include "chip/os/check.h"
#include "chip/os/state.h"
#include "chip/protocols/signature.h"
#include "formats/eac/bac.h"

bool chip_takes_terminal_keys(const struct chip *chip)
{
	const struct session *session = &chip->session;

	if (session->confined.has_chat)
		return !session->terminal_authenticated;
	return session->terminal_key.size > 0;
}

/* `preset` is the key that the command works with until it has found another. */
static enum status select_key(struct chip *chip, const struct request *request,
			      const struct known_key *preset, struct key_name *selection)
{
	struct view name;

	selection->size = 0;
	if (!chip_takes_terminal_keys(chip))
		return SW_ACCESS_DENIED;
	if (!chip_find_object(chip, request->apdu.data, TAG_KEY_NAME, &name))
		return SW_WRONG_DATA;
	const struct known_key *key = chip_find_key(chip, name);
	if (chip_check(chip, CHECK_KEY_KNOWN, key != NULL)) {
		*selection = (key ? key : preset)->name;
		return SW_OK;
	}
	return chip_shows(chip, QUIRK_UNKNOWN_KEY_ACCEPTED) ? SW_OK : SW_REFERENCE_NOT_FOUND;
}

static const struct known_key *selected_key(struct chip *chip, const struct known_key *preset,
					    const struct key_name *selection)
{
	if (!chip_check(chip, CHECK_KEY_SELECTED, selection->size > 0))
		return NULL;
	return chip_find_key(chip, key_name_view(selection->size > 0 ? selection : &preset->name));
}

enum status chip_set_dst(struct chip *chip, const struct request *request)
{
	return select_key(chip, request, trust_store_first_point(&chip->trust),
			  &chip->session.verification_key);
}

const struct known_key *chip_selected_issuer(struct chip *chip)
{
	return selected_key(chip, trust_store_first_point(&chip->trust),
			    &chip->session.verification_key);
}

static const struct known_key *terminal_key(struct chip *chip)
{
	const struct known_key *key =
		selected_key(chip, &chip->session.imported, &chip->session.authentication_key);

	if (!key)
		return NULL;
	chip->context.holder = BIT(key->role);
	return chip_check(chip, CHECK_TERMINAL_ROLE, key->role == ROLE_TERMINAL) ? key : NULL;
}

enum status chip_select_terminal_key(struct chip *chip, const struct request *request)
{
	struct session *session = &chip->session;
	enum status status =
		select_key(chip, request, &session->imported, &session->authentication_key);
	const struct known_key *key = terminal_key(chip);

	if (key && chip_does_early(chip, ACTION_GRANT_RIGHTS))
		session->rights = key->rights;
	return status;
}

static bool has_challenge(struct chip *chip)
{
	size_t size = chip->session.challenge.size;

	return chip_check(chip, CHECK_HAS_CHALLENGE, size > 0) &&
	       (size == 0 || size >= chip_value(chip, VALUE_SHORTEST_CHALLENGE, CHALLENGE_SIZE));
}

static enum status authenticate(struct chip *chip, struct view signature)
{
	struct session *session = &chip->session;
	const struct known_key *key = terminal_key(chip);
	struct buffer message = { 0 };

	if (session->terminal_key.size == 0 || session->terminal_authenticated)
		return SW_ACCESS_DENIED;
	if (!key || !has_challenge(chip))
		return chip_failure(chip, SW_CONDITIONS_NOT_MET);
	if (chip_does_early(chip, ACTION_GRANT_RIGHTS))
		session->rights = key->rights;
	buffer_put(&message, buffer_view(&session->chip_id));
	buffer_put(&message, buffer_view(&session->challenge));
	buffer_put(&message, buffer_view(&session->terminal_key));
	bool ok = chip_verify_signature(chip, key, buffer_view(&message), signature);
	buffer_free(&message);
	if (!ok)
		return chip_failure(chip, SW_AUTHENTICATION_FAILED);
	session->terminal_authenticated = true;
	if (chip_does(chip, ACTION_GRANT_RIGHTS))
		session->rights = key->rights;
	return SW_OK;
}

enum status chip_authenticate_terminal(struct chip *chip, const struct request *request)
{
	enum status status = authenticate(chip, request->apdu.data);

	buffer_free(&chip->session.challenge);
	return status;
}
