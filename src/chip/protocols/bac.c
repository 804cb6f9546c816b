/* The chip's end of BAC (Doc 9303-11, 4.3). */
#include <string.h>

#include "base/memory.h"
#include "chip/os/state.h"
#include "chip/protocols/bac.h"
#include "formats/eac/bac.h"

static enum status authenticate(struct chip *chip, const struct request *request)
{
	const char *information = chip->data.mrz.information;
	struct view challenge = buffer_view(&chip->session.challenge);
	struct bac_share terminal;
	struct bac_share ours;

	if (!chip_has(chip, FEATURE_BAC) || !chip->context.in_application ||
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

bool chip_is_bac(const struct chip *chip, const struct apdu *apdu)
{
	(void)chip;
	return apdu->le > 0 && apdu->data.size == BAC_MESSAGE_SIZE;
}

enum status chip_bac(struct chip *chip, const struct request *request)
{
	enum status status = authenticate(chip, request);

	buffer_free(&chip->session.challenge);
	return status;
}
