/* Challenges, the start of a session, and the chip's end of BAC (Doc 9303-11, 4.3). */
#include <string.h>

#include "base/memory.h"
#include "chip/os/state.h"
#include "chip/protocols/bac.h"
#include "formats/eac/bac.h"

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
	bool gives_short = chip->fault == FAULT_SHORT_CHALLENGE ||
			   chip_shows(chip, QUIRK_SHORT_CHALLENGE_GIVEN);
	size_t size = request->apdu.le;

	if (withholds_challenge(chip))
		return SW_CONDITIONS_NOT_MET;
	if (chip->fault != FAULT_FIRST_CHALLENGE_KEPT)
		buffer_truncate(challenge, 0);
	if (size < (gives_short ? 1 : CHALLENGE_SIZE) || size > CHALLENGE_SIZE ||
	    request->apdu.data.size > 0)
		return SW_WRONG_LENGTH;
	entropy_put(chip->entropy, size, request->reply);
	if (challenge->size == 0)
		buffer_put(challenge, buffer_view(request->reply));
	return SW_OK;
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
	struct buffer *chip_id = &chip->session.chip_id;
	uint64_t rights = chip->session.rights;

	chip_drop_authentication(chip);
	if (chip->fault == FAULT_RIGHTS_SURVIVE_REOPENING)
		chip->session.rights = rights;
	buffer_set(chip_id, view_of_text(chip->data.mrz.number));
	if (chip->fault == FAULT_CHECK_DIGIT_LEFT_OUT)
		buffer_truncate(chip_id, chip_id->size - 1);
}

enum status chip_bac(struct chip *chip, const struct request *request)
{
	const char *information = chip->data.mrz.information;
	struct view challenge = buffer_view(&chip->session.challenge);
	struct bac_share terminal;
	struct bac_share ours;

	if (!chip_has(chip, FEATURE_BAC) || !chip->in_application ||
	    challenge.size != CHALLENGE_SIZE || !chip_may_open(chip))
		return SW_CONDITIONS_NOT_MET;
	bool ok = bac_unseal(information, request->apdu.data, challenge, &terminal);
	if (ok) {
		memcpy(ours.nonce, challenge.at, CHALLENGE_SIZE);
		chip->entropy->fill(chip->entropy->self, ours.key, sizeof(ours.key));
		bac_seal(information, &ours, VIEW_OF(terminal.nonce), request->reply);
		bac_open_channel(&ours, &terminal, &chip->session.next_channel);
		chip_begin_session(chip);
	}
	memory_wipe(&ours, sizeof(ours));
	memory_wipe(&terminal, sizeof(terminal));
	return ok ? SW_OK : SW_AUTHENTICATION_FAILED;
}
