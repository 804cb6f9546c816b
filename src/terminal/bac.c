/* Basic Access Control (Doc 9303-11, 4.3). */
#include <string.h>

#include "base/memory.h"
#include "terminal/messages.h"
#include "terminal/protocols.h"

struct apdu bac_challenge_command(void)
{
	return (struct apdu){ .ins = INS_GET_CHALLENGE, .le = CHALLENGE_SIZE };
}

bool bac_take_challenge(struct terminal *terminal, struct bac *bac)
{
	const struct buffer *data = &terminal->response.data;

	if (data->size != CHALLENGE_SIZE)
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the challenge for BAC has %zu bytes, not 8", data->size);
	memcpy(bac->challenge, data->at, CHALLENGE_SIZE);
	return true;
}

struct apdu bac_authenticate_command(struct terminal *terminal, struct bac *bac,
				     const struct mrz *mrz, struct buffer *storage)
{
	terminal->entropy.fill(terminal->entropy.self, bac->ours.nonce, sizeof(bac->ours.nonce));
	terminal->entropy.fill(terminal->entropy.self, bac->ours.key, sizeof(bac->ours.key));
	buffer_truncate(storage, 0);
	bac_seal(mrz->information, &bac->ours, VIEW_OF(bac->challenge), storage);
	return (struct apdu){ .ins = INS_EXTERNAL_AUTHENTICATE,
			      .data = buffer_view(storage),
			      .le = BAC_MESSAGE_SIZE };
}

bool bac_take_cryptogram(struct terminal *terminal, const struct bac *bac, const struct mrz *mrz)
{
	struct bac_share chip;
	struct sm_channel channel;
	bool ok = bac_unseal(mrz->information, buffer_view(&terminal->response.data),
			     VIEW_OF(bac->ours.nonce), &chip) &&
		  view_equal(VIEW_OF(chip.nonce), VIEW_OF(bac->challenge));

	if (ok) {
		bac_open_channel(&chip, &bac->ours, &channel);
		terminal_switch_channel(terminal, &channel);
		buffer_set(&terminal->chip_id, view_of_text(mrz->number));
	}
	memory_wipe(&chip, sizeof(chip));
	return ok || terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				   "the chip's cryptogram for BAC does not verify");
}

bool terminal_bac(struct terminal *terminal, const struct mrz *mrz)
{
	struct apdu apdu = bac_challenge_command();
	struct buffer storage = { 0 };
	struct bac bac = { 0 };

	if (!terminal_command(terminal, BAC_CHALLENGE_NAME, &apdu) ||
	    !bac_take_challenge(terminal, &bac))
		return false;
	apdu = bac_authenticate_command(terminal, &bac, mrz, &storage);
	bool ok = terminal_command(terminal, BAC_AUTHENTICATE_NAME, &apdu) &&
		  bac_take_cryptogram(terminal, &bac, mrz);
	buffer_free(&storage);
	memory_wipe(&bac, sizeof(bac));
	return ok;
}
