#include "link/replay_segment.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

void segment_begin(struct replay *replay, const char *case_id)
{
	replay->segment = (struct replay_segment){
		.case_id = case_id ? text_copy(case_id) : NULL,
		.line = replay->lines + 1,
		.events = json_array(),
	};
	if (case_id && replay->allowed_in)
		replay->segment.allowed = replay->allowed_in(replay->self, case_id);
	replay->before.apdus = replay->link->apdus;
	replay->before.power_cycles = replay->link->power_cycles;
	replay->before.lost = replay->link->lost;
}

void segment_free(struct replay_segment *segment)
{
	free(segment->case_id);
	json_decref(segment->events);
	json_decref(segment->recorded);
	json_decref(segment->derived);
	*segment = (struct replay_segment){ 0 };
}

void segment_take(struct replay *replay)
{
	struct replay_segment *segment = &replay->segment;
	json_t *event = replay_take(replay, NULL);

	if (trace_event_is(event, "command")) {
		segment->apdus++;
		segment->has_step_command |= trace_place_of(event).step > 0;
	} else if (trace_event_is(event, "power-cycle")) {
		segment->power_cycles++;
		segment->keys = 0;
	} else if (trace_event_is(event, "session-keys")) {
		segment->keys++;
	} else if (trace_event_is(event, "decrypted")) {
		segment->has_renewed_keys |= segment->keys > 1;
	} else if (trace_event_is(event, "verdict")) {
		json_decref(segment->recorded);
		segment->recorded = json_incref(event);
	} else if (json_object_get(event, "observed") || json_object_get(event, "reason")) {
		json_array_append(segment->events, event);
	}
	json_decref(event);
}

void segment_leave(struct replay *replay, enum difference kind, const char *problem)
{
	struct replay_segment *segment = &replay->segment;

	if (segment->allowed & kind)
		segment->differs = segment->is_left = true;
	else
		replay_stop(replay, problem);
}

static bool has_more(const struct replay *replay)
{
	return text_equal(trace_place_of(replay_upcoming(replay)).case_id, replay->segment.case_id);
}

/* Leaves the link as the recorded events did, whatever the engine has made of it. */
static void skip_rest(struct replay *replay)
{
	struct link *link = replay->link;

	link->lost = replay->before.lost;
	for (; has_more(replay); segment_take(replay)) {
		const json_t *event = replay->next;

		if (trace_event_is(event, "halt") || json_is_true(json_object_get(event, "lost")))
			error_set(&link->lost, "%s", json_get_words(event, "reason"));
		if (trace_event_is(event, "power-cycle")) {
			buffer_truncate(&link->atr, 0);
			text_parse_hex(json_get_words(event, "atr"), &link->atr);
		}
	}
	if (!replay_upcoming(replay) && !replay->segment.recorded)
		error_set(&link->lost, REPLAY_CUT_OFF);
	link->apdus = replay->before.apdus + replay->segment.apdus;
	link->power_cycles = replay->before.power_cycles + replay->segment.power_cycles;
}

void segment_end(struct replay *replay)
{
	struct replay_segment *segment = &replay->segment;

	if (has_more(replay) && (segment->allowed & OTHER_SEQUENCE))
		segment->differs = segment->is_left = true;
	if (segment->is_left)
		skip_rest(replay);
	if (!segment->differs) {
		segment_free(segment);
		return;
	}
	replay->differing =
		memory_grow(replay->differing, replay->differing_count, sizeof(*segment));
	replay->differing[replay->differing_count++] = *segment;
	*segment = (struct replay_segment){ 0 };
}
