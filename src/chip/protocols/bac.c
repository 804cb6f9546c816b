/* The chip's end of BAC (Doc 9303-11, 4.3). */
#include <string.h>

#include "base/memory.h"
#include "chip/os/check.h"
#include "chip/os/state.h"
#include "chip/protocols/bac.h"
#include "formats/eac/bac.h"

/* The terminal's message is right if sealing its share with our challenge gives it again. */
static bool verify(struct chip *chip, struct view message, struct view challenge,
		   struct bac_share *terminal)
{
	const size_t cryptogram_size = BAC_MESSAGE_SIZE - MAC_SIZE;
	struct buffer due = { 0 };

	bac_unseal(chip->data.mrz.information, message, challenge, terminal);
	bac_seal(chip->data.mrz.information, terminal, challenge, &due);
	bool ok = chip_check(chip, CHECK_BAC_CRYPTOGRAM,
			     view_starts_with(message,
					      view_head(buffer_view(&due), cryptogram_size))) &&
		  chip_check(chip, CHECK_BAC_MAC, view_equal(message, buffer_view(&due)));
	buffer_free(&due);
	return ok;
}

static enum status authenticate(struct chip *chip, const struct request *request)
{
	static const uint8_t blank[CHALLENGE_SIZE];
	const char *information = chip->data.mrz.information;
	bool has_challenge = chip->session.challenge.size == CHALLENGE_SIZE;
	struct view challenge =
		has_challenge ? buffer_view(&chip->session.challenge) : VIEW_OF(blank);
	struct bac_share terminal;
	struct bac_share ours;

	if (!chip_has(chip, FEATURE_BAC) || !chip->context.in_application ||
	    !chip_check(chip, CHECK_BAC_HAS_CHALLENGE, has_challenge) || !chip_may_open(chip))
		return SW_CONDITIONS_NOT_MET;
	bool ok = verify(chip, request->apdu.data, challenge, &terminal);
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
