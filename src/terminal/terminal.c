#include "terminal/terminal.h"

#include <stdlib.h>

#include "formats/iso7816/status.h"

static void fill_and_record(void *self, uint8_t *bytes, size_t count)
{
	const struct terminal *terminal = self;

	terminal->source->fill(terminal->source->self, bytes, count);
	trace_defer(terminal->link->trace, "random",
		    trace_bytes("bytes", (struct view){ bytes, count }));
}

void terminal_init(struct terminal *terminal, struct link *link, const struct entropy *source)
{
	*terminal = (struct terminal){
		.link = link,
		.source = source,
		.entropy = { .fill = fill_and_record, .self = terminal },
		.extended_length = true,
	};
}

void terminal_free(struct terminal *terminal)
{
	sm_close(&terminal->channel);
	buffer_free(&terminal->chip_id);
	buffer_free(&terminal->ephemeral_key);
	buffer_free(&terminal->mapping_key);
	buffer_free(&terminal->mapping_proof);
	buffer_free(&terminal->response.data);
}

bool terminal_fail(struct terminal *terminal, enum failure_kind kind, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *cause = text_vformat(format, arguments);
	va_end(arguments);
	terminal->failure = kind;
	error_set(&terminal->error, "%s", cause);
	free(cause);
	return false;
}

void terminal_remark(struct terminal *terminal, struct label remark)
{
	terminal->remark = remark;
	trace_event(terminal->link->trace, "remark",
		    json_pack("{so}", "reason", json_text(remark.text)));
}

bool terminal_refused(struct terminal *terminal, const char *name)
{
	return terminal_fail(terminal, FAILURE_REFUSED, "%s was answered with %s", name,
			     response_label(&terminal->response).text);
}

bool terminal_reset(struct terminal *terminal)
{
	terminal_free(terminal);
	terminal->failure = FAILURE_READER;
	return link_power_cycle(terminal->link, &terminal->error);
}

struct label response_label(const struct response *response)
{
	struct label status = status_label(response->status);
	const char *form =
		response->protection == PROTECTION_VALID ? "under secure messaging" : "in plain";
	size_t size = response->data.size;

	if (response->protection == PROTECTION_BROKEN)
		return label_format("%s with invalid secure messaging: %s", status.text,
				    sm_fault_text(response->fault));
	if (size == 0)
		return label_format("%s %s", status.text, form);
	return label_format("%zu byte%s and %s %s", size, size == 1 ? "" : "s", status.text, form);
}

/* TR-03110-3, F.3 knows even instructions only, so no signature card fails for following it. */
static enum sm_fault open_response(struct terminal *terminal, uint8_t ins, struct view wrapped,
				   uint16_t *status)
{
	struct buffer *data = &terminal->response.data;
	struct sm_channel spare = terminal->channel;
	enum sm_fault fault = sm_unwrap_response(&terminal->channel, ins, wrapped, data, status);

	if (fault == SM_WRONG_OBJECT && terminal->takes_even_objects && (ins & 1)) {
		fault = sm_unwrap_response(&spare, ins & 0xFE, wrapped, data, status);
		if (fault == SM_SOUND)
			terminal_remark(terminal,
					label_format("the answer to the odd instruction %02X came "
						     "in object 87, where ISO/IEC 7816-4 has 85",
						     ins));
	}
	sm_close(&spare);
	return fault;
}

/*
 * Verdicts go by the status under the MAC, but many inspection systems look at the other. The link
 * can damage that one, so it counts when it comes again.
 */
static void compare_statuses(struct terminal *terminal, uint16_t outer, uint16_t inner)
{
	enum repeat_mode mode = terminal->link->repeats.mode;

	if (outer == inner || mode == REPEATS_UNRECORDED)
		return;
	bool counts = mode == REPEATS_OFF || outer == terminal->stray_status;
	terminal->stray_status = outer;
	if (counts && !*terminal->remark.text)
		terminal_remark(
			terminal,
			label_format(
				"a protected response ends in the status %04X, but has %04X in "
				"object 99, which was judged; if this is rare, the link may have "
				"damaged it",
				outer, inner));
}

static void unwrap(struct terminal *terminal, uint8_t ins, struct view wrapped)
{
	struct response *response = &terminal->response;
	struct buffer plain = { 0 };
	uint16_t status = 0;

	response->fault = open_response(terminal, ins, wrapped, &status);
	if (response->fault != SM_SOUND) {
		response->protection = PROTECTION_BROKEN;
		link_note_damage(terminal->link);
		buffer_truncate(&response->data, 0);
		trace_event(terminal->link->trace, "sm-error",
			    json_pack("{ss}", "reason", sm_fault_text(response->fault)));
		return;
	}
	uint16_t outer = response->status;
	response->protection = PROTECTION_VALID;
	response->status = status;
	buffer_put(&plain, buffer_view(&response->data));
	buffer_put_number(&plain, status, 2);
	trace_defer(terminal->link->trace, "decrypted", trace_bytes("plain", buffer_view(&plain)));
	buffer_free(&plain);
	compare_statuses(terminal, outer, status);
}

/* An edit may have made the class that of a plain command, which a card can answer in plain. */
static bool is_protected_answer(const struct edited_command *command, struct view data)
{
	return command->plain.size > 0 && data.size > 0 &&
	       ((command->cla & CLA_SECURE) || sm_has_mac(data));
}

static bool exchange(struct terminal *terminal, const struct edited_command *command)
{
	struct response *response = &terminal->response;
	struct buffer answer = { 0 };
	struct view data = NO_BYTES;

	terminal->failure = FAILURE_READER;
	bool ok = link_exchange(terminal->link, buffer_view(&command->wire),
				buffer_view(&command->plain), &answer, &terminal->error) &&
		  apdu_split_response(buffer_view(&answer), &data, &response->status);
	response->protection = PROTECTION_NONE;
	if (ok && is_protected_answer(command, data))
		unwrap(terminal, command->ins, data);
	else
		buffer_set(&response->data, data);
	buffer_free(&answer);
	return ok;
}

/*
 * Whoever checks the trace must know that the next command is not the protection of its plain form.
 */
static void trace_edits(const struct terminal *terminal, const struct edit_list *edits)
{
	for (size_t i = 0; i < edits->count; i++) {
		if (edits->each[i].stage != EDIT_AT_PLAIN) {
			trace_defer(terminal->link->trace, "edit", json_object());
			return;
		}
	}
}

static bool transmit_one(struct terminal *terminal, const struct apdu *apdu, bool protect,
			 const struct edit_list *edits)
{
	struct edited_command command = { 0 };
	struct error cause;
	bool ok = false;

	if (!edit_command(apdu, edits, protect ? &terminal->channel : NULL, &command, &cause)) {
		terminal_fail(terminal, FAILURE_HARNESS, "%s", cause.text);
	} else if (command.is_extended && !terminal->extended_length) {
		terminal_fail(terminal, FAILURE_HARNESS,
			      "the command needs extended length, which the ICS does not declare");
	} else {
		trace_edits(terminal, edits);
		ok = exchange(terminal, &command);
	}
	edited_command_free(&command);
	return ok;
}

/* The most data in a short command. Protection takes the same room from it as from a response. */
static size_t link_size(const struct terminal *terminal, bool protect)
{
	return protect ? sm_capacity(&terminal->channel, SHORT_LC_MAX) : SHORT_LC_MAX;
}

/* In GENERAL AUTHENTICATE, the chaining bit joins the steps of a protocol instead. */
static bool needs_chain(const struct terminal *terminal, const struct apdu *apdu, bool protect)
{
	return terminal->command_chaining && !terminal->extended_length && !apdu->extended &&
	       apdu->ins != INS_GENERAL_AUTHENTICATE && apdu->le <= SHORT_LE_MAX &&
	       apdu->data.size > link_size(terminal, protect);
}

static bool takes_link(const struct response *response, bool protect)
{
	return response->status == SW_OK && (!protect || response->protection == PROTECTION_VALID);
}

/* ISO/IEC 7816-4, 5.3.3. Each link is protected by itself, and the last one gets the edits. */
static bool transmit_chain(struct terminal *terminal, struct apdu rest, bool protect,
			   const struct edit_list *edits)
{
	const size_t size = link_size(terminal, protect);

	for (; rest.data.size > size; rest.data = view_after(rest.data, size)) {
		const struct apdu link = { .cla = rest.cla | CLA_CHAINED,
					   .ins = rest.ins,
					   .p1p2 = rest.p1p2,
					   .data = view_head(rest.data, size) };

		if (!transmit_one(terminal, &link, protect, &(struct edit_list){ 0 }))
			return false;
		if (!takes_link(&terminal->response, protect))
			return true;
	}
	return transmit_one(terminal, &rest, protect, edits);
}

/* The result borrows from `edits`; the caller frees `each` alone. */
static struct edit_list select_edits(const struct edit_list *edits, bool at_plain)
{
	struct edit_list chosen = { 0 };

	for (size_t i = 0; i < edits->count; i++) {
		if ((edits->each[i].stage == EDIT_AT_PLAIN) == at_plain)
			edit_list_add(&chosen, edits->each[i]);
	}
	return chosen;
}

/* Edits of the plain command are made before it is split, since they may change its length. */
static bool transmit_in_links(struct terminal *terminal, const struct apdu *apdu, bool protect,
			      const struct edit_list *edits)
{
	struct edit_list early = select_edits(edits, true);
	struct edit_list late = select_edits(edits, false);
	struct edited_command edited = { 0 };
	struct error ignored; /* transmit_one() meets it again */
	struct apdu whole;
	bool ok = false;

	if (edit_command(apdu, &early, NULL, &edited, &ignored) &&
	    apdu_decode(buffer_view(&edited.wire), &whole)) {
		whole.extended = false; /* it was encoded so for its length alone */
		ok = transmit_chain(terminal, whole, protect, &late);
	} else {
		ok = transmit_one(terminal, apdu, protect, edits);
	}
	edited_command_free(&edited);
	free(late.each);
	free(early.each);
	return ok;
}

bool terminal_transmit_edited(struct terminal *terminal, const struct apdu *apdu, bool protect,
			      const struct edit_list *edits)
{
	if (protect && !terminal->channel.open)
		return terminal_fail(terminal, FAILURE_HARNESS,
				     "there are no session keys to protect the command with");
	if (needs_chain(terminal, apdu, protect))
		return transmit_in_links(terminal, apdu, protect, edits);
	return transmit_one(terminal, apdu, protect, edits);
}

bool terminal_transmit(struct terminal *terminal, const struct apdu *apdu, bool protect)
{
	return terminal_transmit_edited(terminal, apdu, protect, &(struct edit_list){ 0 });
}

static bool ask_once(struct terminal *terminal, const char *name, const struct apdu *apdu)
{
	const struct response *response = &terminal->response;
	bool protect = terminal->channel.open;

	if (!terminal_transmit(terminal, apdu, protect))
		return false;
	if (!protect || response->protection == PROTECTION_VALID)
		return true;
	/* The two counters differ from here on, so there is nothing to retry. */
	terminal_refused(terminal, name);
	if (response->protection == PROTECTION_BROKEN || response->status == SW_OK)
		terminal->failure = FAILURE_WRONG_ANSWER;
	return false;
}

bool terminal_ask(struct terminal *terminal, const char *name, const struct apdu *apdu)
{
	struct apdu corrected = *apdu;

	if (!ask_once(terminal, name, apdu))
		return false;
	uint16_t status = terminal->response.status;
	if (status >> 8 != SW1_WRONG_LE || apdu->le == 0)
		return true;
	apdu_read_le(BYTES((uint8_t)status), &corrected.le);
	return ask_once(terminal, name, &corrected);
}

bool terminal_command(struct terminal *terminal, const char *name, const struct apdu *apdu)
{
	return terminal_ask(terminal, name, apdu) &&
	       (terminal->response.status == SW_OK || terminal_refused(terminal, name));
}

bool terminal_needs_extended(const struct terminal *terminal, size_t size)
{
	const struct sm_channel *channel = &terminal->channel;

	return size > (channel->open ? sm_capacity(channel, SHORT_LE_MAX) : SHORT_LE_MAX);
}

void terminal_switch_channel(struct terminal *terminal, struct sm_channel *channel)
{
	json_t *fields = json_pack("{ss}", "cipher", cipher_name(channel->mac.cipher));

	json_put(fields, "encryption", json_hex(cipher_key_view(&channel->encryption)));
	json_put(fields, "mac", json_hex(cipher_key_view(&channel->mac)));
	json_put(fields, "counter", json_hex(sm_counter(channel)));
	trace_defer(terminal->link->trace, "session-keys", fields);
	terminal->channel = *channel;
	sm_close(channel);
}

bool terminal_sign(struct terminal *terminal, const struct key *key, struct scheme scheme,
		   struct view message, struct buffer *signature)
{
	buffer_truncate(signature, 0);
	terminal->failure = FAILURE_HARNESS;
	if (!entropy_sign(terminal->source, key, &scheme, message, signature, &terminal->error))
		return false;
	json_t *fields = trace_bytes("message", message);
	json_put(fields, "bytes", json_hex(buffer_view(signature)));
	trace_defer(terminal->link->trace, "signature", fields);
	return true;
}
