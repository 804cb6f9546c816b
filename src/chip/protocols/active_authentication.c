/* The chip's end of Active Authentication (Doc 9303-11, 6.1). */
#include "chip/protocols/active_authentication.h"
#include "chip/os/state.h"
#include "crypto/iso9796.h"
#include "formats/eac/bac.h"

static bool sign(const struct chip *chip, struct view challenge, struct buffer *signature)
{
	const struct key *key = chip->data.aa_key;
	const struct scheme ecdsa = { SIGNATURE_ECDSA, chip->data.aa_hash };
	struct error ignored;

	buffer_truncate(signature, 0);
	if (key_curve(key))
		return signature_make(key, ecdsa, challenge, signature, &ignored);
	return iso9796_sign(key, ecdsa.hash, challenge, chip->entropy, signature);
}

static bool has_short_number(const struct chip *chip, const struct buffer *signature)
{
	return signature->at[0] == 0 ||
	       (key_curve(chip->data.aa_key) && signature->at[signature->size / 2] == 0);
}

static enum status fit_to_le(const struct chip *chip, const struct request *request)
{
	size_t size = request->reply->size;

	if (chip_shows(chip, QUIRK_LONG_SIGNATURE_CUT) && size > request->room)
		buffer_truncate(request->reply, request->room);
	if (chip_shows(chip, QUIRK_SIGNATURE_NEEDS_SHORT_LE) && request->apdu.extended &&
	    size <= sm_capacity(&chip->session.channel, SHORT_LE_MAX))
		buffer_truncate(request->reply, 0);
	if (!chip_shows(chip, QUIRK_EXACT_LE_DEMANDED) || request->apdu.le == size ||
	    size >= SHORT_LE_MAX)
		return SW_OK;
	buffer_truncate(request->reply, 0);
	return (enum status)(SW1_WRONG_LE << 8 | size);
}

enum status chip_active_authentication(struct chip *chip, const struct request *request)
{
	if (!chip->data.aa_key)
		return SW_UNKNOWN_INSTRUCTION;
	if (!chip->session.channel.open || !chip->context.in_application)
		return SW_ACCESS_DENIED;
	if (request->apdu.data.size != CHALLENGE_SIZE)
		return SW_WRONG_LENGTH;
	while (sign(chip, request->apdu.data, request->reply)) {
		if (!chip_shows(chip, QUIRK_SHORT_SIGNATURES) ||
		    has_short_number(chip, request->reply))
			return fit_to_le(chip, request);
	}
	buffer_truncate(request->reply, 0);
	return SW_CONDITIONS_NOT_MET;
}
