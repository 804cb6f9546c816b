#include "chip/os/command.h"

#include "base/tlv.h"
#include "chip/os/application.h"
#include "chip/os/check.h"
#include "chip/os/secure_messaging.h"
#include "chip/os/state.h"

static const struct route own_routes[] = {
	{ ANY_P1P2(INS_SELECT), .handle = chip_select },
	{ ANY_P1P2(INS_READ_BINARY), .handle = chip_read_binary },
	{ ANY_P1P2(INS_READ_BINARY_ODD), .handle = chip_read_binary },
	{ WITH_P1P2(INS_GET_CHALLENGE, 0), .handle = chip_get_challenge },
	{ .handle = NULL },
};

enum status chip_failure(const struct chip *chip, enum status usual)
{
	if (chip_shows(chip, QUIRK_FAILURES_AS_6300))
		return SW_AUTHENTICATION_FAILED;
	if (usual == SW_AUTHENTICATION_FAILED &&
	    chip_shows(chip, QUIRK_FAILURES_AS_CHECKING_ERRORS))
		return SW_WRONG_DATA;
	return usual;
}

bool chip_find_object(struct chip *chip, struct view list, uint32_t tag, struct view *value)
{
	struct tlv object;

	if (!tlv_is_list(list))
		return false;
	while (tlv_next(&list, &object)) {
		if (chip_check(chip, CHECK_OBJECT_TAG, object.tag == tag)) {
			*value = object.value;
			return true;
		}
	}
	return false;
}

/* `refusal` becomes 6A86 if the table knows the instruction. */
static const struct route *search(const struct chip *chip, const struct route *routes,
				  const struct apdu *apdu, enum status *refusal)
{
	for (const struct route *route = routes; route && route->handle; route++) {
		if (command_matches(route->command, apdu->ins, apdu->p1p2) &&
		    (!route->only_if || route->only_if(chip, apdu)))
			return route;
		if (route->command.ins == apdu->ins)
			*refusal = SW_WRONG_P1P2;
	}
	return NULL;
}

static const struct route *search_application(const struct chip *chip,
					      const struct application *application,
					      const struct apdu *apdu, enum status *refusal)
{
	const struct route *route = search(chip, application->routes, apdu, refusal);

	return route ? route : search(chip, application->opened_by->routes, apdu, refusal);
}

/*
 * Sets the context as well. The selected application comes first, but the commands of the others
 * are known too: PACE runs in the master file, and a handler says why it refuses.
 */
static const struct route *find_route(struct chip *chip, const struct apdu *apdu,
				      enum status *refusal)
{
	const struct route *route = NULL;

	*refusal = SW_UNKNOWN_INSTRUCTION;
	if (chip->current_application)
		route = search_application(chip, chip->current_application, apdu, refusal);
	chip->context = (struct command_context){ .ins = apdu->ins,
						  .p1p2 = apdu->p1p2,
						  .in_application = route != NULL };
	if (!route)
		route = search(chip, own_routes, apdu, refusal);
	for (size_t i = 0; !route && i < chip->application_count; i++)
		route = search_application(chip, chip->applications[i].row, apdu, refusal);
	if (route)
		chip->context.protocol = route->protocol;
	return route;
}

static bool knows_class(struct chip *chip, uint8_t cla)
{
	uint64_t allowed = chip_value(chip, VALUE_CLASS_BITS, CLA_CHAINED);

	if (chip_check(chip, CHECK_CLASS, (cla & ~allowed) == 0))
		return true;
	if (chip_shows(chip, QUIRK_WRONG_CLASS_ENDS_SESSION))
		chip->session.ending = SESSION_ENDS_AT_ONCE;
	return false;
}

static bool supports(struct chip *chip)
{
	const struct command_context *context = &chip->context;
	bool is_for_access =
		context->ins == INS_GET_CHALLENGE ||
		(context->protocol != PROTOCOL_NONE && context->protocol != PROTOCOL_AA);

	return chip_check(chip, CHECK_COMMAND_SUPPORTED, true) &&
	       (!is_for_access || chip_check(chip, CHECK_HAS_ACCESS_CONTROL, true));
}

/* ISO/IEC 7816-4, 5.3.3: the data of a chain is one command's. Any other command drops it. */
static enum status handle_chained(struct chip *chip, const struct route *route,
				  const struct request *request, struct buffer *chain)
{
	const struct apdu *apdu = &request->apdu;
	const struct view header =
		BYTES(apdu->ins, (uint8_t)(apdu->p1p2 >> 8), (uint8_t)apdu->p1p2);
	struct request whole = *request;

	if (!view_starts_with(buffer_view(chain), header))
		buffer_set(chain, header);
	buffer_put(chain, apdu->data);
	whole.apdu.data = view_after(buffer_view(chain), header.size);
	if (whole.apdu.data.size > EXTENDED_LC_MAX)
		return SW_WRONG_LENGTH;
	if (!(apdu->cla & CLA_CHAINED))
		return route->handle(chip, &whole);
	buffer_set(&chip->session.chain, buffer_view(chain));
	return SW_OK;
}

/* ISO/IEC 7816-4 leaves open what becomes of a chain that another command interrupts. */
static void interrupt_pace(struct chip *chip)
{
	if (chip_shows(chip, QUIRK_PACE_SURVIVES_OTHER_COMMANDS))
		return;
	pace_end(&chip->session.pace);
	if (chip_does(chip, ACTION_END_PACE_ON_OTHER_COMMAND))
		chip_abandon_pace(chip);
}

static enum status dispatch(struct chip *chip, const struct request *request, struct buffer *chain)
{
	const struct apdu *apdu = &request->apdu;
	enum status refusal;
	const struct route *route = find_route(chip, apdu, &refusal);

	if (!knows_class(chip, apdu->cla))
		return SW_UNKNOWN_CLASS;
	if (!supports(chip))
		return SW_UNKNOWN_INSTRUCTION;
	if (apdu->ins != INS_GENERAL_AUTHENTICATE) {
		interrupt_pace(chip);
		chip->session.ca_key = NULL;
		if (route && chip->data.command_chaining)
			return handle_chained(chip, route, request, chain);
		if (apdu->cla & CLA_CHAINED)
			return SW_CHAINING_UNSUPPORTED;
	}
	return route ? route->handle(chip, request) : refusal;
}

static enum status execute(struct chip *chip, struct request *request, size_t capacity)
{
	struct buffer chain = chip->session.chain;

	chip->session.chain = (struct buffer){ 0 };
	request->room = request->apdu.le < capacity ? request->apdu.le : capacity;
	enum status status =
		chip_finish_checks(chip, dispatch(chip, request, &chain), request->reply);
	buffer_free(&chain);
	if (status == SW_OK) {
		chip_data(chip, DATA_REPLY, request->reply);
		chip_data(chip, DATA_TERMINAL_KEY, &chip->session.terminal_key);
	}
	if (request->reply->size <= request->room || !chip_does(chip, ACTION_OMIT_FCI))
		return status;
	buffer_truncate(request->reply, 0);
	sm_close(&chip->session.next_channel);
	return SW_WRONG_LENGTH;
}

static enum status process_protected(struct chip *chip, const struct apdu *wrapped,
				     struct buffer *response)
{
	struct session *session = &chip->session;
	struct buffer storage = { 0 };
	struct buffer reply = { 0 };
	struct request request = { .reply = &reply };
	enum sm_fault fault = chip_unwrap_command(chip, wrapped, &request.apdu, &storage);
	enum status status =
		fault == SM_OBJECT_MISSING ? SW_SM_OBJECTS_MISSING : SW_SM_OBJECTS_WRONG;

	if (fault == SM_SOUND)
		status = execute(chip, &request, sm_capacity(&session->channel, wrapped->le));
	else if (chip_does(chip, ACTION_END_SESSION_ON_SM_ERROR))
		session->ending = SESSION_ENDS_AT_ONCE;
	if (fault == SM_SOUND && session->ending != SESSION_ENDS_AT_ONCE) {
		chip_protect_response(chip, wrapped->ins, buffer_view(&reply), status, response);
		if (chip_shows(chip, QUIRK_OUTER_STATUS_9000))
			status = SW_OK;
	}
	buffer_free(&reply);
	buffer_free(&storage);
	return status;
}

static bool takes_in_plain(struct chip *chip, const struct apdu *apdu)
{
	enum status ignored;

	find_route(chip, apdu, &ignored);
	return chip_check(chip, CHECK_COMMAND_PROTECTED, false);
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
	if (chip->session.channel.open && !(readable && takes_in_plain(chip, &request.apdu))) {
		if (!chip_does(chip, ACTION_END_SESSION_ON_PLAIN))
			return SW_SM_OBJECTS_MISSING;
		chip_end_session(chip);
	}
	return readable ? execute(chip, &request, EXTENDED_LE_MAX) : SW_WRONG_LENGTH;
}

void chip_process(struct chip *chip, struct view command, struct buffer *response)
{
	buffer_truncate(response, 0);
	enum status status = process(chip, command, response);
	buffer_put_number(response, status, 2);
	if (chip->session.ending != SESSION_GOES_ON)
		chip_end_session(chip);
	if (chip->session.next_channel.open)
		chip_switch_channel(chip);
	chip->context = (struct command_context){ 0 };
}
