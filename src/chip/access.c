/* The chip's end of BAC and PACE (Doc 9303-11, 4.3 and 4.4). */
#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "chip/internal.h"

enum {
	PACE_NONCE_SIZE = 16,
	PACE_LONG_NONCE_SIZE = 32
};

enum status chip_get_challenge(struct chip *chip, const struct request *request)
{
	struct buffer *challenge = &chip->session.challenge;
	size_t shortest = chip->fault == FAULT_SHORT_CHALLENGE ? 1 : CHALLENGE_SIZE;
	size_t size = request->apdu.le;

	buffer_truncate(challenge, 0);
	if (size < shortest || size > CHALLENGE_SIZE || request->apdu.data.size > 0)
		return SW_WRONG_LENGTH;
	entropy_put(chip->entropy, size, challenge);
	buffer_put(request->reply, buffer_view(challenge));
	return SW_OK;
}

/* Rights are bound to the keys of Chip Authentication, so they go when other keys come. */
static void begin_session(struct chip *chip)
{
	uint8_t rights = chip->session.rights;

	chip_drop_authentication(chip);
	if (chip->fault == FAULT_RIGHTS_SURVIVE_REOPENING)
		chip->session.rights = rights;
	buffer_set(&chip->session.chip_id, view_of_text(chip->data.mrz.number));
}

enum status chip_bac(struct chip *chip, const struct request *request)
{
	const char *information = chip->data.mrz.information;
	struct view challenge = buffer_view(&chip->session.challenge);
	struct bac_share terminal;
	struct bac_share ours;

	if (!chip_has(chip, PROFILE_BAC) || !chip->in_application ||
	    challenge.size != CHALLENGE_SIZE)
		return SW_CONDITIONS_NOT_MET;
	bool ok = bac_unseal(information, request->apdu.data, challenge, &terminal);
	if (ok) {
		memcpy(ours.nonce, challenge.at, CHALLENGE_SIZE);
		chip->entropy->fill(chip->entropy->self, ours.key, sizeof(ours.key));
		bac_seal(information, &ours, VIEW_OF(terminal.nonce), request->reply);
		bac_open_channel(&ours, &terminal, &chip->session.next_channel);
		begin_session(chip);
	}
	memory_wipe(&ours, sizeof(ours));
	memory_wipe(&terminal, sizeof(terminal));
	return ok ? SW_OK : SW_AUTHENTICATION_FAILED;
}

void chip_abandon_pace(struct chip *chip)
{
	pace_end(&chip->session.pace);
	chip->session.pace_stage = PACE_IDLE;
}

/* NULL unless the command singles out one of the chip's PACEInfos. */
static const struct pace_info *find_pace_info(const struct chip *chip, struct view data)
{
	const struct pace_info *match = NULL;
	struct pace_info wanted = { 0 };
	struct view value;

	if (!tlv_find(data, TAG_MECHANISM, &value) || !pace_info_from_oid(value, &wanted))
		return NULL;
	bool named = tlv_find(data, TAG_KEY_ID, &value);
	if (named && !view_to_number(value, &wanted.parameters.value))
		return NULL;
	for (size_t i = 0; i < chip->data.pace_count; i++) {
		const struct pace_info *info = &chip->data.pace[i];

		if (info->mapping != wanted.mapping || info->elliptic != wanted.elliptic ||
		    info->cipher != wanted.cipher ||
		    (named && info->parameters.value != wanted.parameters.value))
			continue;
		if (match && match->parameters.value != info->parameters.value)
			return NULL;
		match = info;
	}
	return match;
}

enum status chip_select_pace(struct chip *chip, const struct request *request)
{
	const struct pace_info *info = find_pace_info(chip, request->apdu.data);
	struct password password = { PASSWORD_MRZ, chip->data.mrz.information };
	struct view reference;

	if (!info || !tlv_is_list(request->apdu.data) ||
	    !tlv_find(request->apdu.data, TAG_KEY_NAME, &reference))
		return SW_WRONG_DATA;
	if (view_equal(reference, BYTES(PASSWORD_CAN)) && *chip->data.can.text)
		password = (struct password){ PASSWORD_CAN, chip->data.can.text };
	else if (!view_equal(reference, BYTES(PASSWORD_MRZ)))
		return SW_REFERENCE_NOT_FOUND;
	pace_start(&chip->session.pace, info, &password);
	chip->session.pace_stage = PACE_SELECTED;
	return SW_OK;
}

static enum status send_nonce(struct chip *chip, struct view objects, struct buffer *reply)
{
	struct pace *pace = &chip->session.pace;

	if (objects.size > 0)
		return SW_WRONG_DATA;
	entropy_put(chip->entropy,
		    pace->info.cipher > CIPHER_AES128 ? PACE_LONG_NONCE_SIZE : PACE_NONCE_SIZE,
		    &pace->nonce);
	cipher_encrypt(&pace->password_key, NO_BYTES, buffer_view(&pace->nonce), reply);
	tlv_wrap(reply, 0, PACE_ENCRYPTED_NONCE);
	return SW_OK;
}

static enum status exchange_keys(struct chip *chip, struct view objects, struct buffer *reply)
{
	struct pace *pace = &chip->session.pace;
	bool mapping = chip->session.pace_stage == PACE_NONCE_SENT;
	struct view theirs;

	if (!tlv_unwrap(objects, mapping ? PACE_TERMINAL_MAPPING : PACE_TERMINAL_KEY, &theirs) ||
	    !group_generate(pace->group, chip->entropy, &pace->ours) ||
	    !(mapping ? pace_map : pace_agree)(pace, theirs))
		return SW_WRONG_DATA;
	tlv_put(reply, mapping ? PACE_CHIP_MAPPING : PACE_CHIP_KEY,
		buffer_view(&pace->ours.element));
	return SW_OK;
}

static enum status exchange_tokens(struct chip *chip, struct view objects, struct buffer *reply)
{
	struct session *session = &chip->session;
	struct view token;

	if (!tlv_unwrap(objects, PACE_TERMINAL_TOKEN, &token))
		return SW_WRONG_DATA;
	if (!pace_verify_token(&session->pace, token))
		return SW_AUTHENTICATION_FAILED;
	pace_put_token(&session->pace, reply);
	tlv_wrap(reply, 0, PACE_CHIP_TOKEN);
	session->next_channel = session->pace.channel;
	begin_session(chip);
	if (chip->fault != FAULT_STATIC_BINDING) {
		buffer_truncate(&session->chip_id, 0);
		group_compress(session->pace.group, buffer_view(&session->pace.ours.element),
			       &session->chip_id);
	}
	return SW_OK;
}

static enum status run_stage(struct chip *chip, const struct request *request)
{
	enum pace_stage stage = chip->session.pace_stage;
	bool chained = (request->apdu.cla & CLA_CHAINED) != 0;
	struct view objects;

	if (!tlv_unwrap(request->apdu.data, TAG_DYNAMIC_DATA, &objects))
		return SW_WRONG_DATA;
	if (stage == PACE_AGREED)
		return chained ? SW_LAST_COMMAND_EXPECTED
			       : exchange_tokens(chip, objects, request->reply);
	if (!chained)
		return SW_CONDITIONS_NOT_MET;
	return (stage == PACE_SELECTED ? send_nonce : exchange_keys)(chip, objects, request->reply);
}

enum status chip_continue_pace(struct chip *chip, const struct request *request)
{
	enum status status = run_stage(chip, request);

	if (status == SW_OK)
		tlv_wrap(request->reply, 0, TAG_DYNAMIC_DATA);
	if (status == SW_OK && chip->session.pace_stage != PACE_AGREED)
		chip->session.pace_stage++;
	else
		chip_abandon_pace(chip);
	return status;
}
