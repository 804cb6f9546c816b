#include "chip/os/secure_messaging.h"

#include "chip/os/check.h"
#include "chip/os/state.h"

/* If the MAC fits the next value of the counter, the channel moves on to it. */
static bool follows_counter(struct sm_channel *channel, const struct apdu *wrapped)
{
	struct sm_channel ahead = *channel;

	sm_move_counter(&ahead, 1);
	bool fits = sm_verify_command(&ahead, wrapped) == SM_SOUND;
	if (fits)
		*channel = ahead;
	sm_close(&ahead);
	return fits;
}

static enum sm_fault verify(struct chip *chip, const struct apdu *wrapped)
{
	struct sm_channel *channel = &chip->session.channel;

	sm_move_counter(channel, 1);
	enum sm_fault fault = sm_verify_command(channel, wrapped);
	if (fault == SM_OBJECT_MISSING && chip_check(chip, CHECK_SM_HAS_MAC, false))
		return SM_SOUND;
	if (fault != SM_WRONG_MAC)
		return fault;
	bool is_taken =
		chip_check(chip, CHECK_SM_MAC, false) ||
		(chip_check(chip, CHECK_SM_COUNTER, false) && follows_counter(channel, wrapped));
	return is_taken ? SM_SOUND : fault;
}

enum sm_fault chip_unwrap_command(struct chip *chip, const struct apdu *wrapped, struct apdu *plain,
				  struct buffer *storage)
{
	struct session *session = &chip->session;
	enum sm_fault fault = session->channel.open ? verify(chip, wrapped) : SM_MALFORMED;

	if (fault == SM_SOUND)
		fault = sm_decrypt_command(&session->channel, wrapped, plain, storage);
	if (fault == SM_SOUND || !session->old_channel.open)
		return fault;
	session->channel = session->old_channel;
	sm_close(&session->old_channel);
	return sm_unwrap_command(&session->channel, wrapped, plain, storage);
}

void chip_protect_response(struct chip *chip, uint8_t ins, struct view reply, enum status status,
			   struct buffer *response)
{
	if (!chip_does(chip, ACTION_USE_ODD_CRYPTOGRAM))
		ins &= (uint8_t)~1U;
	sm_wrap_response(&chip->session.channel, ins, reply, (uint16_t)status, response);
	if (status != SW_OK)
		chip_data(chip, DATA_PROTECTED_ERROR, response);
}

void chip_switch_channel(struct chip *chip)
{
	struct session *session = &chip->session;

	if (!chip_does(chip, ACTION_DELETE_OLD_KEYS))
		session->old_channel = session->channel;
	if (!chip_does(chip, ACTION_RESET_COUNTER))
		session->next_channel.counter[sm_counter(&session->next_channel).size - 1] =
			session->channel.counter[sm_counter(&session->channel).size - 1];
	session->channel = session->next_channel;
	sm_close(&session->next_channel);
}
