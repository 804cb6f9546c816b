#include "link/pcsc.h"

#include <reader.h>
#include <stdlib.h>
#include <string.h>
#include <winscard.h>

#include "base/date.h"
#include "base/memory.h"
#include "link/deadline.h"

enum {
	PROTOCOLS = SCARD_PROTOCOL_T0 | SCARD_PROTOCOL_T1,
	CONNECT_TRIES = 10,
	CONNECT_PAUSE_MS = 100,
	RETURN_SECONDS = 5,       /* for a card that has dropped off */
	REMOVAL_NOTICE_MS = 1500, /* pcscd polls for cards, so it learns of a removal late */
};

struct connection {
	char *reader;
	SCARDCONTEXT context;
	SCARDHANDLE card;
	DWORD protocol;
	unsigned pause_ms;
	size_t max_input; /* or 0 */
	bool connected;
	uint8_t response[MAX_BUFFER_SIZE_EXTENDED];
};

#define NO_READER                                                                                  \
	"there is no reader; plug one in, and check that its driver (usually libccid) is "         \
	"installed"

/* The conditions that end a run. Any other code spoils only the exchange that met it. */
static const struct {
	LONG code;
	const char *text;
} conditions[] = {
	{ SCARD_E_NO_SERVICE, "the PC/SC daemon is not running; install pcscd and start it with "
			      "'sudo systemctl start pcscd'" },
	{ SCARD_E_SERVICE_STOPPED,
	  "the PC/SC daemon and the library libpcsclite differ in version; after an upgrade, "
	  "restart it with 'sudo systemctl restart pcscd', and in a container use the host's "
	  "version" },
	{ SCARD_W_SECURITY_VIOLATION,
	  "this user is not authorised to use PC/SC; log in locally, or grant the polkit actions "
	  "org.debian.pcsc-lite.access_pcsc and org.debian.pcsc-lite.access_card" },
	{ SCARD_E_NO_READERS_AVAILABLE, NO_READER },
	{ SCARD_E_UNKNOWN_READER, NO_READER },
	{ SCARD_E_READER_UNAVAILABLE, "the reader has gone; plug it in again" },
	{ SCARD_E_NO_SMARTCARD, "there is no card; put the sample on the reader" },
	{ SCARD_E_SHARING_VIOLATION,
	  "the card is in use by another program; close it (usual holders: gsd-smartcard, "
	  "scdaemon, a browser)" },
	{ SCARD_W_REMOVED_CARD,
	  "the card was removed; lay it flat on the reader and leave it there for the whole run" },
	{ SCARD_W_UNRESPONSIVE_CARD, "the card does not answer; lift it and put it back" },
	{ SCARD_W_UNPOWERED_CARD, "the card has no power; lift it and put it back" },
};

static enum transport_result explain(LONG code, struct error *error)
{
	for (size_t i = 0; i < COUNT_OF(conditions); i++) {
		if (conditions[i].code == code) {
			error_set(error, "%s", conditions[i].text);
			return TRANSPORT_LOST;
		}
	}
	error_set(error, "the reader failed with PC/SC error %08lX (%s)",
		  (unsigned long)code & 0xFFFFFFFFUL, pcsc_stringify_error(code));
	return TRANSPORT_FAILED;
}

static bool succeeded(LONG code, struct error *error)
{
	if (code != SCARD_S_SUCCESS)
		explain(code, error);
	return code == SCARD_S_SUCCESS;
}

static void add_reader(SCARDCONTEXT context, const char *name, struct reader_list *list)
{
	SCARD_READERSTATE state = { .szReader = name, .dwCurrentState = SCARD_STATE_UNAWARE };

	list->readers = memory_grow(list->readers, list->count, sizeof(*list->readers));
	struct reader *reader = &list->readers[list->count++];
	reader->name = text_copy(name);
	if (SCardGetStatusChange(context, 0, &state, 1) != SCARD_S_SUCCESS ||
	    !(state.dwEventState & SCARD_STATE_PRESENT))
		return;
	if (state.dwEventState & (SCARD_STATE_EXCLUSIVE | SCARD_STATE_INUSE))
		reader->card = CARD_IN_USE;
	else
		reader->card = state.dwEventState & SCARD_STATE_MUTE ? CARD_MUTE : CARD_PRESENT;
	buffer_put(&reader->atr, view_head(VIEW_OF(state.rgbAtr), state.cbAtr));
}

bool pcsc_list(struct reader_list *list, struct error *error)
{
	SCARDCONTEXT context = 0;
	DWORD size = SCARD_AUTOALLOCATE;
	char *names = NULL;

	*list = (struct reader_list){ 0 };
	if (!succeeded(SCardEstablishContext(SCARD_SCOPE_SYSTEM, NULL, NULL, &context), error))
		return false;
	bool ok = succeeded(SCardListReaders(context, NULL, (char *)&names, &size), error);
	for (const char *name = names; ok && *name; name += strlen(name) + 1)
		add_reader(context, name, list);
	if (ok)
		SCardFreeMemory(context, names);
	SCardReleaseContext(context);
	return ok;
}

void pcsc_list_free(struct reader_list *list)
{
	for (size_t i = 0; i < list->count; i++) {
		free(list->readers[i].name);
		buffer_free(&list->readers[i].atr);
	}
	free(list->readers);
	*list = (struct reader_list){ 0 };
}

/* Returns how many readers hold a card. The error gets their names, and `last` the last of them. */
static size_t name_cards(const struct reader_list *list, const struct reader **last,
			 struct error *error)
{
	size_t count = 0;

	for (size_t i = 0; i < list->count; i++) {
		if (list->readers[i].card == CARD_ABSENT)
			continue;
		*last = &list->readers[i];
		error_set(error, "%s%s --reader %zu (%s)", error->text, count++ ? " or" : "", i,
			  (*last)->name);
	}
	return count;
}

static const struct reader *choose_by_card(const struct reader_list *list, struct error *error)
{
	const struct reader *reader = NULL;

	error_set(error, "several readers hold a card:");
	size_t count = name_cards(list, &reader, error);
	if (count == 0)
		error_set(error, "no reader holds a card");
	return count == 1 ? reader : NULL;
}

static const struct reader *choose_by_name(const struct reader_list *list, const char *choice,
					   struct error *error)
{
	const struct reader *match = NULL;
	size_t matches = 0;
	unsigned index = 0;
	bool by_index = text_parse_number(choice, UINT16_MAX, &index);

	for (size_t i = 0; i < list->count; i++) {
		if (by_index ? i == index : text_equal(list->readers[i].name, choice))
			return &list->readers[i];
		if (!by_index && strcasestr(list->readers[i].name, choice)) {
			match = &list->readers[i];
			matches++;
		}
	}
	if (matches == 1)
		return match;
	error_set(error, "%s \"%s\"; choose one of",
		  matches ? "several readers match" : "there is no reader", choice);
	for (size_t i = 0; i < list->count; i++)
		error_set(error, "%s%s %zu (%s)", error->text, i ? "," : "", i,
			  list->readers[i].name);
	return NULL;
}

const struct reader *pcsc_choose(const struct reader_list *list, const char *choice,
				 struct error *error)
{
	return *choice ? choose_by_name(list, choice, error) : choose_by_card(list, error);
}

static bool card_has_gone(const struct connection *connection)
{
	SCARD_READERSTATE state = { .szReader = connection->reader,
				    .dwCurrentState = SCARD_STATE_PRESENT | SCARD_STATE_EXCLUSIVE };

	SCardGetStatusChange(connection->context, REMOVAL_NOTICE_MS, &state, 1);
	return (state.dwEventState & SCARD_STATE_EMPTY) != 0;
}

/* Desktop services look at each new card for a moment. */
static LONG connect_with_retries(struct connection *connection)
{
	for (int tries = 1;; tries++) {
		LONG code =
			SCardConnect(connection->context, connection->reader, SCARD_SHARE_EXCLUSIVE,
				     PROTOCOLS, &connection->card, &connection->protocol);

		if (code != SCARD_E_SHARING_VIOLATION || tries == CONNECT_TRIES)
			return code;
		clock_sleep(CONNECT_PAUSE_MS);
	}
}

/* SCardReconnect() powers up again at once, which is too soon for some readers' fields. */
static LONG reconnect(struct connection *connection)
{
	if (connection->pause_ms == 0)
		return SCardReconnect(connection->card, SCARD_SHARE_EXCLUSIVE, PROTOCOLS,
				      SCARD_UNPOWER_CARD, &connection->protocol);
	LONG code = SCardDisconnect(connection->card, SCARD_UNPOWER_CARD);
	if (code != SCARD_S_SUCCESS)
		return code;
	clock_sleep(connection->pause_ms);
	code = connect_with_retries(connection);
	connection->connected = code == SCARD_S_SUCCESS;
	return code;
}

static LONG cycle_once(struct connection *connection, struct buffer *atr)
{
	uint8_t bytes[MAX_ATR_SIZE];
	DWORD size = sizeof(bytes);
	LONG code = reconnect(connection);

	if (code == SCARD_S_SUCCESS)
		code = SCardStatus(connection->card, NULL, NULL, NULL, NULL, bytes, &size);
	if (code == SCARD_S_SUCCESS)
		buffer_set(atr, view_head(VIEW_OF(bytes), size));
	return code;
}

static bool means_drop(LONG code)
{
	return code == SCARD_W_REMOVED_CARD || code == SCARD_E_NO_SMARTCARD ||
	       code == SCARD_W_RESET_CARD || code == SCARD_W_UNPOWERED_CARD ||
	       code == SCARD_W_UNRESPONSIVE_CARD;
}

/* The old handle is void. A new one proves nothing until a power cycle works: pcscd may lag. */
static LONG connect_anew(struct connection *connection, struct buffer *atr)
{
	if (connection->connected)
		SCardDisconnect(connection->card, SCARD_LEAVE_CARD);
	LONG code = connect_with_retries(connection);
	connection->connected = code == SCARD_S_SUCCESS;
	return connection->connected ? cycle_once(connection, atr) : code;
}

/* A reader that has deactivated a card reports it as absent, and then as present again. */
static enum transport_result await_card(struct connection *connection, struct buffer *atr,
					struct error *error)
{
	double end = clock_seconds() + RETURN_SECONDS;
	LONG code = connect_anew(connection, atr);

	while ((means_drop(code) || code == SCARD_E_NOT_TRANSACTED) && clock_seconds() < end) {
		clock_sleep(CONNECT_PAUSE_MS);
		code = connect_anew(connection, atr);
	}
	if (code == SCARD_S_SUCCESS) {
		error_set(error, "the card dropped off the reader for a moment");
		return TRANSPORT_RETURNED;
	}
	explain(code == SCARD_E_NO_SMARTCARD ? SCARD_W_REMOVED_CARD : code, error);
	return TRANSPORT_LOST;
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	struct connection *connection = self;

	if (cycle_once(connection, atr) == SCARD_S_SUCCESS)
		return TRANSPORT_OK;
	return await_card(connection, atr, error);
}

/* No command is held back for MAXINPUT, since libccid gives 261 for readers that carry more. */
static void explain_length(const struct connection *connection, struct view command,
			   struct error *error)
{
	if (command.size <= 6 || command.at[4] != 0)
		return;
	error_set(error, "%s on an extended APDU of %zu bytes", error->text, command.size);
	if (connection->max_input > 0 && command.size > connection->max_input)
		error_set(error, "%s, and declares at most %zu", error->text,
			  connection->max_input);
	error_set(error, "%s; use a reader that passes extended length", error->text);
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	struct connection *connection = self;
	const SCARD_IO_REQUEST request = { connection->protocol, sizeof(request) };
	DWORD size = sizeof(connection->response);
	LONG code = SCardTransmit(connection->card, &request, command.at, command.size, NULL,
				  connection->response, &size);

	if (code == SCARD_S_SUCCESS && size == 0)
		code = SCARD_E_NOT_TRANSACTED;
	if (code == SCARD_S_SUCCESS) {
		buffer_set(response, view_head(VIEW_OF(connection->response), size));
		return TRANSPORT_OK;
	}
	/* Readers report a card that leaves in mid-command as any of several other errors. */
	if (means_drop(code) || card_has_gone(connection)) {
		enum transport_result result = await_card(connection, response, error);

		buffer_truncate(response, 0);
		return result;
	}
	enum transport_result result = explain(code, error);
	if (result == TRANSPORT_FAILED)
		explain_length(connection, command, error);
	return result;
}

/* A number of 32 bits in the machine's order. Not every driver has it. */
static size_t read_max_input(const struct connection *connection)
{
	uint32_t value = 0;
	DWORD size = sizeof(value);
	LONG code = SCardGetAttrib(connection->card, SCARD_ATTR_MAXINPUT, (uint8_t *)&value, &size);

	return code == SCARD_S_SUCCESS && size == sizeof(value) ? value : 0;
}

static void close_connection(void *self)
{
	struct connection *connection = self;

	/* Unpowered, so that the next program does not inherit a session. */
	if (connection->connected)
		SCardDisconnect(connection->card, SCARD_UNPOWER_CARD);
	if (connection->context)
		SCardReleaseContext(connection->context);
	free(connection->reader);
	free(connection);
}

bool pcsc_open(const char *reader, unsigned pause_ms, struct transport *transport,
	       struct error *error)
{
	static const struct transport_ops ops = { exchange, power_cycle, close_connection };
	struct connection *connection = memory_alloc(1, sizeof(*connection));

	connection->reader = text_copy(reader);
	connection->pause_ms = pause_ms;
	connection->connected = succeeded(SCardEstablishContext(SCARD_SCOPE_SYSTEM, NULL, NULL,
								&connection->context),
					  error) &&
				succeeded(connect_with_retries(connection), error);
	if (!connection->connected) {
		close_connection(connection);
		return error_locate(error, "%s", reader);
	}
	connection->max_input = read_max_input(connection);
	*transport =
		(struct transport){ .ops = &ops, .self = connection, .name = connection->reader };
	return true;
}

/* On a reader with two interfaces, the contact slot comes first. */
static void point_to_card(const struct reader_list *list, const struct reader *empty,
			  struct error *error)
{
	const struct reader *ignored = NULL;
	struct error hint;

	error_set(&hint, "%s: there is no card here, but on another reader; give", empty->name);
	if (name_cards(list, &ignored, &hint) > 0)
		*error = hint;
}

size_t pcsc_max_input(const struct transport *transport)
{
	const struct transport *inner = deadline_inner(transport);

	if (!inner || inner->ops->exchange != exchange)
		return 0;
	return ((const struct connection *)inner->self)->max_input;
}

enum pcsc_status pcsc_connect(const char *choice, unsigned pause_ms, unsigned answer_seconds,
			      struct transport *transport, struct error *error)
{
	enum pcsc_status status = PCSC_FAILED;
	struct reader_list list;

	if (pcsc_list(&list, error)) {
		const struct reader *reader = pcsc_choose(&list, choice, error);

		if (!reader)
			status = PCSC_NO_SUCH_READER;
		else if (pcsc_open(reader->name, pause_ms, transport, error))
			status = PCSC_CONNECTED;
		else if (reader->card == CARD_ABSENT)
			point_to_card(&list, reader, error);
	}
	if (status == PCSC_CONNECTED)
		*transport = deadline_transport(*transport, answer_seconds);
	pcsc_list_free(&list);
	return status;
}
