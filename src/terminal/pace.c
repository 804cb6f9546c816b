/* PACE (Doc 9303-11, 4.4). */
#include "base/tlv.h"
#include "formats/cvc/chat.h"
#include "formats/eac/agreement_key.h"
#include "formats/iso7816/status.h"
#include "terminal/commands.h"
#include "terminal/messages.h"
#include "terminal/protocols.h"

struct apdu pace_set_at_command(const struct pace_info *info, enum password_kind password,
				bool name_parameters, struct view chat, struct buffer *storage)
{
	buffer_truncate(storage, 0);
	pace_info_put_oid(info, TAG_MECHANISM, storage);
	tlv_put_unsigned(storage, TAG_KEY_NAME, password);
	if (name_parameters && info->parameters.present)
		tlv_put_unsigned(storage, TAG_KEY_ID, info->parameters.value);
	if (chat.size > 0)
		tlv_put(storage, TAG_CHAT, chat);
	return (struct apdu){ .ins = INS_MANAGE_ENVIRONMENT,
			      .p1p2 = SET_AT_FOR_PACE,
			      .data = buffer_view(storage) };
}

bool terminal_select_pace(struct terminal *terminal, const struct pace_info *info,
			  enum password_kind password, bool name_parameters, struct view chat)
{
	struct buffer storage = { 0 };
	const struct apdu apdu =
		pace_set_at_command(info, password, name_parameters, chat, &storage);
	bool ok = terminal_ask(terminal, PACE_SET_AT_NAME, &apdu);

	buffer_free(&storage);
	return ok;
}

static bool take_nonce(struct terminal *terminal, struct pace *pace, struct view nonce)
{
	const size_t largest = 128;

	if (nonce.size == 0 || nonce.size > largest ||
	    nonce.size % cipher_block_size(pace->info.cipher) != 0 ||
	    (pace->info.mapping == MAPPING_INTEGRATED &&
	     nonce.size != pace_nonce_size(pace->info.cipher)))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the chip's PACE nonce has an unusable size of %zu bytes",
				     nonce.size);
	buffer_truncate(&pace->nonce, 0);
	cipher_decrypt(&pace->password_key, NO_BYTES, nonce, &pace->nonce);
	return true;
}

static bool put_mapping(struct terminal *terminal, struct pace *pace, struct buffer *ours)
{
	key_pair_free(&pace->mapping);
	if (!pace_draw_mapping(pace, &terminal->entropy, false))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the domain parameters of PACE are degenerate");
	buffer_put(ours, buffer_view(&pace->mapping.element));
	return true;
}

static bool take_mapping(struct terminal *terminal, struct pace *pace, struct view theirs)
{
	if (pace->nonce.size == 0)
		return terminal_fail(
			terminal, FAILURE_WRONG_ANSWER,
			"the chip answers the PACE mapping before it has given a nonce");
	return pace_map(pace, theirs) ||
	       terminal_fail(terminal, FAILURE_WRONG_ANSWER,
			     "the chip's data for the PACE mapping is invalid");
}

static bool put_key(struct terminal *terminal, struct pace *pace, struct buffer *ours)
{
	key_pair_free(&pace->ours);
	if (!group_generate_shaped(pace->group, &terminal->entropy, pace->shape, &pace->ours))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the PACE mapping is degenerate");
	buffer_put(ours, buffer_view(&pace->ours.element));
	return true;
}

static bool take_key(struct terminal *terminal, struct pace *pace, struct view theirs)
{
	return pace_agree(pace, theirs) ||
	       terminal_fail(terminal, FAILURE_WRONG_ANSWER,
			     "the chip's key for the PACE key agreement is invalid");
}

/* Before the key agreement there is nothing to compute a token from. */
static bool put_token(struct terminal *terminal, struct pace *pace, struct buffer *ours)
{
	if (pace->channel.open)
		pace_put_token(pace, ours);
	else
		entropy_put(&terminal->entropy, MAC_SIZE, ours);
	return true;
}

/* It comes with the token, but can be checked only once the chip's static key has been read. */
static bool keep_proof(struct terminal *terminal, const struct pace *pace)
{
	struct view objects;
	struct view sealed;

	if (pace->info.mapping != MAPPING_CHIP_AUTHENTICATION)
		return true;
	buffer_set(&terminal->mapping_key, buffer_view(&pace->their_mapping));
	return (tlv_unwrap(buffer_view(&terminal->response.data), TAG_DYNAMIC_DATA, &objects) &&
		tlv_find(objects, PACE_CHIP_PROOF, &sealed) &&
		pace_unseal_proof(pace, sealed, &terminal->mapping_proof)) ||
	       terminal_fail(
		       terminal, FAILURE_WRONG_ANSWER,
		       "the chip's PACE token comes without sound chip authentication data 8A");
}

static bool take_token(struct terminal *terminal, struct pace *pace, struct view theirs)
{
	if (!pace->channel.open || !pace_verify_token(pace, theirs))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the chip's PACE token does not verify");
	if (!keep_proof(terminal, pace))
		return false;
	terminal_switch_channel(terminal, &pace->channel);
	buffer_truncate(&terminal->chip_id, 0);
	group_compress(pace->group, buffer_view(&pace->theirs), &terminal->chip_id);
	return true;
}

static const struct {
	const char *name;
	uint32_t our_tag;
	uint32_t chip_tag;
	bool (*put)(struct terminal *terminal, struct pace *pace, struct buffer *ours);
	bool (*take)(struct terminal *terminal, struct pace *pace, struct view theirs);
} rounds[PACE_ROUND_COUNT] = {
	{ "nonce", 0, PACE_ENCRYPTED_NONCE, NULL, take_nonce },
	{ "mapping", PACE_TERMINAL_MAPPING, PACE_CHIP_MAPPING, put_mapping, take_mapping },
	{ "key agreement", PACE_TERMINAL_KEY, PACE_CHIP_KEY, put_key, take_key },
	{ "token", PACE_TERMINAL_TOKEN, PACE_CHIP_TOKEN, put_token, take_token },
};

struct label pace_round_name(enum pace_round round)
{
	return label_format("GENERAL AUTHENTICATE for the PACE %s", rounds[round].name);
}

struct apdu pace_round_apdu(const struct terminal *terminal, enum pace_round round,
			    struct view ours, struct buffer *storage)
{
	struct apdu apdu =
		command_general_authenticate(terminal, rounds[round].our_tag, ours, storage);

	if (round != PACE_ROUND_TOKEN)
		apdu.cla = CLA_CHAINED;
	return apdu;
}

bool pace_round_command(struct terminal *terminal, struct pace *pace, enum pace_round round,
			struct apdu *apdu, struct buffer *storage)
{
	struct buffer ours = { 0 };
	bool ok = !rounds[round].put || rounds[round].put(terminal, pace, &ours);

	*apdu = pace_round_apdu(terminal, round, buffer_view(&ours), storage);
	buffer_free(&ours);
	return ok;
}

bool pace_take_round(struct terminal *terminal, struct pace *pace, enum pace_round round)
{
	struct view objects;
	struct view theirs;

	if (!tlv_unwrap(buffer_view(&terminal->response.data), TAG_DYNAMIC_DATA, &objects) ||
	    !tlv_find(objects, rounds[round].chip_tag, &theirs))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the answer to %s has no object %02X",
				     pace_round_name(round).text, rounds[round].chip_tag);
	return rounds[round].take(terminal, pace, theirs);
}

bool terminal_run_pace(struct terminal *terminal, const struct pace_info *info,
		       const struct password *password)
{
	struct buffer storage = { 0 };
	struct apdu apdu;
	struct pace pace;
	bool ok = true;

	pace_start(&pace, info, password);
	for (enum pace_round round = 0; ok && round < PACE_ROUND_COUNT; round++)
		ok = pace_round_command(terminal, &pace, round, &apdu, &storage) &&
		     terminal_command(terminal, pace_round_name(round).text, &apdu) &&
		     pace_take_round(terminal, &pace, round);
	pace_end(&pace);
	buffer_free(&storage);
	return ok;
}

bool terminal_pace(struct terminal *terminal, const struct pace_info *info,
		   const struct password *password, bool name_parameters)
{
	return terminal_select_pace(terminal, info, password->kind, name_parameters, NO_BYTES) &&
	       (terminal->response.status == SW_OK ||
		terminal_refused(terminal, PACE_SET_AT_NAME)) &&
	       terminal_run_pace(terminal, info, password);
}

/* Two keys may share a curve, so the id decides. A key without one is the chip's only key. */
static const struct ca_key_info *find_static_key(const struct pace_info *info,
						 const struct security_infos *infos)
{
	for (const struct ca_key_info *key = infos->ca_keys;
	     key < infos->ca_keys + infos->ca_key_count; key++) {
		if (key->id.present && info->parameters.present
			    ? key->id.value == info->parameters.value
			    : infos->ca_key_count == 1)
			return key;
	}
	return NULL;
}

bool terminal_check_mapping_proof(struct terminal *terminal, const struct pace_info *info,
				  const struct security_infos *infos)
{
	const struct ca_key_info *key = find_static_key(info, infos);
	struct buffer product = { 0 };
	struct buffer wanted = { 0 };
	struct view element;
	struct error error;
	struct group *group = key ? agreement_key_decode(key->public_key, &element, &error) : NULL;

	if (!group)
		return terminal_fail(
			terminal, FAILURE_WRONG_ANSWER,
			"EF.CardSecurity has no usable key with the id of the PACEInfo");
	bool ok = group_contains(group, buffer_view(&terminal->mapping_key));
	if (ok)
		group_compress(group, buffer_view(&terminal->mapping_key), &wanted);
	ok = ok && group_agree(group, buffer_view(&terminal->mapping_proof), element, &product) &&
	     view_equal(buffer_view(&product), buffer_view(&wanted));
	buffer_free(&wanted);
	buffer_free(&product);
	group_free(group);
	return ok || terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				   "the chip authentication data of PACE does not fit the key in "
				   "EF.CardSecurity");
}
