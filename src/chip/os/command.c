/* The chip's operating system: secure messaging, and the way from a command to its handler. */
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "chip/apps/esign.h"
#include "chip/os/files.h"
#include "chip/protocols/active_authentication.h"
#include "chip/protocols/bac.h"
#include "chip/protocols/chip_authentication.h"
#include "chip/protocols/pace.h"
#include "chip/protocols/terminal_authentication.h"
#include "formats/eac/bac.h"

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
	session->link_imported = false;
	session->confined = (struct confinement){ 0 };
	session->is_bound = false;
	session->pin_verified = false;
	if (chip->fault != FAULT_RIGHTS_SURVIVE_RESET)
		session->rights = 0;
}

void chip_end_session(struct chip *chip)
{
	chip_drop_authentication(chip);
	chip_abandon_pace(chip);
	chip->was_aborted |= chip->session.channel.open;
	chip->session.ending = SESSION_GOES_ON;
	sm_close(&chip->session.old_channel);
	sm_close(&chip->session.channel);
	sm_close(&chip->session.next_channel);
	buffer_free(&chip->session.challenge);
	buffer_free(&chip->session.chip_id);
}

void chip_free(struct chip *chip)
{
	if (!chip)
		return;
	chip_end_session(chip);
	known_key_free(&chip->session.imported);
	for (size_t i = 0; i < COUNT_OF(chip->trust.points); i++)
		known_key_free(&chip->trust.points[i]);
	for (size_t i = 0; i < FILE_COUNT; i++)
		buffer_free(&chip->data.files[i]);
	for (size_t i = 0; i < chip->data.ca_key_count; i++) {
		group_free(chip->data.ca_keys[i].group);
		buffer_free(&chip->data.ca_keys[i].secret);
	}
	buffer_free(&chip->waiting);
	key_free(chip->data.aa_key);
	card_free(&chip->card);
	if (chip->lock >= 0)
		close(chip->lock);
	free(chip->folder);
	memory_wipe(chip, sizeof(*chip));
	free(chip);
}

void chip_set_fault(struct chip *chip, enum fault fault)
{
	chip->fault = fault;
	if (fault >= FIRST_FILE_FAULT && !chip_has(chip, FEATURE_ESIGN))
		chip_apply_file_fault(chip, fault - FIRST_FILE_FAULT);
}

enum status chip_failure(const struct chip *chip, enum status usual)
{
	if (chip_shows(chip, QUIRK_FAILURES_AS_6300))
		return SW_AUTHENTICATION_FAILED;
	return usual == SW_AUTHENTICATION_FAILED &&
			       chip_shows(chip, QUIRK_FAILURES_AS_CHECKING_ERRORS)
		       ? SW_WRONG_DATA
		       : usual;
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

static enum status general_authenticate2(struct chip *chip, const struct request *request)
{
	return (chip->session.pace_stage != PACE_IDLE ? card_continue_pace
						      : card_continue_ca)(chip, request);
}

/* A table of these ends with one that has no handler. */
struct route {
	enum instruction ins;
	int p1p2;
	handler *handle;
};

static const struct route passport_routes[] = {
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
	{ 0 },
};

static const struct route card_routes[] = {
	{ INS_SELECT, ANY_P1P2, esign_select },
	{ INS_READ_BINARY, ANY_P1P2, chip_read_binary },
	{ INS_GET_CHALLENGE, 0, chip_get_challenge },
	{ INS_EXTERNAL_AUTHENTICATE, 0, card_authenticate_terminal },
	{ INS_GENERAL_AUTHENTICATE, 0, general_authenticate2 },
	{ INS_MANAGE_ENVIRONMENT, SET_AT_FOR_PACE, card_select_pace },
	{ INS_MANAGE_ENVIRONMENT, SET_AT_FOR_CHIP, card_select_ca },
	{ INS_MANAGE_ENVIRONMENT, SET_DST, chip_set_dst },
	{ INS_MANAGE_ENVIRONMENT, SET_AT_FOR_TERMINAL, card_select_terminal_key },
	{ INS_SECURITY_OPERATION, VERIFY_CERTIFICATE, chip_verify_certificate },
	{ INS_SECURITY_OPERATION, COMPUTE_SIGNATURE, esign_sign },
	{ INS_VERIFY, ANY_P1P2, esign_verify },
	{ INS_CHANGE_REFERENCE_DATA, ANY_P1P2, esign_change_reference_data },
	{ INS_RESET_RETRY_COUNTER, ANY_P1P2, esign_reset_retry_counter },
	{ INS_TERMINATE, ANY_P1P2, esign_terminate },
	{ INS_GENERATE_KEY_PAIR, GENERATE_KEY, esign_generate_key },
	{ 0 },
};

static bool is_chip_authentication(const struct chip *chip, const struct apdu *apdu)
{
	if (apdu->ins == INS_GENERAL_AUTHENTICATE)
		return chip->session.ca_key != NULL;
	return apdu->ins == INS_MANAGE_ENVIRONMENT &&
	       (apdu->p1p2 == SET_KAT || apdu->p1p2 == SET_AT_FOR_CHIP);
}

static bool knows_class(struct chip *chip, const struct apdu *apdu)
{
	bool careless =
		chip->fault == FAULT_CLASS_IGNORED ||
		(chip->fault == FAULT_CA_CLASS_IGNORED && is_chip_authentication(chip, apdu));

	if (!(apdu->cla & ~(CLA_CHAINED | (careless ? CLA_PROPRIETARY : 0))))
		return true;
	if (chip_shows(chip, QUIRK_WRONG_CLASS_ENDS_SESSION))
		chip->session.ending = SESSION_ENDS_AT_ONCE;
	if (chip->fault == FAULT_CLASS_ERROR_DROPS_KEYS)
		chip->session.ending = SESSION_ENDS_AFTERWARDS;
	return false;
}

static enum status dispatch(struct chip *chip, const struct request *request)
{
	const struct apdu *apdu = &request->apdu;
	enum status unknown = SW_UNKNOWN_INSTRUCTION;

	if (!knows_class(chip, apdu))
		return SW_UNKNOWN_CLASS;
	if (apdu->ins != INS_GENERAL_AUTHENTICATE) {
		chip_abandon_pace(chip);
		chip->session.ca_key = NULL;
		if (apdu->cla & CLA_CHAINED)
			return SW_CHAINING_UNSUPPORTED;
	}
	for (const struct route *route = chip_has(chip, FEATURE_ESIGN) ? card_routes
								       : passport_routes;
	     route->handle; route++) {
		if (route->ins != apdu->ins)
			continue;
		if (route->p1p2 == ANY_P1P2 || route->p1p2 == apdu->p1p2)
			return route->handle(chip, request);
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

static enum sm_fault unwrap(struct session *session, const struct apdu *wrapped, struct apdu *plain,
			    struct buffer *storage)
{
	enum sm_fault fault = session->channel.open ? sm_unwrap_command(&session->channel, wrapped,
									plain, storage)
						    : SM_MALFORMED;

	if (fault == SM_SOUND || !session->old_channel.open)
		return fault;
	session->channel = session->old_channel;
	sm_close(&session->old_channel);
	return sm_unwrap_command(&session->channel, wrapped, plain, storage);
}

static void protect(struct chip *chip, uint8_t ins, struct view reply, enum status status,
		    struct buffer *response)
{
	sm_wrap_response(&chip->session.channel, ins, reply, (uint16_t)status, response);
	if (status != SW_OK && chip->fault == FAULT_WRONG_MAC_ON_ERRORS)
		response->at[response->size - 1] ^= 1;
	if (status != SW_OK && chip->fault == FAULT_PLAIN_ERRORS)
		buffer_truncate(response, 0);
}

static enum status process_protected(struct chip *chip, const struct apdu *wrapped,
				     struct buffer *response)
{
	struct session *session = &chip->session;
	struct buffer storage = { 0 };
	struct buffer reply = { 0 };
	struct request request = { .reply = &reply };
	enum sm_fault fault = unwrap(session, wrapped, &request.apdu, &storage);
	enum status status =
		fault == SM_OBJECT_MISSING ? SW_SM_OBJECTS_MISSING : SW_SM_OBJECTS_WRONG;

	if (fault == SM_SOUND)
		status = execute(chip, &request, sm_capacity(&session->channel, wrapped->le));
	else
		session->ending = SESSION_ENDS_AT_ONCE;
	if (session->ending != SESSION_ENDS_AT_ONCE)
		protect(chip, wrapped->ins, buffer_view(&reply), status, response);
	buffer_free(&reply);
	buffer_free(&storage);
	return status;
}

static bool overlooks_plain(const struct chip *chip, const struct apdu *apdu)
{
	return chip->fault == FAULT_SESSION_SURVIVES_PLAIN ||
	       (chip->fault == FAULT_CA_ACCEPTED_IN_PLAIN && is_chip_authentication(chip, apdu)) ||
	       (chip->fault == FAULT_PLAIN_CERTIFICATE_ACCEPTED &&
		apdu->ins == INS_SECURITY_OPERATION) ||
	       (chip->fault == FAULT_PLAIN_SIGNATURE_ACCEPTED &&
		apdu->ins == INS_EXTERNAL_AUTHENTICATE);
}

static enum status process(struct chip *chip, struct view command, struct buffer *response)
{
	bool takes_extended =
		chip->data.extended_length && !chip_shows(chip, QUIRK_EXTENDED_LENGTH_REFUSED);
	struct request request = { .reply = response };
	bool readable =
		apdu_decode(command, &request.apdu) && (takes_extended || !request.apdu.extended);

	if (readable && (request.apdu.cla & CLA_SECURE) == CLA_SECURE)
		return process_protected(chip, &request.apdu, response);
	if (chip->session.channel.open && chip->fault == FAULT_PLAIN_REFUSAL_KEEPS_SESSION)
		return SW_SM_OBJECTS_MISSING;
	if (chip->session.channel.open && !(readable && overlooks_plain(chip, &request.apdu)))
		chip_end_session(chip);
	return readable ? execute(chip, &request, EXTENDED_LE_MAX) : SW_WRONG_LENGTH;
}

static void switch_channel(struct chip *chip)
{
	struct session *session = &chip->session;
	bool by_ca = session->terminal_key.size > 0;

	if (by_ca && chip->fault == FAULT_CA_KEEPS_OLD_KEYS)
		session->old_channel = session->channel;
	if (by_ca && chip->fault == FAULT_CA_KEEPS_COUNTER)
		session->next_channel.counter[sm_counter(&session->next_channel).size - 1] =
			session->channel.counter[sm_counter(&session->channel).size - 1];
	session->channel = session->next_channel;
	sm_close(&session->next_channel);
}

void chip_process(struct chip *chip, struct view command, struct buffer *response)
{
	buffer_truncate(response, 0);
	enum status status = process(chip, command, response);
	buffer_put_number(response, status, 2);
	if (chip->session.ending != SESSION_GOES_ON)
		chip_end_session(chip);
	if (chip->session.next_channel.open)
		switch_channel(chip);
}
