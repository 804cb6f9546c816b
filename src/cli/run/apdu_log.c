#include "cli/run/apdu_log.h"

#include <stdlib.h>

#include "base/memory.h"
#include "report/record.h"

static void print_place(struct apdu_log *log, const struct traffic_message *message)
{
	struct label within = place_label(message->pass, message->step);
	struct label place = label_format("%s%s%s", *message->case_id ? message->case_id : "Checks",
					  *within.text ? ", " : "", within.text);

	if (!text_equal(place.text, log->place.text))
		text_print_line(log->out, "  %s", place.text);
	log->place = place;
}

static void print_bytes(FILE *out, const char *name, const struct buffer *bytes)
{
	if (bytes->size == 0)
		return;
	fprintf(out, "       %-5s  ", name);
	text_print_hex(out, buffer_view(bytes));
	fputc('\n', out);
}

static void print_message(struct apdu_log *log, const struct traffic_message *message)
{
	char *summary = message_summary(message);

	print_place(log, message);
	if (message->kind == MESSAGE_COMMAND) {
		text_print_line(log->out, "    -> %s", summary);
		print_bytes(log->out, "plain", &message->plain);
		print_bytes(log->out, "wire", &message->wire);
	} else if (message->kind == MESSAGE_RESPONSE) {
		text_print_line(log->out, "    <- %s", summary);
		print_bytes(log->out, "wire", &message->wire);
		print_bytes(log->out, "plain", &message->plain);
	} else {
		text_print_line(log->out, "    -- %s", summary);
		print_bytes(log->out, "ATR", &message->wire);
	}
	free(summary);
}

static void print_waiting(struct apdu_log *log)
{
	while (log->printed < log->traffic.count)
		print_message(log, &log->traffic.messages[log->printed++]);
	fflush(log->out);
}

static void add_entry(struct traffic *traffic, const struct trace_entry *entry)
{
	json_t *event = memory_require(json_deep_copy(entry->fields));

	json_put(event, "event", json_text(entry->name));
	json_put(event, "case", json_text(entry->place.case_id));
	json_put(event, "pass", json_text(entry->place.pass));
	json_put_count(event, "step", entry->place.step);
	traffic_add_event(traffic, entry->number, event);
	json_decref(event);
}

void apdu_log_add(struct apdu_log *log, const struct trace_entry *entry)
{
	if (!text_equal(entry->name, "decrypted"))
		print_waiting(log);
	add_entry(&log->traffic, entry);
	if (!text_equal(entry->name, "response"))
		print_waiting(log);
}

void apdu_log_close(struct apdu_log *log)
{
	print_waiting(log);
	traffic_free(&log->traffic);
}
