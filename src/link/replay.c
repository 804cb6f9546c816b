#include "link/replay.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "link/replay_segment.h"

enum {
	TRACE_SIZE_LIMIT = 1 << 30,
	LINE_SIZE_LIMIT = 1 << 20,
	PROBLEM_LIMIT = 50,
};

void replay_add_problem(struct replay *replay, const char *problem)
{
	char *line = text_format("%s line %zu%s: %s", TRACE_FILE, replay->lines + 1,
				 trace_place_label(replay->next).text, problem);

	json_append(replay->problems, json_text(line));
	replay->has_stopped |= json_array_size(replay->problems) >= PROBLEM_LIMIT;
	free(line);
}

void replay_stop(struct replay *replay, const char *problem)
{
	if (!replay->has_stopped)
		replay_add_problem(replay, problem);
	replay->has_stopped = true;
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
		replay_stop(replay, "this is no event: a JSON object of at most 1 MiB");
	else if (json_integer_value(json_object_get(replay->next, "n")) !=
		 (json_int_t)replay->lines + 1)
		replay_stop(replay,
			    "its number is out of sequence, so lines were added or removed");
	json_object_del(replay->next, "n");
}

json_t *replay_take(struct replay *replay, const char *name)
{
	json_t *event = replay->next;

	if (!event || replay->has_stopped || (name && !trace_event_is(event, name)))
		return NULL;
	replay->lines++;
	replay->size += replay->next_size;
	if (replay->reader.take)
		replay->reader.take(replay->reader.self, replay->lines, event);
	read_next(replay);
	return event;
}

const json_t *replay_upcoming(const struct replay *replay)
{
	return replay->has_stopped || trace_event_is(replay->next, "resume") ? NULL : replay->next;
}

bool replay_open(struct replay *replay, const char *folder, struct error *error)
{
	*replay = (struct replay){ .problems = json_array() };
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
	for (size_t i = 0; i < replay->differing_count; i++)
		segment_free(&replay->differing[i]);
	free(replay->differing);
	buffer_free(&replay->text);
	json_decref(replay->next);
	json_decref(replay->problems);
	*replay = (struct replay){ 0 };
}
