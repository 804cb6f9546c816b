/* The chip's operating system: secure messaging, and the way from a command to its handler. */
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "chip/internal.h"

enum {
	ANY_P1P2 = -1,
	CLA_PROPRIETARY = 0x80
};

typedef enum status handler(struct chip *chip, const struct request *request);

struct chip *chip_new(void)
{
	struct chip *chip = memory_alloc(1, sizeof(*chip));

	chip->current_file = FILE_COUNT;
	chip->entropy = &system_entropy;
	chip->lock = -1;
	return chip;
}

void known_key_free(struct known_key *key)
{
	key_free(key->key);
	*key = (struct known_key){ 0 };
}

void chip_drop_authentication(struct chip *chip)
{
	struct session *session = &chip->session;

	if (chip->fault != FAULT_KEY_SURVIVES_RESET)
		known_key_free(&session->imported);
	buffer_free(&session->terminal_key);
	session->ca_key = NULL;
	session->verification_key.size = 0;
	session->authentication_key.size = 0;
	session->terminal_authenticated = false;
	session->rights = 0;
}

static void end_session(struct chip *chip)
{
	chip_drop_authentication(chip);
	chip_abandon_pace(chip);
	sm_close(&chip->session.channel);
	sm_close(&chip->session.next_channel);
	buffer_free(&chip->session.challenge);
	buffer_free(&chip->session.chip_id);
}

void chip_free(struct chip *chip)
{
	if (!chip)
		return;
	end_session(chip);
	known_key_free(&chip->session.imported);
	for (size_t i = 0; i < COUNT_OF(chip->trust.points); i++)
		known_key_free(&chip->trust.points[i]);
	for (size_t i = 0; i < FILE_COUNT; i++)
		buffer_free(&chip->data.files[i]);
	for (size_t i = 0; i < chip->data.ca_key_count; i++) {
		group_free(chip->data.ca_keys[i].group);
		buffer_free(&chip->data.ca_keys[i].secret);
	}
	key_free(chip->data.aa_key);
	if (chip->lock >= 0)
		close(chip->lock);
	free(chip->folder);
	memory_wipe(chip, sizeof(*chip));
	free(chip);
}

void chip_set_fault(struct chip *chip, enum fault fault)
{
	chip->fault = fault;
}

/* Only the mutual form, which is BAC, expects an answer. */
static enum status external_authenticate(struct chip *chip, const struct request *request)
{
	bool mutual = request->apdu.le > 0 && request->apdu.data.size == BAC_MESSAGE_SIZE;
	enum status status = (mutual ? chip_bac : chip_authenticate_terminal)(chip, request);

	buffer_free(&chip->session.challenge); /* good for one attempt */
	return status;
}

static enum status general_authenticate(struct chip *chip, const struct request *request)
{
	return (chip->session.pace_stage != PACE_IDLE ? chip_continue_pace
						      : chip_continue_ca)(chip, request);
}

static const struct {
	enum instruction ins;
	int p1p2;
	handler *handle;
} commands[] = {
	{ INS_SELECT, ANY_P1P2, chip_select },
	{ INS_READ_BINARY, ANY_P1P2, chip_read_binary },
	{ INS_READ_BINARY_ODD, ANY_P1P2, chip_read_binary },
	{ INS_GET_CHALLENGE, 0, chip_get_challenge },
	{ INS_EXTERNAL_AUTHENTICATE, 0, external_authenticate },
	{ INS_GENERAL_AUTHENTICATE, 0, general_authenticate },
	{ INS_INTERNAL_AUTHENTICATE, 0, chip_active_authentication },
	{ INS_MANAGE_ENVIRONMENT, SET_AT_FOR_PACE, chip_select_pace },
	{ INS_MANAGE_ENVIRONMENT, SET_AT_FOR_CHIP, chip_select_ca },
	{ INS_MANAGE_ENVIRONMENT, SET_KAT, chip_set_kat },
	{ INS_MANAGE_ENVIRONMENT, SET_DST, chip_set_dst },
	{ INS_MANAGE_ENVIRONMENT, SET_AT_FOR_TERMINAL, chip_select_terminal_key },
	{ INS_SECURITY_OPERATION, VERIFY_CERTIFICATE, chip_verify_certificate },
};

static enum status dispatch(struct chip *chip, const struct request *request)
{
	const struct apdu *apdu = &request->apdu;
	uint8_t tolerated =
		CLA_CHAINED | (chip->fault == FAULT_CLASS_IGNORED ? CLA_PROPRIETARY : 0);
	enum status unknown = SW_UNKNOWN_INSTRUCTION;

	if (apdu->cla & ~tolerated)
		return SW_UNKNOWN_CLASS;
	if (apdu->ins != INS_GENERAL_AUTHENTICATE) {
		chip_abandon_pace(chip);
		chip->session.ca_key = NULL;
		if (apdu->cla & CLA_CHAINED)
			return SW_CHAINING_UNSUPPORTED;
	}
	for (size_t i = 0; i < COUNT_OF(commands); i++) {
		if (commands[i].ins != apdu->ins)
			continue;
		if (commands[i].p1p2 == ANY_P1P2 || commands[i].p1p2 == apdu->p1p2)
			return commands[i].handle(chip, request);
		unknown = SW_WRONG_P1P2;
	}
	return unknown;
}

static enum status execute(struct chip *chip, struct request *request, size_t capacity)
{
	request->room = request->apdu.le < capacity ? request->apdu.le : capacity;
	enum status status = dispatch(chip, request);
	if (request->reply->size <= request->room)
		return status;
	buffer_truncate(request->reply, 0);
	sm_close(&chip->session.next_channel);
	return SW_WRONG_LENGTH;
}

static enum status process_protected(struct chip *chip, const struct apdu *wrapped,
				     struct buffer *response)
{
	struct sm_channel *channel = &chip->session.channel;
	struct buffer storage = { 0 };
	struct buffer reply = { 0 };
	struct request request = { .reply = &reply };
	enum sm_fault fault = channel->open
				      ? sm_unwrap_command(channel, wrapped, &request.apdu, &storage)
				      : SM_MALFORMED;
	enum status status =
		fault == SM_OBJECT_MISSING ? SW_SM_OBJECTS_MISSING : SW_SM_OBJECTS_WRONG;

	if (fault != SM_SOUND) {
		end_session(chip);
	} else {
		status = execute(chip, &request, sm_capacity(channel, wrapped->le));
		sm_wrap_response(channel, wrapped->ins, buffer_view(&reply), (uint16_t)status,
				 response);
		if (status != SW_OK && chip->fault == FAULT_WRONG_MAC_ON_ERRORS)
			response->at[response->size - 1] ^= 1;
		if (status != SW_OK && chip->fault == FAULT_PLAIN_ERRORS)
			buffer_truncate(response, 0);
	}
	buffer_free(&reply);
	buffer_free(&storage);
	return status;
}

static enum status process(struct chip *chip, struct view command, struct buffer *response)
{
	struct request request = { .reply = response };
	bool readable = apdu_decode(command, &request.apdu) &&
			(chip->data.extended_length || !request.apdu.extended);

	if (readable && (request.apdu.cla & CLA_SECURE) == CLA_SECURE)
		return process_protected(chip, &request.apdu, response);
	if (chip->session.channel.open && chip->fault != FAULT_SESSION_SURVIVES_PLAIN)
		end_session(chip);
	return readable ? execute(chip, &request, EXTENDED_LE_MAX) : SW_WRONG_LENGTH;
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	struct chip *chip = self;
	struct session *session = &chip->session;

	(void)error;
	buffer_truncate(response, 0);
	enum status status = process(chip, command, response);
	buffer_put_number(response, status, 2);
	if (session->next_channel.open) {
		session->channel = session->next_channel;
		sm_close(&session->next_channel);
	}
	return TRANSPORT_OK;
}

/* As PC/SC builds it for a contactless card; the historical bytes give the card capabilities. */
static void put_atr(const struct chip *chip, struct buffer *atr)
{
	uint8_t chaining_and_lengths = chip->data.extended_length ? 0xC0 : 0x80;
	uint8_t checksum = 0;

	buffer_set(atr,
		   BYTES(0x3B, 0x85, 0x80, 0x01, 0x80, 0x73, 0x84, 0x21, chaining_and_lengths));
	for (size_t i = 1; i < atr->size; i++)
		checksum ^= atr->at[i];
	buffer_put_byte(atr, checksum);
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	struct chip *chip = self;

	(void)error;
	end_session(chip);
	chip->in_application = false;
	chip->current_file = FILE_COUNT;
	put_atr(chip, atr);
	return TRANSPORT_OK;
}

static void close_chip(void *self)
{
	chip_free(self);
}

struct transport chip_transport(struct chip *chip)
{
	static const struct transport_ops ops = { exchange, power_cycle, close_chip };

	return (struct transport){ &ops, chip, "simulated chip" };
}
