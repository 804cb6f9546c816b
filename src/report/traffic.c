#include "report/traffic.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/system/file_system.h"
#include "base/system/stream.h"
#include "base/tlv.h"
#include "formats/iso7816/apdu.h"
#include "formats/iso7816/command_name.h"
#include "formats/iso7816/status.h"

enum {
	HEADER_SIZE = 4,
	STATUS_SIZE = 2,
	TRACE_LIMIT_MIB = 1024
};

enum {
	SM_ODD_CRYPTOGRAM = 0x85,
	SM_CRYPTOGRAM = 0x87,
	SM_MAC = 0x8E,
	SM_STATUS = 0x99
};

static const char *const kind_names[] = {
	[MESSAGE_NOTE] = "note",
	[MESSAGE_POWER_CYCLE] = "power-cycle",
	[MESSAGE_COMMAND] = "command",
	[MESSAGE_RESPONSE] = "response",
	[MESSAGE_SOAP_REQUEST] = "soap-request",
	[MESSAGE_SOAP_RESPONSE] = "soap-response",
};

/* Two last bytes that are no status word are data. */
static bool read_status(const struct buffer *response, uint16_t *status)
{
	struct view data;

	return apdu_split_response(buffer_view(response), &data, status) &&
	       (*status >> 12 == 6 || *status >> 12 == 9);
}

/* True if anything was dropped. */
static bool drop_data(enum message_kind kind, struct buffer *bytes)
{
	size_t size = bytes->size;
	uint16_t status = 0;
	bool has_status = kind == MESSAGE_RESPONSE && read_status(bytes, &status);

	/* A fifth and last byte is Le. */
	if (kind == MESSAGE_COMMAND && size <= HEADER_SIZE + 1)
		return false;
	buffer_truncate(bytes, kind == MESSAGE_COMMAND ? HEADER_SIZE : 0);
	if (has_status)
		buffer_put_number(bytes, status, STATUS_SIZE);
	return bytes->size < size;
}

void message_withhold(struct traffic_message *message)
{
	message->withheld |= drop_data(message->kind, &message->wire);
	message->withheld |= drop_data(message->kind, &message->plain);
}

struct traffic_message *traffic_add(struct traffic *traffic, const struct traffic_message *model,
				    const char *pass)
{
	traffic->messages =
		memory_grow(traffic->messages, traffic->count, sizeof(*traffic->messages));
	struct traffic_message *message = &traffic->messages[traffic->count];

	*message = (struct traffic_message){
		.kind = model->kind,
		.line = model->line,
		.case_id = buckets_add(&traffic->by_case, model->case_id, traffic->count++),
		.pass = text_copy(pass),
		.step = model->step,
		.http_status = model->http_status,
	};
	memcpy(message->time, model->time, sizeof(message->time));
	return message;
}

void traffic_move_message(struct traffic *to, struct traffic_message *message)
{
	struct traffic_message *moved = traffic_add(to, message, message->pass);

	moved->wire = message->wire;
	moved->plain = message->plain;
	moved->text = message->text;
	moved->withheld = message->withheld;
	*message = (struct traffic_message){ .pass = message->pass };
}

static struct traffic_message *add_message(struct traffic *traffic, enum message_kind kind,
					   const struct trace_entry *entry)
{
	const struct trace_place *place = &entry->place;
	struct traffic_message model = { .kind = kind,
					 .line = entry->number,
					 .case_id = place->case_id ? place->case_id : "",
					 .step = place->step };

	snprintf(model.time, sizeof(model.time), "%s", entry->time);
	return traffic_add(traffic, &model, place->pass ? place->pass : "");
}

static void read_hex(const json_t *event, const char *name, struct buffer *bytes)
{
	const char *hex = json_get_text(event, name);

	if (hex && !text_parse_hex(hex, bytes))
		buffer_truncate(bytes, 0);
}

static void read_content(const json_t *event, struct traffic_message *message)
{
	const json_t *body = json_object_get(event, "body");
	const char *url = json_get_text(event, "url");
	const char *action = json_get_text(event, "action");

	read_hex(event, message->kind == MESSAGE_POWER_CYCLE ? "atr" : "wire", &message->wire);
	read_hex(event, "plain", &message->plain);
	if (message->kind == MESSAGE_COMMAND && (command_carries_pin(buffer_view(&message->wire)) ||
						 command_carries_pin(buffer_view(&message->plain))))
		message_withhold(message);
	if (!message_is_soap(message))
		return;
	if (json_is_string(body))
		buffer_set(&message->wire, (struct view){ (const uint8_t *)json_string_value(body),
							  json_string_length(body) });
	if (url)
		message->text =
			action && *action ? text_format("%s at %s", action, url) : text_copy(url);
	message->http_status = (unsigned)json_get_count(event, "status");
}

/* Without the session keys, which no report holds, such a response tells nothing. */
static bool is_enciphered(struct view response)
{
	struct view data;
	struct view value;
	uint16_t status = 0;

	if (!apdu_split_response(response, &data, &status))
		return false;
	if (!tlv_take(&data, SM_CRYPTOGRAM, &value))
		tlv_take(&data, SM_ODD_CRYPTOGRAM, &value);
	return tlv_take(&data, SM_STATUS, &value) && tlv_unwrap(data, SM_MAC, &value);
}

/* Takes each message, and a response again once it is decrypted. */
static void withhold_biometrics(struct traffic *traffic, struct traffic_message *message)
{
	struct biometric_watch *watch = &traffic->watch;
	struct view inner = buffer_view(message->plain.size ? &message->plain : &message->wire);

	if (message->kind == MESSAGE_POWER_CYCLE) {
		*watch = (struct biometric_watch){ 0 };
	} else if (message->kind == MESSAGE_COMMAND) {
		biometric_watch_command(watch, inner);
		traffic->is_protected = message->plain.size > 0;
	} else if (message->kind == MESSAGE_RESPONSE) {
		if (traffic->is_protected == (message->plain.size > 0))
			biometric_watch_response(watch, inner);
		if (!watch->is_answer_private || traffic->keeps_biometrics)
			return;
		message->withheld |= drop_data(message->kind, &message->plain);
		if (!traffic->is_protected || !is_enciphered(buffer_view(&message->wire)))
			message->withheld |= drop_data(message->kind, &message->wire);
	}
}

static void read_entry(void *self, const struct trace_entry *entry)
{
	struct traffic *traffic = self;
	const char *name = entry->name;
	const char *reason = json_get_text(entry->fields, "reason");
	struct traffic_message *last =
		traffic->count ? &traffic->messages[traffic->count - 1] : NULL;

	for (enum message_kind kind = MESSAGE_POWER_CYCLE; kind < COUNT_OF(kind_names); kind++) {
		if (text_equal(name, kind_names[kind])) {
			struct traffic_message *message = add_message(traffic, kind, entry);

			read_content(entry->fields, message);
			withhold_biometrics(traffic, message);
			return;
		}
	}
	if (!name) {
		add_message(traffic, MESSAGE_NOTE, entry)->text =
			text_format("line %zu of the trace is cut off or damaged", entry->number);
		/* It may have been the command that chose the file. */
		traffic->watch =
			(struct biometric_watch){ .is_current = true, .is_answer_private = true };
	} else if (text_equal(name, "decrypted") && last && last->kind == MESSAGE_RESPONSE) {
		read_hex(entry->fields, "plain", &last->plain);
		withhold_biometrics(traffic, last);
	} else if (reason && !json_object_get(entry->fields, "verdict")) {
		add_message(traffic, MESSAGE_NOTE, entry)->text =
			text_format("%s: %s", name, reason);
	}
}

void traffic_add_event(struct traffic *traffic, size_t line, const json_t *event)
{
	read_entry(traffic, &(struct trace_entry){ line, json_get_words(event, "time"),
						   trace_place_of(event),
						   json_get_text(event, "event"), event });
}

void traffic_follow(struct traffic *traffic, struct trace *trace)
{
	trace_follow(trace, read_entry, traffic);
}

static bool read_lines(FILE *in, struct traffic *traffic, struct error *error)
{
	struct line_reader reader = { .in = in };
	size_t format = 0;

	for (size_t line = 1; format <= TRACE_FORMAT && line_reader_next(&reader); line++) {
		json_t *event = json_loadb(reader.text, reader.line.size, JSON_ALLOW_NUL, NULL);

		if (line == 1)
			format = json_get_count(event, "format");
		traffic_add_event(traffic, line, event);
		json_decref(event);
	}
	line_reader_free(&reader);
	if (format > TRACE_FORMAT)
		return error_set(error, "format %zu needs a newer emrtdtest", format);
	/* A line that memory cannot hold ends the reading without setting the error indicator. */
	return (feof(in) && !ferror(in)) || error_set(error, "%s", strerror(errno));
}

static bool read_trace(const char *path, struct traffic *traffic, struct error *error)
{
	struct path_info info = path_info(path);

	if (info.kind == PATH_ABSENT)
		return true;
	if (info.kind == PATH_UNKNOWN)
		return error_set(error, "%s", strerror(errno));
	if (info.kind != PATH_FILE || info.size >> 20 >= TRACE_LIMIT_MIB)
		return error_set(error, "not a regular file of less than %d MiB", TRACE_LIMIT_MIB);
	FILE *in = stream_open_to_read(path);
	if (!in)
		return error_set(error, "%s", strerror(errno));
	bool ok = read_lines(in, traffic, error);
	fclose(in);
	return ok;
}

bool traffic_load(const char *folder, struct traffic *traffic, struct error *error)
{
	return traffic_load_with(folder, false, traffic, error);
}

bool traffic_load_with(const char *folder, bool keeps_biometrics, struct traffic *traffic,
		       struct error *error)
{
	char *path = path_join(folder, TRACE_FILE);

	*traffic = (struct traffic){ .keeps_biometrics = keeps_biometrics };
	bool ok = read_trace(path, traffic, error) || error_locate(error, "%s", path);
	free(path);
	return ok;
}

void traffic_free(struct traffic *traffic)
{
	for (size_t i = 0; i < traffic->count; i++) {
		free(traffic->messages[i].pass);
		free(traffic->messages[i].text);
		buffer_free(&traffic->messages[i].wire);
		buffer_free(&traffic->messages[i].plain);
	}
	free(traffic->messages);
	buckets_free(&traffic->by_case);
	*traffic = (struct traffic){ 0 };
}

const char *message_kind_name(enum message_kind kind)
{
	return kind_names[kind];
}

bool message_is_soap(const struct traffic_message *message)
{
	return message->kind == MESSAGE_SOAP_REQUEST || message->kind == MESSAGE_SOAP_RESPONSE;
}

bool message_is_outgoing(const struct traffic_message *message)
{
	return message->kind == MESSAGE_COMMAND || message->kind == MESSAGE_SOAP_REQUEST;
}

static struct label headline(const struct traffic_message *message)
{
	const struct buffer *inner = message->plain.size ? &message->plain : &message->wire;
	uint16_t status = 0;

	switch (message->kind) {
	case MESSAGE_POWER_CYCLE:
		return label_format("power cycle");
	case MESSAGE_COMMAND:
		return label_format("%s", command_name(buffer_view(inner)));
	case MESSAGE_RESPONSE:
		return read_status(inner, &status) ? status_label(status)
						   : label_format("no status word");
	case MESSAGE_SOAP_REQUEST:
		return label_format("SOAP request");
	case MESSAGE_SOAP_RESPONSE:
		return label_format("HTTP %u", message->http_status);
	default:
		return label_format("note");
	}
}

char *message_summary(const struct traffic_message *message)
{
	return text_format("%s%s", message->text ? message->text : headline(message).text,
			   message->withheld ? " [data withheld]" : "");
}

char *body_next_line(struct view *body)
{
	struct buffer line = { 0 };
	uint8_t byte = 0;

	if (body->size == 0)
		return NULL;
	while (view_take_byte(body, &byte) && byte != '\n') {
		if (byte != '\r')
			buffer_put_byte(&line, byte == '\t' ? ' ' : byte);
	}
	char *clean = text_clean_bytes(buffer_view(&line));
	buffer_free(&line);
	return clean;
}
