#include "base/system/stream.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

FILE *stream_open_to_read(const char *path)
{
	return fopen(path, "re");
}

FILE *stream_open_to_write(const char *path)
{
	return fopen(path, "we");
}

static void wipe_line(struct line_reader *reader)
{
	if (reader->line.size > 0)
		memory_wipe(reader->text, reader->line.size);
	reader->line = NO_BYTES;
}

bool line_reader_next(struct line_reader *reader)
{
	wipe_line(reader);
	ssize_t size = getline(&reader->text, &reader->capacity, reader->in);
	if (size > 0)
		reader->line = (struct view){ (const uint8_t *)reader->text, (size_t)size };
	return size > 0;
}

void line_reader_free(struct line_reader *reader)
{
	wipe_line(reader);
	free(reader->text);
}

bool stream_is_terminal(FILE *stream)
{
	return isatty(fileno(stream)) == 1;
}

bool stream_is_screen(FILE *stream)
{
	const char *kind = getenv("TERM");

	return stream_is_terminal(stream) && !(kind && strcmp(kind, "dumb") == 0);
}

bool stream_is_pipe(FILE *stream)
{
	struct stat status;

	return fstat(fileno(stream), &status) == 0 &&
	       (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
}

bool stream_is_in_foreground(FILE *stream)
{
	pid_t group = tcgetpgrp(fileno(stream));

	return group <= 0 || group == getpgrp();
}

size_t stream_columns(FILE *stream)
{
	const size_t usual = 80;
	struct winsize size = { 0 };

	return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
										: usual;
}

bool stream_can_ask_user(void)
{
	return stream_is_terminal(stdin) && stream_is_terminal(stderr);
}

void stream_lock(FILE *stream)
{
	flockfile(stream);
}

void stream_unlock(FILE *stream)
{
	funlockfile(stream);
}

void memory_stream_open(struct memory_stream *stream)
{
	*stream = (struct memory_stream){ 0 };
	stream->out = memory_require(open_memstream(&stream->text, &stream->size));
}

void memory_stream_close(struct memory_stream *stream)
{
	fclose(stream->out);
	free(stream->text);
	*stream = (struct memory_stream){ 0 };
}

struct view memory_stream_view(struct memory_stream *stream)
{
	fflush(stream->out);
	return (struct view){ (const uint8_t *)stream->text, stream->size };
}
