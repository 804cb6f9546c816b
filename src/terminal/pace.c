/* PACE (Doc 9303-11, 4.4). */
#include "base/tlv.h"
#include "formats/cvc/chat.h"
#include "formats/eac/agreement_key.h"
#include "formats/iso7816/status.h"
#include "terminal/commands.h"
#include "terminal/protocols.h"

#define SET_AT_NAME "MSE:Set AT for PACE"

struct round {
	const char *name;
	uint32_t our_tag;
	uint32_t chip_tag;
};

bool terminal_select_pace(struct terminal *terminal, const struct pace_info *info,
			  enum password_kind password, bool name_parameters, struct view chat)
{
	struct buffer data = { 0 };

	pace_info_put_oid(info, TAG_MECHANISM, &data);
	tlv_put_unsigned(&data, TAG_KEY_NAME, password);
	if (name_parameters && info->parameters.present)
		tlv_put_unsigned(&data, TAG_KEY_ID, info->parameters.value);
	if (chat.size > 0)
		tlv_put(&data, TAG_CHAT, chat);
	const struct apdu apdu = { .ins = INS_MANAGE_ENVIRONMENT,
				   .p1p2 = SET_AT_FOR_PACE,
				   .data = buffer_view(&data) };
	bool ok = terminal_ask(terminal, SET_AT_NAME, &apdu);
	buffer_free(&data);
	return ok;
}

/* `theirs` points into the terminal's response. */
static bool run_round(struct terminal *terminal, struct round round, struct view ours,
		      struct view *theirs)
{
	struct label name = label_format("GENERAL AUTHENTICATE for the PACE %s", round.name);
	struct buffer storage = { 0 };
	struct apdu apdu = command_general_authenticate(terminal, round.our_tag, ours, &storage);
	struct view objects;

	if (round.our_tag != PACE_TERMINAL_TOKEN)
		apdu.cla = CLA_CHAINED;
	bool ok = terminal_command(terminal, name.text, &apdu);
	buffer_free(&storage);
	if (!ok)
		return false;
	return (tlv_unwrap(buffer_view(&terminal->response.data), TAG_DYNAMIC_DATA, &objects) &&
		tlv_find(objects, round.chip_tag, theirs)) ||
	       terminal_fail(terminal, FAILURE_WRONG_ANSWER, "the answer to %s has no object %02X",
			     name.text, round.chip_tag);
}

static bool get_nonce(struct terminal *terminal, struct pace *pace)
{
	const size_t largest = 128;
	struct view nonce = NO_BYTES;

	if (!run_round(terminal, (struct round){ "nonce", 0, PACE_ENCRYPTED_NONCE }, NO_BYTES,
		       &nonce))
		return false;
	if (nonce.size == 0 || nonce.size > largest ||
	    nonce.size % cipher_block_size(pace->info.cipher) != 0 ||
	    (pace->info.mapping == MAPPING_INTEGRATED &&
	     nonce.size != pace_nonce_size(pace->info.cipher)))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the chip's PACE nonce has an unusable size of %zu bytes",
				     nonce.size);
	cipher_decrypt(&pace->password_key, NO_BYTES, nonce, &pace->nonce);
	return true;
}

static bool map_nonce(struct terminal *terminal, struct pace *pace)
{
	const struct round round = { "mapping", PACE_TERMINAL_MAPPING, PACE_CHIP_MAPPING };
	struct view theirs = NO_BYTES;

	if (!pace_draw_mapping(pace, &terminal->entropy, false))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the domain parameters of PACE are degenerate");
	return run_round(terminal, round, buffer_view(&pace->mapping.element), &theirs) &&
	       (pace_map(pace, theirs) ||
		terminal_fail(terminal, FAILURE_WRONG_ANSWER,
			      "the chip's data for the PACE mapping is invalid"));
}

static bool exchange_keys(struct terminal *terminal, struct pace *pace)
{
	const struct round round = { "key agreement", PACE_TERMINAL_KEY, PACE_CHIP_KEY };
	struct view theirs = NO_BYTES;

	if (!group_generate(pace->group, &terminal->entropy, &pace->ours))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the PACE mapping is degenerate");
	return run_round(terminal, round, buffer_view(&pace->ours.element), &theirs) &&
	       (pace_agree(pace, theirs) ||
		terminal_fail(terminal, FAILURE_WRONG_ANSWER,
			      "the chip's key for the PACE key agreement is invalid"));
}

static bool exchange_tokens(struct terminal *terminal, const struct pace *pace)
{
	const struct round round = { "token", PACE_TERMINAL_TOKEN, PACE_CHIP_TOKEN };
	struct buffer ours = { 0 };
	struct view theirs = NO_BYTES;

	pace_put_token(pace, &ours);
	bool ok = run_round(terminal, round, buffer_view(&ours), &theirs) &&
		  (pace_verify_token(pace, theirs) ||
		   terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				 "the chip's PACE token does not verify"));
	buffer_free(&ours);
	return ok;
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

bool terminal_run_pace(struct terminal *terminal, const struct pace_info *info,
		       const struct password *password)
{
	struct pace pace;

	pace_start(&pace, info, password);
	bool ok = get_nonce(terminal, &pace) && map_nonce(terminal, &pace) &&
		  exchange_keys(terminal, &pace) && exchange_tokens(terminal, &pace) &&
		  keep_proof(terminal, &pace);
	if (ok) {
		terminal_switch_channel(terminal, &pace.channel);
		buffer_truncate(&terminal->chip_id, 0);
		group_compress(pace.group, buffer_view(&pace.theirs), &terminal->chip_id);
	}
	pace_end(&pace);
	return ok;
}

bool terminal_pace(struct terminal *terminal, const struct pace_info *info,
		   const struct password *password, bool name_parameters)
{
	return terminal_select_pace(terminal, info, password->kind, name_parameters, NO_BYTES) &&
	       (terminal->response.status == SW_OK || terminal_refused(terminal, SET_AT_NAME)) &&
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
