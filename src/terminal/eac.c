/* Extended Access Control 1: Chip and Terminal Authentication (TR-03110-1, 3.4 and 3.5). */
#include "base/tlv.h"
#include "terminal/commands.h"
#include "terminal/protocols.h"

bool terminal_send_ephemeral_key(struct terminal *terminal, const struct ca_choice *choice,
				 struct view key)
{
	struct buffer storage = { 0 };
	struct apdu apdu = choice->by_set_kat ? command_set_kat(key, choice->info.key, &storage)
					      : command_select_ca(&choice->info, &storage);
	bool ok = terminal_command(
		terminal, choice->by_set_kat ? "MSE:Set KAT" : "MSE:Set AT for Chip Authentication",
		&apdu);

	if (ok && !choice->by_set_kat) {
		apdu = command_general_authenticate(terminal, TAG_MECHANISM, key, &storage);
		ok = terminal_command(terminal, "GENERAL AUTHENTICATE for Chip Authentication",
				      &apdu);
	}
	buffer_free(&storage);
	return ok;
}

bool terminal_agree(struct terminal *terminal, const struct ca_choice *choice, enum key_shape shape,
		    struct buffer *ephemeral_key, struct sm_channel *channel)
{
	struct key_pair ours = { 0 };
	struct buffer secret = { 0 };
	bool ok = group_generate_shaped(choice->group, &terminal->entropy, shape, &ours) &&
		  group_agree(choice->group, buffer_view(&ours.secret), choice->chip_key, &secret);

	if (ok)
		sm_open(channel, choice->info.cipher, buffer_view(&secret), NO_BYTES);
	buffer_set(ephemeral_key, buffer_view(&ours.element));
	buffer_free(&secret);
	key_pair_free(&ours);
	return ok || terminal_fail(terminal, FAILURE_WRONG_ANSWER,
				   "no secret can be agreed with the key in DG14");
}

bool terminal_chip_authentication(struct terminal *terminal, const struct ca_choice *choice)
{
	struct buffer ours = { 0 };
	struct sm_channel channel = { 0 };
	bool ok = terminal_agree(terminal, choice, SHAPE_ANY, &ours, &channel) &&
		  terminal_send_ephemeral_key(terminal, choice, buffer_view(&ours));

	if (ok) {
		terminal_switch_channel(terminal, &channel);
		buffer_truncate(&terminal->ephemeral_key, 0);
		group_compress(choice->group, buffer_view(&ours), &terminal->ephemeral_key);
	}
	sm_close(&channel);
	buffer_free(&ours);
	return ok;
}

void terminal_put_ta_message(const struct terminal *terminal, struct view chip_id,
			     struct view challenge, struct buffer *message)
{
	buffer_put(message, chip_id.size ? chip_id : buffer_view(&terminal->chip_id));
	buffer_put(message, challenge);
	buffer_put(message, buffer_view(&terminal->ephemeral_key));
}
