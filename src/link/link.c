#include "link/link.h"

#include "formats/iso7816/apdu.h"
#include "formats/iso7816/status.h"

enum {
	GET_RESPONSE_ROUNDS = 1024, /* enough for the longest response in pieces of 64 bytes */
	EMPTY_ROUNDS = 8,           /* in a row, that bring no data */
};

static bool note_result(struct link *link, enum transport_result result, const struct error *error)
{
	if (result == TRANSPORT_OK)
		return true;
	if (result == TRANSPORT_LOST)
		link->lost = *error;
	trace_event(link->trace, "reader-error",
		    json_pack("{so sb}", "reason", json_text(error->text), "lost",
			      result == TRANSPORT_LOST));
	return false;
}

void link_halt(struct link *link, const struct error *cause)
{
	if (link_is_lost(link))
		return;
	trace_event(link->trace, "halt", json_pack("{so}", "reason", json_text(cause->text)));
	link->lost = *cause;
}

bool link_is_lost(struct link *link)
{
	return error_is_set(&link->lost) || !trace_is_sound(link->trace, &link->lost);
}

static bool may_go_on(struct link *link, struct error *error)
{
	return !link_is_lost(link) || error_set(error, "%s", link->lost.text);
}

static bool exchange_once(struct link *link, struct view command, struct view plain,
			  struct buffer *response, struct error *error)
{
	const struct transport *transport = &link->transport;
	json_t *fields = trace_bytes("wire", command);

	if (plain.size > 0)
		json_put(fields, "plain", json_hex(plain));
	trace_event(link->trace, "command", fields);
	if (!may_go_on(link, error))
		return false;
	link->apdus++;
	if (!note_result(link, transport->ops->exchange(transport->self, command, response, error),
			 error))
		return false;
	trace_event(link->trace, "response", trace_received("wire", buffer_view(response)));
	return may_go_on(link, error) &&
	       (response->size >= 2 ||
		error_set(error, "the reader returned %zu bytes, too few for a status word",
			  response->size));
}

bool link_exchange(struct link *link, struct view command, struct view plain,
		   struct buffer *response, struct error *error)
{
	struct buffer piece = { 0 };
	size_t empty = 0;
	bool ok = exchange_once(link, command, plain, response, error);

	/* In plain, below secure messaging: the pieces together are one protected response. */
	for (size_t round = 0; ok && response->at[response->size - 2] == SW1_MORE_DATA; round++) {
		uint8_t waiting = response->at[response->size - 1];

		buffer_truncate(response, response->size - 2);
		if (round == GET_RESPONSE_ROUNDS || empty == EMPTY_ROUNDS ||
		    response->size > EXTENDED_LE_MAX)
			ok = error_set(
				error,
				"the card still answers 61%02X after %zu GET RESPONSE commands",
				waiting, round);
		else
			ok = exchange_once(link, BYTES(0, INS_GET_RESPONSE, 0, 0, waiting),
					   NO_BYTES, &piece, error);
		empty = piece.size > 2 ? 0 : empty + 1;
		buffer_put(response, buffer_view(&piece));
	}
	buffer_free(&piece);
	return ok;
}

bool link_power_cycle(struct link *link, struct error *error)
{
	const struct transport *transport = &link->transport;

	if (!may_go_on(link, error))
		return false;
	link->power_cycles++;
	/* Without a power cycle no case starts from a known state, so any failure is final. */
	if (transport->ops->power_cycle(transport->self, &link->atr, error) != TRANSPORT_OK)
		return note_result(link, TRANSPORT_LOST, error);
	trace_event(link->trace, "power-cycle", trace_received("atr", buffer_view(&link->atr)));
	return true;
}

void link_close(struct link *link)
{
	transport_close(&link->transport);
	buffer_free(&link->atr);
}
