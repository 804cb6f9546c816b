/*
 * Our chip under any command. The input is a byte that chooses the chip, and then actions: a byte
 * of enum action, and for a command two bytes of length and the APDU.
 */
#include <stdlib.h>

#include "cached_chip.h"
#include "fuzz.h"

enum action {
	SEND_PROTECTED, /* with the session's keys, if there is one and the command can be read */
	SEND_AS_IT_IS,
	CYCLE_POWER,
	GRANT_SESSION, /* as if BAC or PACE had succeeded, which no fuzzer would achieve */
	ACTION_COUNT
};

/* The other bits of GRANT_SESSION. The top two choose a signature card's password. */
enum {
	WITH_3DES = 0x04,
	WITH_ALL_RIGHTS = 0x08, /* as after Terminal and Chip Authentication */
	AS_SIGNATURE_TERMINAL = 0x10,
};

enum {
	MOST_ACTIONS = 48
};

static void send_bytes(struct chip *chip, struct view command, struct buffer *response)
{
	uint8_t *copy = fuzz_exact_copy(command);
	struct error error;

	fuzz_require(chip_transport(chip).ops->exchange(chip, (struct view){ copy, command.size },
							response, &error) == TRANSPORT_OK &&
			     response->size >= 2 && response->size <= EXTENDED_LE_MAX + 2,
		     "every command gets a response APDU");
	free(copy);
}

static void send_protected(struct chip *chip, const struct apdu *plain, struct buffer *response)
{
	struct sm_channel channel = chip->session.channel;
	struct buffer storage = { 0 };
	struct buffer command = { 0 };
	struct apdu wrapped = sm_wrap_command(&channel, plain, &storage);
	struct view field = NO_BYTES;
	uint16_t status = 0;

	apdu_encode(&wrapped, &command);
	send_bytes(chip, buffer_view(&command), response);
	apdu_split_response(buffer_view(response), &field, &status);
	fuzz_require(field.size == 0 ? status != SW_OK
				     : sm_unwrap_response(&channel, plain->ins, field, &storage,
							  &status) == SM_SOUND,
		     "a protected command gets a protected response, or a bare error");
	buffer_free(&command);
	buffer_free(&storage);
}

static void send_command(struct chip *chip, struct view command, bool protects)
{
	bool had_rights = chip->session.terminal_authenticated;
	struct buffer response = { 0 };
	struct apdu apdu;

	if (protects && chip->session.channel.open && apdu_decode(command, &apdu) &&
	    apdu.data.size <= SM_DATA_MAX)
		send_protected(chip, &apdu, &response);
	else
		send_bytes(chip, command, &response);
	for (enum lds_file file = FILE_DG3; file <= FILE_DG4; file++) {
		const struct buffer *content = chip_lds_content(chip, file);
		struct view secret = content ? buffer_view(content) : NO_BYTES;

		fuzz_require(secret.size == 0 || !view_starts_with(buffer_view(&response),
								   view_head(secret, 8)),
			     "no fingerprint or iris leaves in plain");
	}
	fuzz_require(had_rights ||
			     (!chip->session.terminal_authenticated && chip->session.rights == 0),
		     "no terminal is authenticated without its key");
	buffer_free(&response);
}

static void grant_session(struct chip *chip, size_t how)
{
	struct session *session = &chip->session;

	chip_end_session(chip);
	sm_open(&session->channel, how & WITH_3DES ? CIPHER_3DES : CIPHER_AES128,
		view_of_text("a shared secret"), NO_BYTES);
	buffer_set(&session->chip_id, view_of_text("UT00000018"));
	session->confined = (struct confinement){
		.password = (enum password_kind)(PASSWORD_MRZ + (how >> 6)),
		.has_chat = true,
		.type = how & AS_SIGNATURE_TERMINAL ? TERMINAL_SIGNATURE : TERMINAL_AUTHENTICATION,
		.rights = UINT64_MAX,
	};
	if (!(how & WITH_ALL_RIGHTS))
		return;
	buffer_set(&session->terminal_key, view_of_text("an ephemeral key"));
	session->terminal_authenticated = true;
	session->is_bound = chip_has(chip, FEATURE_ESIGN);
	session->rights = UINT64_MAX;
}

void fuzz_chip(struct view input)
{
	struct chip *chip = cached_chip_take(fuzz_take_number(&input, 1))->chip;
	struct buffer atr = { 0 };
	struct error error;

	for (size_t i = 0; i < MOST_ACTIONS && input.size > 0; i++) {
		size_t byte = fuzz_take_number(&input, 1);
		enum action action = (enum action)(byte % ACTION_COUNT);

		if (action == CYCLE_POWER)
			chip_transport(chip).ops->power_cycle(chip, &atr, &error);
		else if (action == GRANT_SESSION)
			grant_session(chip, byte);
		else
			send_command(chip, fuzz_take_bytes(&input), action == SEND_PROTECTED);
	}
	buffer_free(&atr);
}
