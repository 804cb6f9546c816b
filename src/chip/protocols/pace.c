/* The chip's end of PACE (Doc 9303-11, 4.4). */
#include "chip/protocols/pace.h"
#include "base/tlv.h"
#include "chip/os/check.h"
#include "chip/os/state.h"
#include "chip/protocols/chip_authentication.h"
#include "formats/eac/eac2.h"

/* NULL if there is none, or if it takes the id to tell two apart. */
static const struct pace_info *find_info(const struct personalisation *data,
					 const struct pace_info *wanted)
{
	const struct pace_info *match = NULL;

	for (const struct pace_info *info = data->pace; info < data->pace + data->pace_count;
	     info++) {
		if (!pace_same_mechanism(info, wanted) ||
		    (wanted->parameters.present &&
		     (!info->parameters.present ||
		      info->parameters.value != wanted->parameters.value)))
			continue;
		if (match && match->parameters.value != info->parameters.value)
			return NULL;
		match = info;
	}
	return match;
}

static bool offers_mechanism(const struct personalisation *data, const struct pace_info *wanted)
{
	for (size_t i = 0; i < data->pace_count; i++) {
		if (pace_same_mechanism(&data->pace[i], wanted))
			return true;
	}
	return false;
}

static bool read_mechanism(struct chip *chip, struct view data, struct pace_info *wanted)
{
	struct view oid;
	bool is_given = tlv_find(data, TAG_MECHANISM, &oid);

	if (is_given && pace_info_from_oid(oid, wanted) && offers_mechanism(&chip->data, wanted))
		return true;
	*wanted = chip->data.pace[0];
	wanted->parameters.present = false;
	return chip_check(chip, is_given ? CHECK_PACE_MECHANISM_OFFERED : CHECK_PACE_HAS_MECHANISM,
			  false);
}

enum status chip_find_pace_info(struct chip *chip, struct view data, const struct pace_info **info)
{
	struct pace_info wanted = { 0 };
	struct view id;
	bool has_id = tlv_find(data, TAG_KEY_ID, &id);

	if (!read_mechanism(chip, data, &wanted) ||
	    !chip_check(chip,
			has_id ? CHECK_PACE_TAKES_PARAMETER_ID : CHECK_PACE_TAKES_NO_PARAMETER_ID,
			true))
		return SW_WRONG_DATA;
	*info = find_info(&chip->data, &wanted);
	if (!has_id)
		return *info ? SW_OK : SW_WRONG_DATA;
	wanted.parameters.present = id.size > 0 && view_to_number(id, &wanted.parameters.value);
	const struct pace_info *named =
		wanted.parameters.present ? find_info(&chip->data, &wanted) : NULL;
	if (named)
		*info = named;
	if (!chip_check(chip, CHECK_PACE_PARAMETERS_OFFERED, named != NULL) || !*info)
		return SW_REFERENCE_NOT_FOUND;
	return SW_OK;
}

void chip_start_pace(struct chip *chip, const struct pace_info *info,
		     const struct password *password, struct confinement requested)
{
	chip_abandon_pace(chip);
	pace_start(&chip->session.pace, info, password);
	chip->session.pace_stage = PACE_SELECTED;
	chip->session.requested = requested;
}

static enum status read_password(struct chip *chip, struct view data, enum password_kind *kind)
{
	struct view reference;

	*kind = PASSWORD_MRZ;
	if (!tlv_is_list(data) || !tlv_find(data, TAG_KEY_NAME, &reference) || reference.size == 0)
		return chip_check(chip, CHECK_PACE_HAS_PASSWORD, false) ? SW_OK : SW_WRONG_DATA;
	if (!chip_check(chip, CHECK_PACE_PASSWORD_SIZE, reference.size == 1))
		return SW_WRONG_DATA;
	if (reference.at[0] == PASSWORD_CAN && *chip->data.can.text)
		*kind = PASSWORD_CAN;
	return chip_check(chip, CHECK_PACE_PASSWORD_KNOWN, reference.at[0] == *kind)
		       ? SW_OK
		       : SW_REFERENCE_NOT_FOUND;
}

static struct label stored_can(const struct chip *chip)
{
	struct buffer digits = { 0 };

	buffer_put(&digits, view_of_text(chip->data.can.text));
	chip_data(chip, DATA_PACE_CAN, &digits);
	buffer_put_byte(&digits, 0);
	struct label can = label_format("%s", (const char *)digits.at);
	buffer_free(&digits);
	return can;
}

enum status chip_select_pace(struct chip *chip, const struct request *request)
{
	struct view data = request->apdu.data;
	const struct label can = stored_can(chip);
	const struct pace_info *info = NULL;
	struct password password;
	struct view object;

	if (!chip_may_open(chip))
		return SW_CONDITIONS_NOT_MET;
	if (chip_shows(chip, QUIRK_PARAMETER_ID_DEMANDED) && !tlv_find(data, TAG_KEY_ID, &object))
		return SW_INCONSISTENT_LENGTH;
	enum status status = chip_find_pace_info(chip, data, &info);
	if (status == SW_OK)
		status = read_password(chip, data, &password.kind);
	if (status != SW_OK)
		return status;
	password.text = password.kind == PASSWORD_CAN ? can.text : chip->data.mrz.information;
	/* Here a CHAT confines nothing. It asks for the names of the trust points. */
	chip_start_pace(chip, info, &password,
			(struct confinement){ .has_chat = chip_has(chip, FEATURE_TA) &&
							  tlv_find(data, TAG_CHAT, &object) });
	return SW_OK;
}

static bool take_object(struct chip *chip, struct view objects, uint32_t tag, struct view *value)
{
	struct tlv object;

	if (!tlv_next(&objects, &object))
		return false;
	*value = object.value;
	return chip_check(chip, CHECK_PACE_OBJECT_TAG, object.tag == tag) &&
	       chip_check(chip, CHECK_PACE_NO_STRAY_OBJECT, objects.size == 0);
}

static enum status send_nonce(struct chip *chip, struct view objects, struct buffer *reply)
{
	struct pace *pace = &chip->session.pace;

	if (!chip_check(chip, CHECK_PACE_NO_STRAY_OBJECT, objects.size == 0))
		return SW_WRONG_DATA;
	entropy_put(chip->entropy, pace_nonce_size(pace->info.cipher), &pace->nonce);
	cipher_encrypt(&pace->password_key, NO_BYTES, buffer_view(&pace->nonce), reply);
	tlv_wrap(reply, 0, PACE_ENCRYPTED_NONCE);
	chip->session.pace_stage = PACE_NONCE_SENT;
	return SW_OK;
}

static void read_key(struct chip *chip, struct view sent, enum check x, enum check y,
		     struct buffer *key)
{
	const uint8_t uncompressed = 0x04;
	const struct group *group = chip->session.pace.group;

	chip_read_element(chip, group, sent, x, y, key);
	if (group_is_curve(group) && key->size > 0 &&
	    chip_check(chip, CHECK_PACE_POINT_FORMAT, key->at[0] == uncompressed))
		key->at[0] = uncompressed;
}

static bool map_with_key(struct chip *chip, struct view sent)
{
	struct pace *pace = &chip->session.pace;
	struct buffer key = { 0 };

	read_key(chip, sent, DATA_PACE_MAPPING_X, DATA_PACE_MAPPING_Y, &key);
	bool ok = pace_map(pace, buffer_view(&key)) ||
		  (chip_check(chip, CHECK_PACE_MAPPING_KEY, false) && pace_map_without_key(pace));
	buffer_free(&key);
	return ok;
}

static bool map_with_nonce(struct chip *chip, struct view nonce)
{
	struct pace *pace = &chip->session.pace;
	size_t size = cipher_key_view(&pace->password_key).size;

	return chip_check(chip, CHECK_PACE_SECOND_NONCE_SIZE, nonce.size == size) &&
	       pace_map(pace, view_head(nonce, size));
}

static enum status map_nonce(struct chip *chip, struct view objects, struct buffer *reply)
{
	struct pace *pace = &chip->session.pace;
	bool is_integrated = pace->info.mapping == MAPPING_INTEGRATED;
	struct view theirs;

	if (objects.size == 0)
		return chip_check(chip, CHECK_PACE_NO_SECOND_NONCE, false) ? SW_OK : SW_WRONG_DATA;
	if (!take_object(chip, objects, PACE_TERMINAL_MAPPING, &theirs) ||
	    !pace_draw_mapping(pace, chip->entropy, true) ||
	    !(is_integrated ? map_with_nonce : map_with_key)(chip, theirs))
		return SW_WRONG_DATA;
	tlv_put(reply, PACE_CHIP_MAPPING, buffer_view(&pace->mapping.element));
	chip->session.pace_stage = PACE_MAPPED;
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

static bool agree(struct chip *chip, struct view theirs)
{
	struct pace *pace = &chip->session.pace;

	if (!draw_key(chip, pace, theirs))
		return false;
	if (pace_agree(pace, theirs))
		return true;
	if (!chip_check(chip, CHECK_PACE_KEY, false))
		return false;
	pace_agree_without_key(pace, theirs);
	return true;
}

static enum status exchange_keys(struct chip *chip, struct view objects, struct buffer *reply)
{
	struct session *session = &chip->session;
	struct buffer key = { 0 };
	struct view sent;

	if (!take_object(chip, objects, PACE_TERMINAL_KEY, &sent))
		return SW_WRONG_DATA;
	read_key(chip, sent, DATA_PACE_KEY_X, DATA_PACE_KEY_Y, &key);
	bool agreed = agree(chip, buffer_view(&key));
	buffer_free(&key);
	if (!agreed)
		return SW_WRONG_DATA;
	if (chip_does_early(chip, ACTION_USE_PACE_KEYS))
		session->old_channel = session->pace.channel;
	tlv_put(reply, PACE_CHIP_KEY, buffer_view(&session->pace.ours.element));
	session->pace_stage = PACE_AGREED;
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
	struct buffer secret = { 0 };
	struct buffer sealed = { 0 };

	if (!key)
		return false;
	buffer_put(&secret, buffer_view(&key->secret));
	chip_data(chip, DATA_PACE_STATIC_KEY, &secret);
	bool ok = pace_seal_proof(pace, buffer_view(&secret), &sealed);
	if (ok)
		tlv_put(reply, PACE_CHIP_PROOF, buffer_view(&sealed));
	buffer_free(&sealed);
	buffer_free(&secret);
	return ok;
}

static bool matches_token(const struct pace *pace, enum token_form form, struct view token)
{
	struct buffer due = { 0 };

	pace_put_due_token(pace, form, &due);
	bool ok = view_starts_with(buffer_view(&due), view_head(token, MAC_SIZE));
	buffer_free(&due);
	return ok;
}

static bool accepts_token(struct chip *chip, struct view token)
{
	const struct pace *pace = &chip->session.pace;

	if (!chip_check(chip, CHECK_PACE_TOKEN_COMPLETE, token.size >= MAC_SIZE) ||
	    !chip_check(chip, CHECK_PACE_TOKEN_ENDS, token.size <= MAC_SIZE))
		return false;
	if (chip_check(chip, CHECK_PACE_TOKEN, matches_token(pace, TOKEN_SOUND, token)))
		return true;
	return chip_check(chip, CHECK_PACE_TOKEN_INPUT, false) &&
	       matches_token(pace, TOKEN_WITHOUT_TEMPLATE, token);
}

static enum status exchange_tokens(struct chip *chip, struct view objects, struct buffer *reply)
{
	struct session *session = &chip->session;
	const struct known_key *points = chip->trust.points[session->requested.type];
	bool must_prove = session->pace.info.mapping == MAPPING_CHIP_AUTHENTICATION;
	struct view token;

	if (!take_object(chip, objects, PACE_TERMINAL_TOKEN, &token))
		return SW_WRONG_DATA;
	if (!accepts_token(chip, token))
		return SW_AUTHENTICATION_FAILED;
	pace_put_token(&session->pace, reply);
	tlv_wrap(reply, 0, PACE_CHIP_TOKEN);
	if (session->requested.has_chat)
		tlv_put(reply, PACE_TRUST_POINT, key_name_view(&points[NEWER_TRUST_POINT].name));
	bool has_proved =
		chip_check(chip, CHECK_PACE_PROOF_DUE, must_prove) && put_proof(chip, reply);
	if (must_prove && !has_proved) {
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
	chip_abandon_pace(chip);
	return SW_OK;
}

static bool open_template(struct chip *chip, struct view data, struct view *objects)
{
	struct tlv outer;

	if (tlv_unwrap(data, TAG_DYNAMIC_DATA, objects))
		return true;
	*objects = data;
	if (chip_check(chip, CHECK_PACE_HAS_TEMPLATE, false))
		return true;
	return tlv_peek(data, &outer) == TLV_OK &&
	       chip_check(chip, CHECK_PACE_TEMPLATE_TAG, false) &&
	       tlv_unwrap(data, outer.tag, objects);
}

static enum status run_stage(struct chip *chip, const struct request *request)
{
	enum pace_stage stage = chip->session.pace_stage;
	bool chained = (request->apdu.cla & CLA_CHAINED) != 0;
	struct view objects;

	if (!chip->session.pace.group) /* a faulty chip has not noticed that the run is gone */
		return SW_OK;
	if (!open_template(chip, request->apdu.data, &objects))
		return SW_WRONG_DATA;
	if (stage == PACE_AGREED) {
		if (!chip_check(chip, CHECK_PACE_CHAIN_ENDS, !chained))
			return SW_LAST_COMMAND_EXPECTED;
		return exchange_tokens(chip, objects, request->reply);
	}
	if (!chip_check(chip, CHECK_PACE_CHAINED, chained))
		return SW_CONDITIONS_NOT_MET;
	if (stage == PACE_SELECTED)
		return send_nonce(chip, objects, request->reply);
	if (stage == PACE_NONCE_SENT)
		return map_nonce(chip, objects, request->reply);
	return exchange_keys(chip, objects, request->reply);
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
	else
		chip_abandon_pace(chip);
	return status;
}
