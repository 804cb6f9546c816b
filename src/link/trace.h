/* trace.jsonl: one event a line, handed to the operating system before anything else happens. */
#ifndef LINK_TRACE_H
#define LINK_TRACE_H

#include "base/json.h"
#include "base/text.h"

#define TRACE_FILE "trace.jsonl"

enum {
	TRACE_FORMAT = 1
};

struct trace;

/* Where in a run the next events belong. */
struct trace_place {
	const char *case_id; /* NULL between cases */
	const char *pass;
	unsigned step; /* 0 outside the numbered steps */
};

/* Both lock the trace against other processes. A reopened one needs trace_resume() first. */
struct trace *trace_create(const char *folder, struct error *error);
struct trace *trace_reopen(const char *folder, struct error *error);

/* Goes on after the first `events` lines, which have `size` bytes. A torn line is dropped. */
void trace_resume(struct trace *trace, size_t events, size_t size);

/* These take a parsed line, or NULL. The place points into it. */
struct trace_place trace_place_of(const json_t *event);
struct label trace_place_label(const json_t *event); /* such as " (ISO7816_H_3, BAC, step 1)" */
bool trace_event_is(const json_t *event, const char *name);

/* One line. Its texts are clean, as json_text() makes them. */
struct trace_entry {
	size_t number;
	const char *time;
	struct trace_place place;
	const char *name;
	const json_t *fields;
};

/* `reader` gets each new line, which saves reading a sound trace back. There can be several. */
typedef void trace_reader(void *self, const struct trace_entry *entry);
void trace_follow(struct trace *trace, trace_reader *reader, void *self);

struct trace_listener {
	void (*event)(void *self, json_t *event, struct error *error); /* an error ends the trace */
	void (*moved)(void *self, const char *case_id);
};

/* A trace without a file. */
struct trace *trace_divert(const struct trace_listener *listener, void *self);

void trace_close(struct trace *trace);

/* The next four take a NULL trace, and then do nothing. */
void trace_move(struct trace *trace, struct trace_place place);

/* While set, each event reaches the disk before the call returns: for irreversible steps. */
void trace_set_durable(struct trace *trace, bool durable);

/* Takes over `fields`, an object. Its names and `name` are the program's own words. */
void trace_event(struct trace *trace, const char *name, json_t *fields);

/* The same, but written with the next event: for what only explains the exchanges around it. */
void trace_defer(struct trace *trace, const char *name, json_t *fields);

/* False once a write has failed. Nothing may be sent to a chip after that. */
bool trace_is_sound(const struct trace *trace, struct error *error);

/* A new object with the members that place an event at present. Takes NULL. */
json_t *trace_place_json(const struct trace *trace);

/* An object with one field of bytes, for trace_event(). */
json_t *trace_bytes(const char *name, struct view bytes);

/* The same for bytes from the card, with a checksum that shows an edit which no MAC covers. */
json_t *trace_received(const char *name, struct view bytes);

#endif
