#include "chip/os/session.h"

#include "chip/os/application.h"
#include "chip/os/check.h"
#include "chip/os/state.h"
#include "formats/eac/bac.h"

bool chip_grants_access(struct chip *chip)
{
	return chip->session.channel.open || !chip_check(chip, CHECK_HAS_ACCESS_CONTROL, true);
}

void chip_abandon_pace(struct chip *chip)
{
	pace_end(&chip->session.pace);
	chip->session.pace_stage = PACE_IDLE;
}

void chip_drop_authentication(struct chip *chip)
{
	struct session *session = &chip->session;

	if (chip_does(chip, ACTION_FORGET_IMPORTED_KEY))
		known_key_free(&session->imported);
	buffer_free(&session->terminal_key);
	session->ca_key = NULL;
	session->verification_key.size = 0;
	session->authentication_key.size = 0;
	session->terminal_authenticated = false;
	session->link_imported = false;
	session->confined = (struct confinement){ 0 };
	session->is_bound = false;
	chip_reset_applications(chip);
	if (chip_does(chip, ACTION_FORGET_RIGHTS))
		session->rights = 0;
}

void chip_end_session(struct chip *chip)
{
	chip->context = (struct command_context){ 0 }; /* this is no part of any command */
	chip_drop_authentication(chip);
	chip_abandon_pace(chip);
	if (chip->session.channel.open && chip_shows(chip, QUIRK_ABORT_SELECTS_MASTER_FILE))
		chip_enter_master_file(chip);
	chip->was_aborted |= chip->session.channel.open;
	chip->session.ending = SESSION_GOES_ON;
	sm_close(&chip->session.old_channel);
	sm_close(&chip->session.channel);
	sm_close(&chip->session.next_channel);
	buffer_free(&chip->session.chain);
	buffer_free(&chip->session.challenge);
	buffer_free(&chip->session.chip_id);
}

bool chip_may_open(struct chip *chip)
{
	if (!chip->session.channel.open)
		return true;
	if (chip_shows(chip, QUIRK_SECOND_OPENING_ENDS_SESSION))
		chip->session.ending = SESSION_ENDS_AT_ONCE;
	return chip->session.ending == SESSION_GOES_ON &&
	       !chip_shows(chip, QUIRK_SECOND_OPENING_REFUSED);
}

/* Rights are bound to the keys of Chip Authentication, so they go when other keys come. */
void chip_begin_session(struct chip *chip)
{
	chip_drop_authentication(chip);
	if (chip->context.protocol == PROTOCOL_PACE &&
	    chip_shows(chip, QUIRK_PACE_SELECTS_MASTER_FILE))
		chip_enter_master_file(chip);
	buffer_set(&chip->session.chip_id, view_of_text(chip->data.mrz.number));
	chip_data(chip, DATA_CHIP_ID, &chip->session.chip_id);
}

static bool withholds_challenge(const struct chip *chip)
{
	const struct session *session = &chip->session;

	return session->terminal_key.size > 0 &&
	       ((chip_shows(chip, QUIRK_CHALLENGE_NEEDS_KEY) &&
		 session->authentication_key.size == 0) ||
		(chip_shows(chip, QUIRK_SECOND_CHALLENGE_REFUSED) && session->challenge.size > 0));
}

enum status chip_get_challenge(struct chip *chip, const struct request *request)
{
	struct buffer *challenge = &chip->session.challenge;
	uint64_t shortest = chip_value(chip, VALUE_SHORTEST_CHALLENGE, CHALLENGE_SIZE);
	size_t size = request->apdu.le;

	if (withholds_challenge(chip))
		return SW_CONDITIONS_NOT_MET;
	if (chip_does(chip, ACTION_FORGET_CHALLENGE))
		buffer_truncate(challenge, 0);
	if (chip_shows(chip, QUIRK_SHORT_CHALLENGE_GIVEN))
		shortest = 1;
	if (size < shortest || size > CHALLENGE_SIZE || request->apdu.data.size > 0)
		return SW_WRONG_LENGTH;
	entropy_put(chip->entropy, size, request->reply);
	chip_data(chip, DATA_CHALLENGE, request->reply);
	if (challenge->size == 0)
		buffer_put(challenge, buffer_view(request->reply));
	return SW_OK;
}
