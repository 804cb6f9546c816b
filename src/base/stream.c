#include "base/stream.h"

#include <stdlib.h>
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

bool stream_read_line(FILE *in, struct buffer *line)
{
	char *text = NULL;
	size_t capacity = 0;
	ssize_t size = getline(&text, &capacity, in);

	if (size > 0) {
		buffer_set(line, (struct view){ (const uint8_t *)text, (size_t)size });
		memory_wipe(text, (size_t)size);
	}
	free(text);
	return size > 0;
}

bool stream_is_terminal(FILE *stream)
{
	return isatty(fileno(stream)) == 1;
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
