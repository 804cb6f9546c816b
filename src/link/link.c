#include "link/link.h"

#include "formats/iso7816/apdu.h"
#include "formats/iso7816/command_name.h"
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
	link->has_returned |= result == TRANSPORT_RETURNED;
	json_t *fields = json_pack("{so sb}", "reason", json_text(error->text), "lost",
				   result == TRANSPORT_LOST);
	if (result == TRANSPORT_RETURNED)
		json_put(fields, "returned", json_true());
	trace_event(link->trace, "reader-error", fields);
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

static bool collect_response(struct link *link, struct view command, struct view plain,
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

static void note_answer(struct link *link, struct link_answer answer)
{
	/* Right after a power cycle, no chip has the keys of a protected command. */
	bool is_due = answer.origin == ORIGIN_UNPROTECTED &&
		      link->apdus == link->apdus_at_power_cycle + 1;

	link->answer = answer;
	if (answer.origin >= ORIGIN_UNPROTECTED && !is_due && !link->irregular.command)
		link->irregular = answer;
}

static void follow_selection(struct link *link, struct view command)
{
	struct apdu apdu;

	if (link->answer.status != SW_OK || !apdu_decode(command, &apdu) || apdu.ins != INS_SELECT)
		return;
	if (apdu.p1p2 >> 8 != SELECT_FILE >> 8)
		link->is_in_application = apdu.p1p2 >> 8 == SELECT_APPLICATION >> 8;
}

static bool is_from_reader(const struct link *link, struct view response, uint16_t status)
{
	for (size_t i = 0; i < link->own_status_count; i++) {
		if (link->own_statuses[i] == status)
			return false;
	}
	return link->has_reader && link->repeats.mode != REPEATS_UNRECORDED && response.size == 2 &&
	       answer_is_readers_status(status);
}

bool link_exchange(struct link *link, struct view command, struct view plain,
		   struct buffer *response, struct error *error)
{
	struct view shown = plain.size > 0 ? plain : command;
	struct link_answer answer = { command_name(shown), ORIGIN_READER, 0, { NO_ANSWER } };
	bool ok = collect_response(link, command, plain, response, error);

	if (ok)
		answer = answer_classify(shown, plain.size > 0, buffer_view(response));
	if (ok && is_from_reader(link, buffer_view(response), answer.status)) {
		answer.origin = ORIGIN_READER;
		answer.words = label_format(NO_ANSWER ", but %04X from the reader", answer.status);
		ok = error_set(error, "the reader answered %04X, so it had no answer from the chip",
			       answer.status);
	}
	note_answer(link, answer);
	follow_selection(link, shown);
	return ok;
}

void link_note_damage(struct link *link)
{
	note_answer(link, (struct link_answer){ link->answer.command,
						ORIGIN_DAMAGED,
						link->answer.status,
						{ "invalid secure messaging" } });
}

void link_forget_irregular(struct link *link)
{
	link->irregular = (struct link_answer){ 0 };
}

bool link_power_cycle(struct link *link, struct error *error)
{
	const struct transport *transport = &link->transport;

	if (!may_go_on(link, error))
		return false;
	link->power_cycles++;
	link->apdus_at_power_cycle = link->apdus;
	link->is_in_application = false;
	enum transport_result result =
		transport->ops->power_cycle(transport->self, &link->atr, error);
	/* Without a power cycle no case starts from a known state, so any failure is final. */
	if (result != TRANSPORT_OK && result != TRANSPORT_RETURNED)
		return note_result(link, TRANSPORT_LOST, error);
	json_t *fields = trace_received("atr", buffer_view(&link->atr));
	if (result == TRANSPORT_RETURNED)
		json_put(fields, "returned", json_true());
	link->has_returned |= result == TRANSPORT_RETURNED;
	trace_event(link->trace, "power-cycle", fields);
	return true;
}

void link_close(struct link *link)
{
	transport_close(&link->transport);
	buffer_free(&link->atr);
	json_decref(link->repeats.list);
	link->repeats.list = NULL;
}
