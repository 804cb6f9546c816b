#include "runner/shell/transcript.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "formats/iso7816/apdu.h"
#include "formats/iso7816/command_name.h"
#include "formats/iso7816/status.h"

enum {
	HEADER_SIZE = 4
};

static void say_bytes(const struct transcript *transcript, const char *before, struct view bytes,
		      const char *after)
{
	char *hex = text_hex(bytes);
	char *line = text_format("%s%s%s", before, hex, after);

	transcript->say(transcript->self, TEXT_TRAFFIC, line);
	free(line);
	free(hex);
}

static void say_answer(const struct transcript *transcript, struct view answer, const char *form)
{
	struct view data = NO_BYTES;
	uint16_t status = 0;

	if (apdu_split_response(answer, &data, &status))
		say_bytes(transcript, "<- ", data,
			  label_format("%s%s%s", data.size > 0 ? " " : "",
				       status_label(status).text, form)
				  .text);
	else
		say_bytes(transcript, "<- ", answer, " (too short for a status)");
}

void transcript_flush(struct transcript *transcript)
{
	bool ends_session = transcript->was_protected && transcript->answer.size == 2 &&
			    transcript->answer.at[0] != SW1_MORE_DATA;

	if (transcript->answer.size > 0)
		say_answer(transcript, buffer_view(&transcript->answer),
			   ends_session ? ", in plain: the session has probably ended" : "");
	buffer_free(&transcript->answer);
}

void transcript_say(struct transcript *transcript, enum text_kind kind, const char *format, ...)
{
	va_list arguments;

	transcript_flush(transcript);
	va_start(arguments, format);
	char *line = text_vformat(format, arguments);
	va_end(arguments);
	transcript->say(transcript->self, kind, line);
	free(line);
}

static void say_command(struct transcript *transcript, const json_t *fields)
{
	const char *plain = json_get_text(fields, "plain");
	struct buffer bytes = { 0 };

	transcript_flush(transcript);
	text_parse_hex(plain ? plain : json_get_words(fields, "wire"), &bytes);
	struct view command = buffer_view(&bytes);
	bool has_pin = command_carries_pin(command) && command.size > HEADER_SIZE + 1;
	say_bytes(transcript, "-> ", view_head(command, has_pin ? HEADER_SIZE : command.size),
		  label_format("%s %s%s", has_pin ? "..." : "", command_name(command),
			       plain ? ", protected" : "")
			  .text);
	if (plain && !has_pin && (transcript->shows_wire || transcript->was_edited))
		transcript_say(transcript, TEXT_TRAFFIC, "   wire %s",
			       json_get_words(fields, "wire"));
	transcript->was_protected = plain != NULL;
	transcript->was_edited = false;
	buffer_free(&bytes);
}

static void say_decrypted(struct transcript *transcript, const json_t *fields)
{
	struct buffer plain = { 0 };

	text_parse_hex(json_get_words(fields, "plain"), &plain);
	say_answer(transcript, buffer_view(&plain), ", protected");
	if (transcript->shows_wire)
		say_bytes(transcript, "   wire ", buffer_view(&transcript->answer), "");
	buffer_free(&transcript->answer);
	buffer_free(&plain);
}

static void take_entry(void *self, const struct trace_entry *entry)
{
	struct transcript *transcript = self;
	const json_t *fields = entry->fields;

	if (text_equal(entry->name, "command"))
		say_command(transcript, fields);
	else if (text_equal(entry->name, "response"))
		text_parse_hex(json_get_words(fields, "wire"), &transcript->answer);
	else if (text_equal(entry->name, "decrypted"))
		say_decrypted(transcript, fields);
	else if (text_equal(entry->name, "edit"))
		transcript->was_edited = true;
	else if (text_equal(entry->name, "sm-error"))
		transcript_say(transcript, TEXT_TRAFFIC, "   invalid secure messaging: %s",
			       json_get_words(fields, "reason"));
	else if (text_equal(entry->name, "power-cycle"))
		transcript_say(transcript, TEXT_TRAFFIC, "-- power cycle, ATR %s",
			       json_get_words(fields, "atr"));
}

void transcript_follow(struct transcript *transcript, struct trace *trace)
{
	trace_follow(trace, take_entry, transcript);
}
