/* What ISO C's streams lack. */
#ifndef BASE_SYSTEM_STREAM_H
#define BASE_SYSTEM_STREAM_H

#include <stdbool.h>
#include <stdio.h>

#include "base/bytes.h"

/* Like fopen() with "r" or "w", but a program that we start does not inherit the stream. */
FILE *stream_open_to_read(const char *path);
FILE *stream_open_to_write(const char *path);

/* Starts as { .in = stream }. Each line is wiped when it is given up. */
struct line_reader {
	FILE *in;
	struct view line; /* with its line end */
	char *text;
	size_t capacity;
};

/* False at the end, or after an error. */
bool line_reader_next(struct line_reader *reader);
void line_reader_free(struct line_reader *reader);

bool stream_is_terminal(FILE *stream);

/* A terminal that can do more than print line after line, as TERM tells. */
bool stream_is_screen(FILE *stream);

/* Another program reads it, through a pipe or a socket. */
bool stream_is_pipe(FILE *stream);

/* For a terminal. The first is false while the shell has this process in the background. */
bool stream_is_in_foreground(FILE *stream);
size_t stream_columns(FILE *stream);

/* Standard input and standard error are a terminal. */
bool stream_can_ask_user(void);

/* Between these two, no other thread writes to the stream. */
void stream_lock(FILE *stream);
void stream_unlock(FILE *stream);

/* A stream that writes to memory. It must not be moved while it is open. */
struct memory_stream {
	FILE *out;
	char *text;
	size_t size;
};

void memory_stream_open(struct memory_stream *stream);
void memory_stream_close(struct memory_stream *stream);

/* What has been written since the start or since rewind(). Valid until the next write. */
struct view memory_stream_view(struct memory_stream *stream);

#endif
