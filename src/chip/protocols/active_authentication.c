/* The chip's end of Active Authentication (Doc 9303-11, 6.1). */
#include "chip/protocols/active_authentication.h"

#include <string.h>

#include "chip/os/check.h"
#include "chip/os/state.h"
#include "crypto/iso9796.h"
#include "formats/eac/bac.h"

static void fill_with_zeros(void *self, uint8_t *bytes, size_t count)
{
	(void)self;
	memset(bytes, 0, count);
}

static const struct entropy *nonce_source(const struct chip *chip)
{
	static const struct entropy zeros = { .fill = fill_with_zeros };

	return chip_does(chip, ACTION_AA_DRAW_NONCE) ? chip->entropy : &zeros;
}

static bool sign(const struct chip *chip, struct view challenge, struct buffer *signature)
{
	const struct key *key = chip->data.aa_key;
	enum hash hash = (enum hash)chip_value(chip, VALUE_AA_HASH, chip->data.aa_hash);
	const struct scheme scheme = { key_curve(key) ? SIGNATURE_ECDSA : SIGNATURE_RSA, hash };
	struct buffer message = { 0 };
	struct error ignored;
	bool ok = false;

	buffer_put(&message, challenge);
	chip_data(chip, DATA_AA_CHALLENGE, &message);
	buffer_truncate(signature, 0);
	if (!key_curve(key) && chip_does(chip, ACTION_AA_RECOVERABLE_MESSAGE))
		ok = iso9796_sign(key, hash, buffer_view(&message), nonce_source(chip), signature);
	else
		ok = signature_make(key, scheme, buffer_view(&message), signature, &ignored);
	buffer_free(&message);
	return ok;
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
	size_t size = request->apdu.data.size;

	if (!chip->data.aa_key)
		return SW_UNKNOWN_INSTRUCTION;
	if (!chip_grants_access(chip) || !chip->context.in_application)
		return SW_ACCESS_DENIED;
	if (!chip_check(chip, CHECK_AA_CHALLENGE_COMPLETE, size >= CHALLENGE_SIZE) ||
	    !chip_check(chip, CHECK_AA_CHALLENGE_ENDS, size <= CHALLENGE_SIZE))
		return SW_WRONG_LENGTH;
	while (sign(chip, request->apdu.data, request->reply)) {
		if (!chip_shows(chip, QUIRK_SHORT_SIGNATURES) ||
		    has_short_number(chip, request->reply))
			return fit_to_le(chip, request);
	}
	buffer_truncate(request->reply, 0);
	return SW_CONDITIONS_NOT_MET;
}
