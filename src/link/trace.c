#include "link/trace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/date.h"
#include "base/memory.h"

struct trace {
	char *path;
	int descriptor;
	int write_errno;
	bool durable;
	size_t events;
	struct trace_place place;
};

struct trace *trace_create(const char *folder, struct error *error)
{
	struct trace *trace = memory_alloc(1, sizeof(*trace));

	trace->path = path_join(folder, "trace.jsonl");
	trace->descriptor = open(trace->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (trace->descriptor < 0) {
		error_set(error, "%s: %s", trace->path, strerror(errno));
		trace_close(trace);
		return NULL;
	}
	trace_event(trace, "start",
		    json_pack("{si ss}", "format", TRACE_FORMAT, "tool", PACKAGE_STRING));
	return trace;
}

void trace_close(struct trace *trace)
{
	if (!trace)
		return;
	if (trace->descriptor >= 0) {
		fsync(trace->descriptor);
		close(trace->descriptor);
	}
	free(trace->path);
	free(trace);
}

void trace_move(struct trace *trace, struct trace_place place)
{
	if (trace)
		trace->place = place;
}

void trace_set_durable(struct trace *trace, bool durable)
{
	if (trace)
		trace->durable = durable;
}

static void write_event(struct trace *trace, const char *name, json_t *fields)
{
	json_t *event = json_object();
	struct buffer line = { 0 };

	json_put_count(event, "n", ++trace->events);
	json_put(event, "time", json_text(clock_timestamp().text));
	if (trace->place.case_id)
		json_put(event, "case", json_text(trace->place.case_id));
	if (trace->place.pass)
		json_put(event, "pass", json_text(trace->place.pass));
	if (trace->place.step)
		json_put_count(event, "step", trace->place.step);
	json_put(event, "event", json_text(name));
	json_object_update(event, fields);
	json_encode(event, JSON_COMPACT, &line);
	if (!file_write_all(trace->descriptor, buffer_view(&line)) ||
	    (trace->durable && fdatasync(trace->descriptor) != 0))
		trace->write_errno = errno;
	buffer_free(&line);
	json_decref(event);
}

void trace_event(struct trace *trace, const char *name, json_t *fields)
{
	if (trace && trace->write_errno == 0)
		write_event(trace, name, memory_require(fields));
	json_decref(fields);
}

bool trace_is_sound(const struct trace *trace, struct error *error)
{
	return !trace || trace->write_errno == 0 ||
	       error_set(error, "%s cannot be written (%s), so nothing more is sent to the chip",
			 trace->path, strerror(trace->write_errno));
}

json_t *trace_bytes(const char *name, struct view bytes)
{
	json_t *fields = json_object();

	json_put(fields, name, json_hex(bytes));
	return fields;
}
