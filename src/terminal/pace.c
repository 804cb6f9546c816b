/* PACE with generic mapping (Doc 9303-11, 4.4). */
#include "base/tlv.h"
#include "terminal/commands.h"
#include "terminal/protocols.h"

struct round {
	const char *name;
	uint32_t our_tag;
	uint32_t chip_tag;
};

static bool set_at(struct terminal *terminal, const struct pace_info *info,
		   enum password_kind password, bool name_parameters)
{
	struct buffer data = { 0 };

	pace_info_put_oid(info, TAG_MECHANISM, &data);
	tlv_put_unsigned(&data, TAG_KEY_NAME, password);
	if (name_parameters)
		tlv_put_unsigned(&data, TAG_KEY_ID, info->parameters.value);
	const struct apdu apdu = { .ins = INS_MANAGE_ENVIRONMENT,
				   .p1p2 = SET_AT_FOR_PACE,
				   .data = buffer_view(&data) };
	bool ok = terminal_command(terminal, "MSE:Set AT for PACE", &apdu);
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
	    nonce.size % cipher_block_size(pace->info.cipher) != 0)
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the chip's PACE nonce has an unusable size of %zu bytes",
				     nonce.size);
	cipher_decrypt(&pace->password_key, NO_BYTES, nonce, &pace->nonce);
	return true;
}

static bool exchange_keys(struct terminal *terminal, struct pace *pace, struct round round,
			  bool (*use)(struct pace *pace, struct view theirs))
{
	struct view theirs = NO_BYTES;

	if (!group_generate(pace->group, &terminal->entropy, &pace->ours))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the PACE mapping is degenerate");
	return run_round(terminal, round, buffer_view(&pace->ours.element), &theirs) &&
	       (use(pace, theirs) ||
		terminal_fail(terminal, FAILURE_WRONG_ANSWER,
			      "the chip's key for the PACE %s is invalid", round.name));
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

bool terminal_pace(struct terminal *terminal, const struct pace_info *info,
		   const struct password *password, bool name_parameters)
{
	const struct round mapping = { "mapping", PACE_TERMINAL_MAPPING, PACE_CHIP_MAPPING };
	const struct round agreement = { "key agreement", PACE_TERMINAL_KEY, PACE_CHIP_KEY };
	struct pace pace;

	pace_start(&pace, info, password);
	bool ok = set_at(terminal, info, password->kind, name_parameters) &&
		  get_nonce(terminal, &pace) && exchange_keys(terminal, &pace, mapping, pace_map) &&
		  exchange_keys(terminal, &pace, agreement, pace_agree) &&
		  exchange_tokens(terminal, &pace);
	if (ok) {
		terminal_switch_channel(terminal, &pace.channel);
		buffer_truncate(&terminal->chip_id, 0);
		group_compress(pace.group, buffer_view(&pace.theirs), &terminal->chip_id);
	}
	pace_end(&pace);
	return ok;
}
