/* Extended Access Control 2: Terminal and Chip Authentication (TR-03110-2, 3.3 and 3.4). */
#include "formats/eac/eac2.h"
#include "base/tlv.h"
#include "formats/eac/bac.h"
#include "formats/eac/oid.h"
#include "terminal/commands.h"
#include "terminal/protocols.h"

static bool send(struct terminal *terminal, const char *name, enum instruction ins, uint16_t p1p2,
		 struct view data)
{
	const struct apdu apdu = { .ins = (uint8_t)ins, .p1p2 = p1p2, .data = data };

	return terminal_command(terminal, name, &apdu);
}

static bool present_certificate(struct terminal *terminal, const struct cvc *cvc)
{
	struct label holder = label_text(cvc->field[CVC_HOLDER]);
	struct label authority = label_text(cvc->field[CVC_AUTHORITY]);
	struct buffer name = { 0 };

	tlv_put(&name, TAG_KEY_NAME, cvc->field[CVC_AUTHORITY]);
	bool ok = send(terminal, label_format("MSE:Set DST with %s", authority.text).text,
		       INS_MANAGE_ENVIRONMENT, SET_DST, buffer_view(&name)) &&
		  send(terminal, label_format("PSO:Verify Certificate for %s", holder.text).text,
		       INS_SECURITY_OPERATION, VERIFY_CERTIFICATE, cvc->content);
	buffer_free(&name);
	return ok;
}

static bool select_own_key(struct terminal *terminal, const struct terminal_proof *proof)
{
	struct buffer data = { 0 };

	oid_from_scheme(proof->scheme, &data);
	tlv_wrap(&data, 0, TAG_MECHANISM);
	tlv_put(&data, TAG_KEY_NAME, proof->terminal->field[CVC_HOLDER]);
	tlv_put(&data, TAG_EPHEMERAL_KEY, buffer_view(&terminal->ephemeral_key));
	bool ok = send(terminal, "MSE:Set AT for Terminal Authentication", INS_MANAGE_ENVIRONMENT,
		       SET_AT_FOR_TERMINAL, buffer_view(&data));
	buffer_free(&data);
	return ok;
}

static bool answer_challenge(struct terminal *terminal, const struct terminal_proof *proof)
{
	const struct apdu get_challenge = { .ins = INS_GET_CHALLENGE, .le = CHALLENGE_SIZE };
	struct buffer message = { 0 };
	struct buffer signature = { 0 };

	if (!terminal_command(terminal, "GET CHALLENGE", &get_challenge))
		return false;
	if (terminal->response.data.size != CHALLENGE_SIZE)
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the challenge has %zu bytes, not %d",
				     terminal->response.data.size, CHALLENGE_SIZE);
	terminal_put_ta_message(terminal, NO_BYTES, buffer_view(&terminal->response.data),
				&message);
	bool ok = terminal_sign(terminal, proof->key, proof->scheme, buffer_view(&message),
				&signature) &&
		  send(terminal, "EXTERNAL AUTHENTICATE", INS_EXTERNAL_AUTHENTICATE, 0,
		       buffer_view(&signature));
	buffer_free(&signature);
	buffer_free(&message);
	return ok;
}

bool terminal_authentication2(struct terminal *terminal, const struct terminal_proof *proof,
			      const struct group *group, struct key_pair *ephemeral)
{
	if (!group_generate(group, &terminal->entropy, ephemeral))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the domain parameters of Chip Authentication are degenerate");
	buffer_truncate(&terminal->ephemeral_key, 0);
	group_compress(group, buffer_view(&ephemeral->element), &terminal->ephemeral_key);
	return present_certificate(terminal, proof->dv) &&
	       present_certificate(terminal, proof->terminal) && select_own_key(terminal, proof) &&
	       answer_challenge(terminal, proof);
}

static bool check_token(struct terminal *terminal, const struct ca_choice *choice,
			const struct key_pair *ephemeral, struct sm_channel *channel)
{
	struct buffer secret = { 0 };
	struct buffer due = { 0 };
	struct view objects;
	struct view nonce;
	struct view token;

	if (!tlv_unwrap(buffer_view(&terminal->response.data), TAG_DYNAMIC_DATA, &objects) ||
	    !tlv_find(objects, CA_NONCE, &nonce) || nonce.size != CA_NONCE_SIZE ||
	    !tlv_find(objects, CA_TOKEN, &token))
		return terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				     "the answer of Chip Authentication is not a nonce of %d bytes "
				     "and a token",
				     CA_NONCE_SIZE);
	bool ok = group_agree(choice->group, buffer_view(&ephemeral->secret), choice->chip_key,
			      &secret);
	if (ok)
		ca2_open_channel(&choice->info, buffer_view(&secret), nonce,
				 buffer_view(&ephemeral->element), channel, &due);
	ok = ok && view_equal(buffer_view(&due), token);
	buffer_free(&due);
	buffer_free(&secret);
	return ok || terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				   "the token of Chip Authentication does not fit the key in "
				   "EF.CardSecurity");
}

bool terminal_chip_authentication2(struct terminal *terminal, const struct ca_choice *choice,
				   const struct key_pair *ephemeral)
{
	struct sm_channel channel = { 0 };
	bool ok = terminal_send_ephemeral_key(terminal, choice, buffer_view(&ephemeral->element)) &&
		  check_token(terminal, choice, ephemeral, &channel);

	if (ok)
		terminal_switch_channel(terminal, &channel);
	sm_close(&channel);
	return ok;
}
