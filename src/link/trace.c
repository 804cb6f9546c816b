#include "link/trace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/date.h"
#include "base/memory.h"
#include "base/text.h"
#include "crypto/hash.h"

enum {
	CHECKSUM_SIZE = 4
};

struct follower {
	trace_reader *reader;
	void *self;
};

struct trace {
	char *path;
	int descriptor;
	const struct trace_listener *listener;
	struct follower *followers;
	size_t follower_count;
	void *self; /* of whichever of these two is set */
	struct error failure;
	bool durable;
	size_t events;
	json_t *place;            /* as the members of an event */
	struct buffer place_text; /* and as they are written */
	struct buffer unwritten;
};

static struct trace *open_locked(const char *folder, int flags, struct error *error)
{
	struct trace *trace = memory_alloc(1, sizeof(*trace));

	trace->place = json_object();
	trace->path = path_join(folder, TRACE_FILE);
	trace->descriptor = open(trace->path, O_WRONLY | O_APPEND | O_CLOEXEC | flags, 0600);
	if (trace->descriptor < 0)
		error_set(error, "%s: %s", trace->path, strerror(errno));
	else if (flock(trace->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
		error_set(error, "%s: this run is still going on in another process", folder);
	else
		return trace;
	trace_close(trace);
	return NULL;
}

static json_t *versions(void)
{
	return json_pack("{si ss}", "format", TRACE_FORMAT, "tool", PACKAGE_STRING);
}

struct trace *trace_create(const char *folder, struct error *error)
{
	struct trace *trace = open_locked(folder, O_CREAT | O_EXCL, error);

	trace_event(trace, "start", versions());
	return trace;
}

struct trace *trace_reopen(const char *folder, struct error *error)
{
	return open_locked(folder, O_NONBLOCK, error);
}

static void note_write_failure(struct trace *trace)
{
	error_set(&trace->failure, "%s cannot be written (%s), so nothing more is sent to the chip",
		  trace->path, strerror(errno));
}

void trace_resume(struct trace *trace, size_t events, size_t size)
{
	off_t end = lseek(trace->descriptor, 0, SEEK_END);
	json_t *fields = versions();

	if (end > (off_t)size)
		json_put_count(fields, "torn_bytes", (size_t)end - size);
	if (ftruncate(trace->descriptor, (off_t)size) != 0)
		note_write_failure(trace);
	trace->events = events;
	trace_event(trace, "resume", fields);
}

struct trace *trace_divert(const struct trace_listener *listener, void *self)
{
	struct trace *trace = memory_alloc(1, sizeof(*trace));

	*trace = (struct trace){
		.descriptor = -1, .listener = listener, .self = self, .place = json_object()
	};
	return trace;
}

void trace_follow(struct trace *trace, trace_reader *reader, void *self)
{
	trace->followers =
		memory_grow(trace->followers, trace->follower_count, sizeof(*trace->followers));
	trace->followers[trace->follower_count++] = (struct follower){ reader, self };
}

static void write_out(struct trace *trace)
{
	if (trace->unwritten.size > 0 &&
	    (!file_write_all(trace->descriptor, buffer_view(&trace->unwritten)) ||
	     (trace->durable && fdatasync(trace->descriptor) != 0)))
		note_write_failure(trace);
	buffer_truncate(&trace->unwritten, 0);
}

void trace_close(struct trace *trace)
{
	if (!trace)
		return;
	write_out(trace);
	if (trace->descriptor >= 0) {
		fsync(trace->descriptor);
		close(trace->descriptor);
	}
	free(trace->followers);
	json_decref(trace->place);
	buffer_free(&trace->place_text);
	buffer_free(&trace->unwritten);
	free(trace->path);
	free(trace);
}

static void put_members(json_t *object, struct buffer *out)
{
	const char *name = NULL;
	json_t *value = NULL;

	json_object_foreach(object, name, value)
	{
		json_encode_member(name, value, out);
	}
}

void trace_move(struct trace *trace, struct trace_place place)
{
	if (!trace)
		return;
	json_object_clear(trace->place);
	if (place.case_id)
		json_put(trace->place, "case", json_text(place.case_id));
	if (place.pass)
		json_put(trace->place, "pass", json_text(place.pass));
	if (place.step)
		json_put_count(trace->place, "step", place.step);
	buffer_truncate(&trace->place_text, 0);
	if (trace->listener)
		trace->listener->moved(trace->self, place.case_id);
	else
		put_members(trace->place, &trace->place_text);
}

json_t *trace_place_json(const struct trace *trace)
{
	return memory_require(trace ? json_copy(trace->place) : json_object());
}

struct trace_place trace_place_of(const json_t *event)
{
	return (struct trace_place){ json_get_text(event, "case"), json_get_text(event, "pass"),
				     (unsigned)json_get_count(event, "step") };
}

struct label trace_place_label(const json_t *event)
{
	const char *case_id = json_get_text(event, "case");
	const char *pass = json_get_text(event, "pass");
	json_int_t step = json_integer_value(json_object_get(event, "step"));

	if (!case_id)
		return pass ? label_format(" (%s)", pass) : (struct label){ "" };
	return label_format(" (%s%s%s%s)", case_id, pass ? ", " : "", pass ? pass : "",
			    step ? label_format(", step %lld", (long long)step).text : "");
}

bool trace_event_is(const json_t *event, const char *name)
{
	return text_equal(json_get_text(event, "event"), name);
}

void trace_set_durable(struct trace *trace, bool durable)
{
	if (trace)
		trace->durable = durable;
}

static void add_line(struct trace *trace, const char *name, json_t *fields)
{
	struct buffer *line = &trace->unwritten;
	struct label time = clock_timestamp();

	buffer_put(line, view_of_text("{\"n\":"));
	text_put_decimal(line, ++trace->events);
	buffer_put(line, view_of_text(",\"time\":\""));
	buffer_put(line, view_of_text(time.text));
	buffer_put_byte(line, '"');
	buffer_put(line, buffer_view(&trace->place_text));
	buffer_put(line, view_of_text(",\"event\":\""));
	buffer_put(line, view_of_text(name));
	buffer_put_byte(line, '"');
	put_members(fields, line);
	buffer_put(line, view_of_text("}\n"));
	for (size_t i = 0; i < trace->follower_count; i++)
		trace->followers[i].reader(trace->followers[i].self,
					   &(struct trace_entry){ trace->events, time.text,
								  trace_place_of(trace->place),
								  name, fields });
}

static void tell_listener(struct trace *trace, const char *name, json_t *fields)
{
	json_t *event = memory_require(json_copy(trace->place));

	json_put(event, "event", json_text(name));
	json_object_update(event, fields);
	trace->listener->event(trace->self, event, &trace->failure);
	json_decref(event);
}

void trace_defer(struct trace *trace, const char *name, json_t *fields)
{
	if (trace && !error_is_set(&trace->failure))
		(trace->listener ? tell_listener : add_line)(trace, name, memory_require(fields));
	json_decref(fields);
}

void trace_event(struct trace *trace, const char *name, json_t *fields)
{
	trace_defer(trace, name, fields);
	if (trace)
		write_out(trace);
}

bool trace_is_sound(const struct trace *trace, struct error *error)
{
	return !trace || !error_is_set(&trace->failure) ||
	       error_set(error, "%s", trace->failure.text);
}

json_t *trace_bytes(const char *name, struct view bytes)
{
	json_t *fields = json_object();

	json_put(fields, name, json_hex(bytes));
	return fields;
}

json_t *trace_received(const char *name, struct view bytes)
{
	json_t *fields = trace_bytes(name, bytes);
	struct buffer digest = { 0 };

	hash_put(&digest, HASH_SHA256, bytes);
	json_put(fields, "check", json_hex(view_head(buffer_view(&digest), CHECKSUM_SIZE)));
	buffer_free(&digest);
	return fields;
}
