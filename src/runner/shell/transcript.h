/* What a shell has to say. Commands and answers come from the trace, so that none goes unseen. */
#ifndef RUNNER_SHELL_TRANSCRIPT_H
#define RUNNER_SHELL_TRANSCRIPT_H

#include "base/text.h"
#include "link/trace.h"

enum text_kind {
	TEXT_TRAFFIC,
	TEXT_RESULT,
	TEXT_PROBLEM
};

struct transcript {
	/* The caller sets these. `line` may hold a chip's text, which has to be cleaned. */
	void (*say)(void *self, enum text_kind kind, const char *line);
	void *self;
	bool shows_wire; /* also the protected bytes */

	struct buffer answer; /* held back until it is known whether it was protected */
	bool was_protected;   /* the latest command */
	bool was_edited;      /* the next command, after its protection */
};

void transcript_follow(struct transcript *transcript, struct trace *trace);

/* Says the answer that is held back. */
void transcript_flush(struct transcript *transcript);

/* The same, and then a line. */
void transcript_say(struct transcript *transcript, enum text_kind kind, const char *format, ...)
	PRINTF_LIKE(3);

#endif
