/* The chip's end of PACE (Doc 9303-11, 4.4). */
#include "chip/protocols/pace.h"
#include "base/tlv.h"
#include "chip/os/check.h"
#include "chip/os/state.h"

const struct pace_info *chip_find_pace_info(const struct chip *chip, struct view data)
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
		    (named && (!info->parameters.present ||
			       info->parameters.value != wanted.parameters.value)))
			continue;
		if (match && match->parameters.value != info->parameters.value)
			return NULL;
		match = info;
	}
	return match;
}

enum status chip_select_pace(struct chip *chip, const struct request *request)
{
	const struct pace_info *info = chip_find_pace_info(chip, request->apdu.data);
	struct password password = { PASSWORD_MRZ, chip->data.mrz.information };
	struct view reference;

	if (!chip_may_open(chip))
		return SW_CONDITIONS_NOT_MET;
	if (chip_shows(chip, QUIRK_PARAMETER_ID_DEMANDED) &&
	    !tlv_find(request->apdu.data, TAG_KEY_ID, &reference))
		return SW_INCONSISTENT_LENGTH;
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
	entropy_put(chip->entropy, pace_nonce_size(pace->info.cipher), &pace->nonce);
	cipher_encrypt(&pace->password_key, NO_BYTES, buffer_view(&pace->nonce), reply);
	tlv_wrap(reply, 0, PACE_ENCRYPTED_NONCE);
	return SW_OK;
}

static enum status map_nonce(struct chip *chip, struct view objects, struct buffer *reply)
{
	struct pace *pace = &chip->session.pace;
	struct view theirs;

	if (!tlv_unwrap(objects, PACE_TERMINAL_MAPPING, &theirs) ||
	    !pace_draw_mapping(pace, chip->entropy, true) || !pace_map(pace, theirs))
		return SW_WRONG_DATA;
	tlv_put(reply, PACE_CHIP_MAPPING, buffer_view(&pace->mapping.element));
	return SW_OK;
}

/* With the terminal's key as the generator, an element is the shared secret. */
static bool draw_for_short_secret(const struct chip *chip, struct pace *pace, struct view theirs)
{
	struct group *from_theirs = group_map(pace->group, BYTES(0), BYTES(1), theirs);
	struct key_pair found = { 0 };
	bool ok = from_theirs &&
		  group_generate_shaped(from_theirs, chip->entropy, SHAPE_SHORT_X, &found) &&
		  group_complete(pace->group, buffer_view(&found.secret), &pace->ours);

	key_pair_free(&found);
	group_free(from_theirs);
	return ok;
}

static bool draw_key(const struct chip *chip, struct pace *pace, struct view theirs)
{
	if (chip_shows(chip, QUIRK_SHORT_SECRETS))
		return draw_for_short_secret(chip, pace, theirs);
	if (chip_shows(chip, QUIRK_SHORT_EPHEMERAL_KEYS))
		return group_generate_shaped(pace->group, chip->entropy, SHAPE_SHORT_X,
					     &pace->ours);
	return group_generate(pace->group, chip->entropy, &pace->ours);
}

static enum status exchange_keys(struct chip *chip, struct view objects, struct buffer *reply)
{
	struct pace *pace = &chip->session.pace;
	struct view theirs;

	if (!tlv_unwrap(objects, PACE_TERMINAL_KEY, &theirs) || !draw_key(chip, pace, theirs) ||
	    !pace_agree(pace, theirs))
		return SW_WRONG_DATA;
	tlv_put(reply, PACE_CHIP_KEY, buffer_view(&pace->ours.element));
	return SW_OK;
}

const struct agreement_key *chip_mapping_key(const struct personalisation *data,
					     const struct pace_info *info)
{
	for (const struct agreement_key *key = data->ca_keys;
	     key < data->ca_keys + data->ca_key_count; key++) {
		bool is_named = data->ca_key_count == 1 &&
				(!key->info.key.present || !info->parameters.present);

		if ((is_named ||
		     (info->parameters.present && key->info.key.value == info->parameters.value)) &&
		    group_name(key->group) == pace_info_group_name(info))
			return key;
	}
	return NULL;
}

static bool put_proof(const struct chip *chip, struct buffer *reply)
{
	const struct pace *pace = &chip->session.pace;
	const struct agreement_key *key = chip_mapping_key(&chip->data, &pace->info);
	size_t start = reply->size;

	if (!key || !pace_seal_proof(pace, buffer_view(&key->secret), reply))
		return false;
	tlv_wrap(reply, start, PACE_CHIP_PROOF);
	return true;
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
	if (session->pace.info.mapping == MAPPING_CHIP_AUTHENTICATION && !put_proof(chip, reply)) {
		buffer_truncate(reply, 0);
		return SW_REFERENCE_NOT_FOUND;
	}
	session->next_channel = session->pace.channel;
	chip_begin_session(chip);
	if (chip_does(chip, ACTION_BIND_TO_PACE_KEY)) {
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
	if (stage == PACE_SELECTED)
		return send_nonce(chip, objects, request->reply);
	return (stage == PACE_NONCE_SENT ? map_nonce : exchange_keys)(chip, objects,
								      request->reply);
}

bool chip_is_in_pace(const struct chip *chip, const struct apdu *apdu)
{
	(void)apdu;
	return chip->session.pace_stage != PACE_IDLE;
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
