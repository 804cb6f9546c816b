/* Extended Access Control 1: Chip and Terminal Authentication (TR-03110-1, 3.4 and 3.5). */
#include "base/tlv.h"
#include "terminal/commands.h"
#include "terminal/protocols.h"

/* Completes and sends the MSE command whose first object is in `data`. */
static bool set_template(struct terminal *terminal, const struct ca_choice *choice,
			 struct buffer *data)
{
	if (choice->info.key.present)
		tlv_put_unsigned(data, TAG_KEY_ID, choice->info.key.value);
	const struct apdu apdu = {
		.ins = INS_MANAGE_ENVIRONMENT,
		.p1p2 = choice->by_set_kat ? SET_KAT : SET_AT_FOR_CHIP,
		.data = buffer_view(data),
	};
	return terminal_command(
		terminal, choice->by_set_kat ? "MSE:Set KAT" : "MSE:Set AT for Chip Authentication",
		&apdu);
}

static bool send_key(struct terminal *terminal, const struct ca_choice *choice, struct view key)
{
	struct buffer data = { 0 };

	if (choice->by_set_kat)
		tlv_put(&data, TAG_EPHEMERAL_KEY, key);
	else
		ca_info_put_oid(&choice->info, TAG_MECHANISM, &data);
	bool ok = set_template(terminal, choice, &data);
	if (ok && !choice->by_set_kat) {
		struct apdu apdu =
			command_general_authenticate(terminal, TAG_MECHANISM, key, &data);

		ok = terminal_command(terminal, "GENERAL AUTHENTICATE for Chip Authentication",
				      &apdu);
	}
	buffer_free(&data);
	return ok;
}

bool terminal_chip_authentication(struct terminal *terminal, const struct ca_choice *choice)
{
	struct key_pair ours = { 0 };
	struct buffer secret = { 0 };
	struct sm_channel channel;
	bool ok = (group_generate(choice->group, &terminal->entropy, &ours) &&
		   group_agree(choice->group, buffer_view(&ours.secret), choice->chip_key,
			       &secret)) ||
		  terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				"no secret can be agreed with the key in DG14");

	ok = ok && send_key(terminal, choice, buffer_view(&ours.element));
	if (ok) {
		sm_open(&channel, choice->info.cipher, buffer_view(&secret), NO_BYTES);
		terminal_switch_channel(terminal, &channel);
		buffer_truncate(&terminal->ephemeral_key, 0);
		group_compress(choice->group, buffer_view(&ours.element), &terminal->ephemeral_key);
	}
	buffer_free(&secret);
	key_pair_free(&ours);
	return ok;
}

void terminal_put_ta_message(const struct terminal *terminal, struct view chip_id,
			     struct view challenge, struct buffer *message)
{
	buffer_put(message, chip_id.size ? chip_id : buffer_view(&terminal->chip_id));
	buffer_put(message, challenge);
	buffer_put(message, buffer_view(&terminal->ephemeral_key));
}
