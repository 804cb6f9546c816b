/* trace.jsonl: one event a line, handed to the operating system before anything else happens. */
#ifndef LINK_TRACE_H
#define LINK_TRACE_H

#include "base/json.h"

enum {
	TRACE_FORMAT = 1
};

struct trace;

/* Where in a run the next events belong. The strings must outlive their use. */
struct trace_place {
	const char *case_id; /* NULL between cases */
	const char *pass;
	unsigned step; /* 0 outside the numbered steps */
};

struct trace *trace_create(const char *folder, struct error *error);
void trace_close(struct trace *trace);

/* The next four take a NULL trace, and then do nothing. */
void trace_move(struct trace *trace, struct trace_place place);

/* While set, each event reaches the disk before the call returns: for irreversible steps. */
void trace_set_durable(struct trace *trace, bool durable);

/* Takes over `fields`, an object. */
void trace_event(struct trace *trace, const char *name, json_t *fields);

/* False once a write has failed. Nothing may be sent to a chip after that. */
bool trace_is_sound(const struct trace *trace, struct error *error);

/* An object with one field of bytes, for trace_event(). */
json_t *trace_bytes(const char *name, struct view bytes);

#endif
