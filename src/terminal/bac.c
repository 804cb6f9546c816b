/* Basic Access Control (Doc 9303-11, 4.3). */
#include "formats/eac/bac.h"

#include <string.h>

#include "base/memory.h"
#include "terminal/protocols.h"

static bool get_challenge(struct terminal *terminal, uint8_t challenge[CHALLENGE_SIZE])
{
	const struct apdu apdu = { .ins = INS_GET_CHALLENGE, .le = CHALLENGE_SIZE };
	const struct buffer *data = &terminal->response.data;

	if (!terminal_command(terminal, "GET CHALLENGE for BAC", &apdu))
		return false;
	if (data->size != CHALLENGE_SIZE)
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the challenge for BAC has %zu bytes, not 8", data->size);
	memcpy(challenge, data->at, CHALLENGE_SIZE);
	return true;
}

static bool authenticate(struct terminal *terminal, const struct mrz *mrz, struct view challenge,
			 const struct bac_share *ours, struct bac_share *chip)
{
	struct buffer message = { 0 };

	bac_seal(mrz->information, ours, challenge, &message);
	const struct apdu apdu = {
		.ins = INS_EXTERNAL_AUTHENTICATE,
		.data = buffer_view(&message),
		.le = BAC_MESSAGE_SIZE,
	};
	bool ok = terminal_command(terminal, "EXTERNAL AUTHENTICATE for BAC", &apdu);
	buffer_free(&message);
	if (!ok)
		return false;
	return (bac_unseal(mrz->information, buffer_view(&terminal->response.data),
			   VIEW_OF(ours->nonce), chip) &&
		view_equal(VIEW_OF(chip->nonce), challenge)) ||
	       terminal_fail(terminal, FAILURE_WRONG_ANSWER,
			     "the chip's cryptogram for BAC does not verify");
}

bool terminal_bac(struct terminal *terminal, const struct mrz *mrz)
{
	uint8_t challenge[CHALLENGE_SIZE] = { 0 };
	struct bac_share ours;
	struct bac_share chip;
	struct sm_channel channel;

	if (!get_challenge(terminal, challenge))
		return false;
	terminal->entropy.fill(terminal->entropy.self, ours.nonce, sizeof(ours.nonce));
	terminal->entropy.fill(terminal->entropy.self, ours.key, sizeof(ours.key));
	bool ok = authenticate(terminal, mrz, VIEW_OF(challenge), &ours, &chip);
	if (ok) {
		bac_open_channel(&chip, &ours, &channel);
		terminal_switch_channel(terminal, &channel);
		buffer_set(&terminal->chip_id, view_of_text(mrz->number));
	}
	memory_wipe(&chip, sizeof(chip));
	memory_wipe(&ours, sizeof(ours));
	return ok;
}
