/* Compares an event of the engine with the recorded one, and says of what kind a difference is. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "link/replay_segment.h"

enum {
	NEVER_ALLOWED = 0,
	HEADER_DIGITS = 8,
	LONGEST_PLAIN_READ = 14 /* in digits: READ BINARY and SELECT of a file are no longer */
};

/* The kinds of event that every trace since 0.2.0 has wherever they apply. */
static const char *const known_events[] = {
	"power-cycle",    "command",    "response",         "decrypted", "random",  "signature",
	"session-keys",   "sm-error",   "reader-error",     "halt",      "step",    "control",
	"verdict",        "check",      "remark",           "end",       "secrets", "card-state",
	"control-centre", REPEAT_EVENT, CONFIRMATION_EVENT,
};

/* The first row that fits decides. A field without a row holds words, or is a new one. */
static const struct {
	const char *event; /* NULL for any */
	const char *field;
	unsigned kind;
} field_kinds[] = {
	{ NULL, "case", OTHER_SEQUENCE },
	{ NULL, "pass", OTHER_SEQUENCE },
	{ NULL, "step", OTHER_SEQUENCE },
	{ NULL, "name", OTHER_SEQUENCE },
	{ NULL, "lost", OTHER_SEQUENCE },
	{ "random", "bytes", OTHER_SEQUENCE },
	{ "check", "outcome", OTHER_SEQUENCE },
	{ "verdict", "verdict", OTHER_SEQUENCE }, /* whoever allows that compares the two */
	{ NULL, "verdict", OTHER_VERDICTS },
	{ NULL, "outcome", OTHER_VERDICTS },
	{ NULL, "check", NEVER_ALLOWED },
	{ NULL, "wire", OTHER_BYTES },
	{ NULL, "plain", OTHER_BYTES },
	{ NULL, "bytes", OTHER_BYTES },
	{ NULL, "message", OTHER_BYTES },
	{ NULL, "key", OTHER_BYTES },
	{ NULL, "hash", OTHER_BYTES },
	{ "session-keys", "cipher", OTHER_BYTES },
	{ "session-keys", "encryption", OTHER_BYTES },
	{ "session-keys", "mac", OTHER_BYTES },
	{ "session-keys", "counter", OTHER_BYTES },
};

static const char *command_text(const json_t *event)
{
	return json_get_words(event, json_object_get(event, "plain") ? "plain" : "wire");
}

/* Other data in the same command means other inputs or random numbers, which an edit explains. */
static bool is_same_command(const json_t *recorded, const json_t *derived)
{
	const char *theirs = command_text(recorded);
	const char *ours = command_text(derived);

	return text_equal(theirs, ours) ||
	       (strlen(ours) > LONGEST_PLAIN_READ && strlen(theirs) == strlen(ours) &&
		strncmp(theirs, ours, HEADER_DIGITS) == 0);
}

static unsigned kind_of(const json_t *recorded, const json_t *derived, const char *field)
{
	for (size_t i = 0; i < COUNT_OF(field_kinds); i++) {
		if (!text_equal(field_kinds[i].field, field) ||
		    (field_kinds[i].event && !trace_event_is(derived, field_kinds[i].event)))
			continue;
		if (trace_event_is(derived, "command") && !is_same_command(recorded, derived))
			return OTHER_SEQUENCE;
		return field_kinds[i].kind;
	}
	return OTHER_WORDS;
}

/* What the segment must allow if the recorded trace is to lack this event of the engine. */
static unsigned kind_of_extra(const json_t *derived)
{
	if (trace_event_is(derived, "check") || trace_event_is(derived, "remark"))
		return OTHER_SEQUENCE;
	for (size_t i = 0; i < COUNT_OF(known_events); i++) {
		if (trace_event_is(derived, known_events[i]))
			return NEVER_ALLOWED;
	}
	return OTHER_WORDS;
}

static struct label value_label(const json_t *value)
{
	if (json_is_string(value))
		return label_format("\"%.150s\"", json_string_value(value));
	if (json_is_integer(value))
		return label_format("%lld", (long long)json_integer_value(value));
	return label_format("%s", value ? "another value" : "nothing");
}

static void note_other_event(struct replay *replay, const json_t *derived)
{
	struct error problem;

	if (trace_event_is(derived, "sm-error") && trace_event_is(replay->next, "decrypted")) {
		error_set(&problem, "the response in line %zu is recorded as sound, but %s",
			  replay->response_line, json_get_text(derived, "reason"));
		segment_leave(replay, OTHER_BYTES, problem.text);
		return;
	}
	error_set(&problem,
		  "the event is \"%s\", but what precedes it, up to the response in line %zu, "
		  "leads to \"%s\"",
		  json_get_text(replay->next, "event"), replay->response_line,
		  json_get_text(derived, "event"));
	segment_leave(replay, OTHER_SEQUENCE, problem.text);
}

static void note_other_field(struct replay *replay, const json_t *derived, const char *field)
{
	const char *name = json_get_text(derived, "event");
	unsigned kind = kind_of(replay->next, derived, field);
	bool is_allowed = replay->segment.allowed & kind;
	bool is_result = json_object_get(derived, "verdict") || json_object_get(derived, "outcome");
	bool is_sent = trace_event_is(derived, "command") || trace_event_is(derived, "random");
	struct error problem;

	if (text_equal(field, "check"))
		error_set(&problem, "this %s was edited: it does not match its checksum", name);
	else
		error_set(&problem,
			  "the %s event has %s for \"%s\", but what precedes it, up to the "
			  "response in line %zu, gives %s",
			  name, value_label(json_object_get(replay->next, field)).text, field,
			  replay->response_line, value_label(json_object_get(derived, field)).text);
	if (is_allowed && (kind == OTHER_WORDS || (is_result && (text_equal(field, "verdict") ||
								 text_equal(field, "outcome")))))
		replay->segment.differs = true;
	else if (is_allowed || is_sent) /* the responses from here on answer other commands */
		segment_leave(replay, kind, problem.text);
	else
		replay_add_problem(replay, problem.text);
}

static bool is_followed(const struct replay *replay)
{
	return !replay->segment.is_left && replay_upcoming(replay);
}

/* The engine's place comes first in its events, and one problem is enough for a line. */
static void compare_fields(struct replay *replay, json_t *derived)
{
	size_t problems = json_array_size(replay->problems);
	json_t *recorded = replay->next;
	const char *field = NULL;
	json_t *value = NULL;

	json_object_foreach(derived, field, value)
	{
		if (!json_equal(value, json_object_get(recorded, field)))
			note_other_field(replay, derived, field);
		if (!is_followed(replay) || json_array_size(replay->problems) > problems)
			return;
	}
	json_object_foreach(recorded, field, value)
	{
		if (!json_object_get(derived, field) && !text_equal(field, "time"))
			note_other_field(replay, derived, field);
		if (!is_followed(replay) || json_array_size(replay->problems) > problems)
			return;
	}
}

void segment_compare(struct replay *replay, json_t *derived, struct error *error)
{
	struct replay_segment *segment = &replay->segment;
	bool is_same_kind = trace_event_is(replay->next, json_get_text(derived, "event"));
	bool is_same_name =
		text_equal(json_get_words(replay->next, "name"), json_get_words(derived, "name"));

	if (trace_event_is(derived, "verdict") && !segment->derived)
		segment->derived = json_incref(derived);
	if (is_followed(replay) && !(is_same_kind && is_same_name) &&
	    (segment->allowed & kind_of_extra(derived))) {
		segment->differs = true;
		return;
	}
	if (is_followed(replay) && !is_same_kind)
		note_other_event(replay, derived);
	if (is_followed(replay))
		compare_fields(replay, derived);
	if (segment->is_left)
		return;
	if (!replay_upcoming(replay)) {
		error_set(error, REPLAY_CUT_OFF);
		return;
	}
	replay->macs += trace_event_is(derived, "decrypted");
	segment_take(replay);
}
