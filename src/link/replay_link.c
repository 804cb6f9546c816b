/* The transport and the randomness that a replay gives the engine. */
#include <string.h>

#include "base/text.h"
#include "link/replay_segment.h"

/* NULL while the engine is off the trace. */
static const json_t *available(const struct replay *replay)
{
	return replay->segment.is_left ? NULL : replay_upcoming(replay);
}

static bool recall_bytes(const struct replay *replay, const char *name, const char *field,
			 struct buffer *bytes)
{
	const json_t *event = available(replay);

	return trace_event_is(event, name) && json_get_text(event, field) &&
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
	const json_t *event = available(replay);
	const char *reason = json_get_text(event, "reason");
	bool has_returned = json_is_true(json_object_get(event, "returned"));
	struct buffer bytes = { 0 };
	bool answered = recall_bytes(replay, name, field, &bytes);

	if (answered)
		buffer_set(answer, buffer_view(&bytes));
	buffer_free(&bytes);
	if (answered)
		return has_returned ? TRANSPORT_RETURNED : TRANSPORT_OK;
	if (trace_event_is(event, "reader-error") && reason) {
		error_set(error, "%s", reason);
		if (has_returned)
			return TRANSPORT_RETURNED;
		return json_is_true(json_object_get(event, "lost")) ? TRANSPORT_LOST
								    : TRANSPORT_FAILED;
	}
	if (event)
		segment_leave(replay, OTHER_SEQUENCE,
			      label_format("a %s in hex belongs here", name).text);
	error_set(error, REPLAY_CUT_OFF);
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

static void on_event(void *self, json_t *derived, struct error *error)
{
	segment_compare(self, derived, error);
}

static void on_move(void *self, const char *case_id)
{
	struct replay *replay = self;

	if (text_equal(case_id, replay->segment.case_id))
		return;
	segment_end(replay);
	segment_begin(replay, case_id);
}

void replay_attach(struct replay *replay, struct link *link)
{
	static const struct transport_ops ops = { exchange, power_cycle, close_nothing };
	static const struct trace_listener listener = { on_event, on_move };

	*link = (struct link){
		.transport = { .ops = &ops, .self = replay, .name = "trace" },
		.trace = trace_divert(&listener, replay),
	};
	replay->entropy = (struct entropy){ recall_random, replay, recall_signature };
	replay->link = link;
	segment_begin(replay, NULL);
}

bool replay_detach(struct replay *replay, struct link *link)
{
	struct error ignored;
	bool whole = trace_is_sound(link->trace, &ignored);

	segment_end(replay);
	if (replay_upcoming(replay))
		replay_stop(replay, "the run has ended before this event");
	trace_close(link->trace);
	link->trace = NULL;
	link_close(link);
	replay->link = NULL;
	return whole && !replay->has_stopped;
}

bool replay_halts(const struct replay *replay, struct error *cause)
{
	const json_t *event = available(replay);

	if (!trace_event_is(event, "halt") || !json_get_text(event, "reason"))
		return false;
	error_set(cause, "%s", json_get_text(event, "reason"));
	return true;
}

bool replay_demands(const struct replay *replay, const char *case_id)
{
	return replay && replay->allowed_in &&
	       text_equal(trace_place_of(replay_upcoming(replay)).case_id, case_id) &&
	       (replay->allowed_in(replay->self, case_id) & OTHER_SEQUENCE);
}
