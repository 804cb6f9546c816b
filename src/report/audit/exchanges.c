#include "report/audit/exchanges.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "formats/iso7816/status.h"

enum {
	UNSENT_LIMIT = 8, /* commands in a row that were protected, and then not sent */
	SFI_MASK = 0x1F
};

static bool read_hex(const json_t *event, const char *field, struct buffer *bytes)
{
	buffer_truncate(bytes, 0);
	return json_get_text(event, field) && text_parse_hex(json_get_text(event, field), bytes);
}

static bool read_exactly(const json_t *event, const char *field, uint8_t *into, size_t size)
{
	struct buffer bytes = { 0 };
	bool ok = read_hex(event, field, &bytes) && bytes.size == size;

	if (ok)
		memcpy(into, bytes.at, size);
	buffer_free(&bytes);
	return ok;
}

static bool take_keys(struct sm_channel *channel, const json_t *event, struct error *error)
{
	enum cipher cipher = CIPHER_3DES;
	bool is_known = cipher_from_name(json_get_words(event, "cipher"), &cipher);

	*channel = (struct sm_channel){ .encryption.cipher = cipher, .mac.cipher = cipher };
	size_t size = cipher_key_view(&channel->mac).size;
	channel->open = is_known &&
			read_exactly(event, "encryption", channel->encryption.bytes, size) &&
			read_exactly(event, "mac", channel->mac.bytes, size) &&
			read_exactly(event, "counter", channel->counter, cipher_block_size(cipher));
	return channel->open || error_set(error, "these are no session keys");
}

static bool is_same_apdu(const struct apdu *a, const struct apdu *b)
{
	return (a->cla | CLA_SECURE) == (b->cla | CLA_SECURE) && a->ins == b->ins &&
	       a->p1p2 == b->p1p2 && a->le == b->le && view_equal(a->data, b->data);
}

static bool check_protection(struct exchanges *exchanges, struct view wire, struct error *error)
{
	struct buffer storage = { 0 };
	struct apdu wrapped;
	struct apdu recorded;
	struct apdu inside;
	bool is_open = false;

	if (!exchanges->channel.open)
		return error_set(error, "this command is protected, but there are no session keys");
	if (exchanges->is_edited || !apdu_decode(buffer_view(&exchanges->command), &recorded)) {
		sm_move_counter(&exchanges->channel, 1);
		return true;
	}
	struct sm_channel channel = exchanges->channel;
	for (int i = 0; !is_open && i <= UNSENT_LIMIT && apdu_decode(wire, &wrapped); i++)
		is_open = sm_unwrap_command(&channel, &wrapped, &inside, &storage) == SM_SOUND;
	if (is_open)
		exchanges->channel = channel;
	else
		sm_move_counter(&exchanges->channel, 1);
	bool ok = is_open && is_same_apdu(&inside, &recorded);
	sm_close(&channel);
	buffer_free(&storage);
	return ok ||
	       error_set(error, "the session keys do not open this command to its plain form");
}

static bool awaits_piece(const struct exchanges *exchanges)
{
	const struct buffer *answer = &exchanges->answer;

	return answer->size >= 2 && answer->at[answer->size - 2] == SW1_MORE_DATA;
}

static bool take_command(struct exchanges *exchanges, const json_t *event, struct error *error)
{
	struct buffer wire = { 0 };
	bool ok =
		read_hex(event, "wire", &wire) || error_set(error, "a command in hex belongs here");

	exchanges->is_answered = false;
	if (awaits_piece(exchanges) &&
	    view_starts_with(buffer_view(&wire), BYTES(0, INS_GET_RESPONSE))) {
		buffer_truncate(&exchanges->answer, exchanges->answer.size - 2);
	} else {
		buffer_truncate(&exchanges->answer, 0);
		exchanges->is_protected = read_hex(event, "plain", &exchanges->command);
		if (!exchanges->is_protected)
			buffer_set(&exchanges->command, buffer_view(&wire));
		else if (ok)
			ok = check_protection(exchanges, buffer_view(&wire), error);
	}
	buffer_free(&wire);
	return ok;
}

/* One of `fid` and `sfi` is 0. */
static enum lds_file file_at(const struct exchanges *exchanges, uint32_t fid, unsigned sfi)
{
	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		const struct lds_file_info *info = lds_file_info(file);

		if (info->in_master_file != exchanges->in_application &&
		    (sfi ? info->address.sfi == sfi : info->address.fid == fid))
			return file;
	}
	return FILE_COUNT;
}

static void note_data(struct exchanges *exchanges, size_t offset, struct view data)
{
	if (offset == 0) {
		exchanges->readings = memory_grow(exchanges->readings, exchanges->reading_count,
						  sizeof(*exchanges->readings));
		exchanges->readings[exchanges->reading_count++] =
			(struct file_reading){ .file = exchanges->current };
	}
	/* After a glitch a reading goes on in a new session, which may have read other files. */
	for (size_t i = exchanges->reading_count; i-- > 0;) {
		struct file_reading *reading = &exchanges->readings[i];

		if (reading->file == exchanges->current && reading->content.size == offset) {
			buffer_put(&reading->content, data);
			return;
		}
	}
}

static void note_effect(struct exchanges *exchanges)
{
	const struct response *response = &exchanges->response;
	struct view data = buffer_view(&response->data);
	struct view field;
	struct apdu apdu;
	uint32_t number = 0;

	if ((response->status != SW_OK && response->status != SW_END_OF_FILE) ||
	    !apdu_decode(buffer_view(&exchanges->command), &apdu))
		return;
	if (apdu.ins == INS_SELECT && apdu.p1p2 == SELECT_FILE) {
		view_to_number(apdu.data, &number);
		exchanges->current = file_at(exchanges, number, 0);
	} else if (apdu.ins == INS_SELECT) {
		exchanges->in_application = apdu.p1p2 == SELECT_APPLICATION;
	} else if (apdu.ins == INS_READ_BINARY && (apdu.p1p2 & READ_BY_SFI)) {
		exchanges->current = file_at(exchanges, 0, apdu.p1p2 >> 8 & SFI_MASK);
		note_data(exchanges, apdu.p1p2 & UINT8_MAX, data);
	} else if (apdu.ins == INS_READ_BINARY) {
		note_data(exchanges, apdu.p1p2, data);
	} else if (apdu.ins == INS_READ_BINARY_ODD && tlv_unwrap(apdu.data, TAG_OFFSET, &field) &&
		   view_to_number(field, &number) && tlv_unwrap(data, TAG_DISCRETIONARY, &field)) {
		note_data(exchanges, number, field);
	}
}

static void set_response(struct exchanges *exchanges, struct view bytes, enum protection protection)
{
	struct view data = NO_BYTES;

	exchanges->is_answered = apdu_split_response(bytes, &data, &exchanges->response.status);
	exchanges->response.protection = protection;
	buffer_set(&exchanges->response.data, data);
	if (exchanges->is_answered && exchanges->is_protected == (protection == PROTECTION_VALID))
		note_effect(exchanges);
}

static bool take_received(const json_t *event, const char *field, struct buffer *into,
			  struct error *error)
{
	struct buffer bytes = { 0 };
	bool is_hex = read_hex(event, field, &bytes);
	json_t *due = trace_received(field, buffer_view(&bytes));
	bool ok = is_hex &&
		  json_equal(json_object_get(due, "check"), json_object_get(event, "check"));

	if (into)
		buffer_put(into, buffer_view(&bytes));
	json_decref(due);
	buffer_free(&bytes);
	return ok || error_set(error, "this %s was edited: it does not match its checksum",
			       json_get_words(event, "event"));
}

/* Some signature cards answer an odd instruction as they would an even one, so both are tried. */
static bool open_response(struct sm_channel *channel, struct view wrapped, struct buffer *plain)
{
	struct sm_channel spare = *channel;
	uint16_t status = 0;
	bool ok =
		sm_unwrap_response(channel, INS_READ_BINARY, wrapped, plain, &status) == SM_SOUND ||
		sm_unwrap_response(&spare, INS_READ_BINARY_ODD, wrapped, plain, &status) ==
			SM_SOUND;

	sm_close(&spare);
	buffer_put_number(plain, status, sizeof(status));
	return ok;
}

static bool take_decrypted(struct exchanges *exchanges, const json_t *event, struct error *error)
{
	struct buffer recorded = { 0 };
	struct buffer plain = { 0 };
	struct view wrapped = NO_BYTES;
	uint16_t outer = 0;
	bool ok = read_hex(event, "plain", &recorded) && exchanges->is_protected &&
		  exchanges->channel.open &&
		  apdu_split_response(buffer_view(&exchanges->answer), &wrapped, &outer) &&
		  open_response(&exchanges->channel, wrapped, &plain) &&
		  view_equal(buffer_view(&plain), buffer_view(&recorded));

	set_response(exchanges, buffer_view(&recorded), PROTECTION_VALID);
	buffer_free(&plain);
	buffer_free(&recorded);
	return ok ||
	       error_set(error, "the session keys do not open the response to this plain form");
}

bool exchanges_follow(struct exchanges *exchanges, const json_t *event, struct error *error)
{
	bool ok = true;

	if (trace_event_is(event, "command")) {
		ok = take_command(exchanges, event, error);
	} else if (trace_event_is(event, "response")) {
		ok = take_received(event, "wire", &exchanges->answer, error);
		set_response(exchanges, buffer_view(&exchanges->answer), PROTECTION_NONE);
	} else if (trace_event_is(event, "decrypted")) {
		ok = take_decrypted(exchanges, event, error);
	} else if (trace_event_is(event, "sm-error")) {
		exchanges->response.protection = PROTECTION_BROKEN;
		sm_move_counter(&exchanges->channel, 1);
	} else if (trace_event_is(event, "session-keys")) {
		ok = take_keys(&exchanges->channel, event, error);
	} else if (trace_event_is(event, "power-cycle")) {
		ok = take_received(event, "atr", NULL, error);
		exchanges->in_application = exchanges->is_answered = false;
		exchanges->current = FILE_COUNT;
	}
	exchanges->is_edited = trace_event_is(event, "edit");
	return ok;
}

void exchanges_free(struct exchanges *exchanges)
{
	sm_close(&exchanges->channel);
	buffer_free(&exchanges->command);
	buffer_free(&exchanges->answer);
	buffer_free(&exchanges->response.data);
	for (size_t i = 0; i < exchanges->reading_count; i++)
		buffer_free(&exchanges->readings[i].content);
	free(exchanges->readings);
}

bool exchanges_show(const struct exchanges *exchanges, struct view content)
{
	/* What a chip sends beyond a file's declared size may have been dropped. */
	bool is_whole = content.size == 0 || content.size == CVCA_FILE_SIZE || tlv_is_list(content);

	for (size_t i = 0; i < exchanges->reading_count; i++) {
		struct view read = buffer_view(&exchanges->readings[i].content);

		if (view_starts_with(read, content) && (is_whole || read.size == content.size))
			return true;
	}
	return false;
}

struct view exchanges_file(const struct exchanges *exchanges, enum lds_file file)
{
	struct view longest = NO_BYTES;

	for (size_t i = 0; i < exchanges->reading_count; i++) {
		const struct file_reading *reading = &exchanges->readings[i];

		if (reading->file == file && reading->content.size > longest.size)
			longest = buffer_view(&reading->content);
	}
	return longest;
}
