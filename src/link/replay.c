#include "link/replay.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum {
	TRACE_SIZE_LIMIT = 1 << 30,
	LINE_SIZE_LIMIT = 1 << 20,
	PROBLEM_LIMIT = 50,
};

static bool is_event(const json_t *event, const char *name)
{
	return text_equal(json_get_text(event, "event"), name);
}

static struct label place_label(const json_t *event)
{
	const char *case_id = json_get_text(event, "case");
	const char *pass = json_get_text(event, "pass");
	json_int_t step = json_integer_value(json_object_get(event, "step"));

	if (!case_id)
		return pass ? label_format(" (%s)", pass) : (struct label){ "" };
	return label_format(" (%s%s%s%s)", case_id, pass ? ", " : "", pass ? pass : "",
			    step ? label_format(", step %lld", (long long)step).text : "");
}

static void add_problem(struct replay *replay, const char *problem)
{
	char *line = text_format("%s line %zu%s: %s", TRACE_FILE, replay->lines + 1,
				 place_label(replay->next).text, problem);

	json_append(replay->problems, json_text(line));
	replay->derailed |= json_array_size(replay->problems) >= PROBLEM_LIMIT;
	free(line);
}

void replay_derail(struct replay *replay, const char *problem)
{
	if (!replay->derailed)
		add_problem(replay, problem);
	replay->derailed = true;
}

/* A last line without its end was being written when the process died: it is no event. */
static void read_next(struct replay *replay)
{
	struct view rest = view_after(buffer_view(&replay->text), replay->size);
	const uint8_t *end = rest.size ? memchr(rest.at, '\n', rest.size) : NULL;

	replay->next = NULL;
	if (!end)
		return;
	replay->next_size = (size_t)(end - rest.at) + 1;
	if (replay->next_size <= LINE_SIZE_LIMIT)
		replay->next = json_loadb((const char *)rest.at, replay->next_size,
					  JSON_REJECT_DUPLICATES, NULL);
	if (!json_get_text(replay->next, "event"))
		replay_derail(replay, "this is no event: a JSON object of at most 1 MiB");
	else if (json_integer_value(json_object_get(replay->next, "n")) !=
		 (json_int_t)replay->lines + 1)
		replay_derail(replay, "its number is out of turn, so lines were added or removed");
	json_object_del(replay->next, "n");
}

json_t *replay_take(struct replay *replay, const char *name)
{
	json_t *event = replay->next;

	if (!event || replay->derailed || (name && !is_event(event, name)))
		return NULL;
	replay->lines++;
	replay->size += replay->next_size;
	read_next(replay);
	return event;
}

/* NULL once the execution's events are used up. */
static const json_t *upcoming(const struct replay *replay)
{
	return replay->derailed || is_event(replay->next, "resume") ? NULL : replay->next;
}

static bool recall_bytes(const struct replay *replay, const char *name, const char *field,
			 struct buffer *bytes)
{
	const json_t *event = upcoming(replay);

	return is_event(event, name) && json_get_text(event, field) &&
	       text_parse_hex(json_get_text(event, field), bytes);
}

/* Without a record any bytes will do, since the event that follows cannot match. */
static void recall_random(void *self, uint8_t *bytes, size_t count)
{
	struct buffer recorded = { 0 };

	if (recall_bytes(self, "random", "bytes", &recorded) && recorded.size == count && count > 0)
		memcpy(bytes, recorded.at, count);
	else
		system_entropy.fill(system_entropy.self, bytes, count);
	buffer_free(&recorded);
}

static void recall_signature(void *self, struct buffer *signature)
{
	recall_bytes(self, "signature", "bytes", signature);
}

static enum transport_result recall_answer(struct replay *replay, const char *name,
					   const char *field, struct buffer *answer,
					   struct error *error)
{
	const json_t *event = upcoming(replay);
	const char *reason = json_get_text(event, "reason");
	struct buffer bytes = { 0 };
	bool answered = recall_bytes(replay, name, field, &bytes);

	if (answered)
		buffer_set(answer, buffer_view(&bytes));
	buffer_free(&bytes);
	if (answered)
		return TRANSPORT_OK;
	if (is_event(event, "reader-error") && reason) {
		error_set(error, "%s", reason);
		return json_is_true(json_object_get(event, "lost")) ? TRANSPORT_LOST
								    : TRANSPORT_FAILED;
	}
	if (event)
		replay_derail(replay, label_format("a %s in hex belongs here", name).text);
	error_set(error, "the run was cut off");
	return TRANSPORT_LOST;
}

static enum transport_result exchange(void *self, struct view command, struct buffer *response,
				      struct error *error)
{
	struct replay *replay = self;

	(void)command; /* its event has been compared */
	replay->response_line = replay->lines + 1;
	return recall_answer(replay, "response", "wire", response, error);
}

static enum transport_result power_cycle(void *self, struct buffer *atr, struct error *error)
{
	return recall_answer(self, "power-cycle", "atr", atr, error);
}

static void close_nothing(void *self)
{
	(void)self;
}

/* The name of the first field in which two events differ, or NULL. */
static const char *find_difference(json_t *recorded, json_t *derived)
{
	const char *field = NULL;
	json_t *value = NULL;

	json_object_foreach(derived, field, value)
	{
		if (!json_equal(value, json_object_get(recorded, field)))
			return field;
	}
	json_object_foreach(recorded, field, value)
	{
		if (!json_object_get(derived, field) && !text_equal(field, "time"))
			return field;
	}
	return NULL;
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

	if (is_event(derived, "sm-error"))
		error_set(&problem, "the response in line %zu is recorded as sound, but %s",
			  replay->response_line, json_get_text(derived, "reason"));
	else
		error_set(&problem,
			  "the event is \"%s\", but what precedes it, up to the response in line "
			  "%zu, leads to \"%s\"",
			  json_get_text(replay->next, "event"), replay->response_line,
			  json_get_text(derived, "event"));
	replay_derail(replay, problem.text);
}

static void note_other_field(struct replay *replay, const json_t *derived, const char *field)
{
	const char *name = json_get_text(derived, "event");
	struct error problem;

	if (text_equal(field, "check"))
		error_set(&problem, "this %s was edited: it does not match its checksum", name);
	else
		error_set(&problem,
			  "the %s event has %s for \"%s\", but what precedes it, up to the "
			  "response in line %zu, gives %s",
			  name, value_label(json_object_get(replay->next, field)).text, field,
			  replay->response_line, value_label(json_object_get(derived, field)).text);
	/* The responses from here on answer other commands than ours. */
	if (is_event(derived, "command") || is_event(derived, "random"))
		replay_derail(replay, problem.text);
	else
		add_problem(replay, problem.text);
}

static void compare(void *self, json_t *derived, struct error *error)
{
	struct replay *replay = self;

	if (upcoming(replay) && !is_event(replay->next, json_get_text(derived, "event")))
		note_other_event(replay, derived);
	const char *field = upcoming(replay) ? find_difference(replay->next, derived) : NULL;
	if (field)
		note_other_field(replay, derived, field);
	if (!upcoming(replay)) {
		error_set(error, "the run was cut off");
		return;
	}
	replay->macs += is_event(derived, "decrypted");
	json_decref(replay_take(replay, NULL));
}

bool replay_open(struct replay *replay, const char *folder, struct error *error)
{
	*replay = (struct replay){
		.entropy = { recall_random, replay, recall_signature },
		.problems = json_array(),
	};
	if (!file_read_in(folder, TRACE_FILE, TRACE_SIZE_LIMIT, &replay->text, error))
		return false;
	read_next(replay);
	json_int_t format = json_integer_value(json_object_get(replay->next, "format"));
	return format <= TRACE_FORMAT ||
	       error_set(error, "%s/%s: format %lld needs a newer emrtdtest", folder, TRACE_FILE,
			 (long long)format);
}

void replay_close(struct replay *replay)
{
	buffer_free(&replay->text);
	json_decref(replay->next);
	json_decref(replay->problems);
	*replay = (struct replay){ 0 };
}

void replay_attach(struct replay *replay, struct link *link)
{
	static const struct transport_ops ops = { exchange, power_cycle, close_nothing };

	*link = (struct link){
		.transport = { &ops, replay, "trace" },
		.trace = trace_divert(compare, replay),
	};
}

bool replay_detach(struct replay *replay, struct link *link)
{
	struct error ignored;
	bool whole = trace_is_sound(link->trace, &ignored);

	if (upcoming(replay))
		replay_derail(replay, "the run has ended before this event");
	trace_close(link->trace);
	link->trace = NULL;
	link_close(link);
	return whole && !replay->derailed;
}

bool replay_halts(const struct replay *replay, struct error *cause)
{
	const json_t *event = upcoming(replay);

	if (!is_event(event, "halt") || !json_get_text(event, "reason"))
		return false;
	error_set(cause, "%s", json_get_text(event, "reason"));
	return true;
}
