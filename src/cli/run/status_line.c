#include "cli/run/status_line.h"

#include <string.h>

#include "base/system/stream.h"

enum {
	ECHO_WIDTH = 2 /* of the ^C that the terminal may print after the line */
};

/* A program behind a pipe, such as tee, would print into the line. */
struct status_line status_line_open(bool prints_json)
{
	if (stream_is_screen(stdout))
		return (struct status_line){ .out = prints_json ? NULL : stdout };
	if (stream_is_screen(stderr) && (prints_json || !stream_is_pipe(stdout)))
		return (struct status_line){ .out = stderr };
	return (struct status_line){ 0 };
}

void status_line_erase(struct status_line *line)
{
	if (line->width == 0)
		return;
	fprintf(line->out, "\r%*s\r", (int)line->width + ECHO_WIDTH, "");
	fflush(line->out);
	line->width = 0;
}

/* A line that wraps could not be erased, so it is cut short. */
void status_line_show(struct status_line *line, const char *text)
{
	if (!line->out || !stream_is_in_foreground(line->out))
		return;
	size_t columns = stream_columns(line->out);
	size_t room = columns > ECHO_WIDTH ? columns - ECHO_WIDTH - 1 : 0;
	size_t width = strlen(text) > line->width ? strlen(text) : line->width;

	line->width = width < room ? width : room;
	fprintf(line->out, "\r%-*.*s", (int)line->width, (int)line->width, text);
	fflush(line->out);
}
