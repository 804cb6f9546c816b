/* The last line of a terminal, which is written over as a run goes on. Nothing else gets it. */
#ifndef CLI_RUN_STATUS_LINE_H
#define CLI_RUN_STATUS_LINE_H

#include <stdbool.h>
#include <stdio.h>

struct status_line {
	FILE *out;    /* NULL without a terminal to show it on */
	size_t width; /* of what it shows now */
};

struct status_line status_line_open(bool prints_json);

/* `text` is ASCII. */
void status_line_show(struct status_line *line, const char *text);

/* Call it before anything else is printed. */
void status_line_erase(struct status_line *line);

#endif
