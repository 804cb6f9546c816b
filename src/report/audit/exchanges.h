/*
 * Follows the commands and responses of a trace with nothing but the session keys that it records.
 */
#ifndef REPORT_AUDIT_EXCHANGES_H
#define REPORT_AUDIT_EXCHANGES_H

#include "formats/lds/lds.h"
#include "terminal/terminal.h"

/* What successive READ BINARY commands have brought, from offset 0 on. */
struct file_reading {
	enum lds_file file; /* FILE_COUNT if its address is not a usual one */
	struct buffer content;
};

/* Starts zero-initialised. */
struct exchanges {
	struct sm_channel channel;
	struct buffer command; /* the latest, before its protection */
	bool is_protected;
	bool is_edited;           /* the case spoils the next one on purpose */
	struct buffer answer;     /* as it came, with any pieces joined */
	struct response response; /* and as the terminal took it */
	bool is_answered;

	bool in_application;
	enum lds_file current;
	struct file_reading *readings;
	size_t reading_count;
};

/* Takes each event of the trace. False if it does not go with those before it. */
bool exchanges_follow(struct exchanges *exchanges, const json_t *event, struct error *error);
void exchanges_free(struct exchanges *exchanges);

/* True if some file was read with this content. */
bool exchanges_show(const struct exchanges *exchanges, struct view content);

/* The longest reading of a file, or NO_BYTES. */
struct view exchanges_file(const struct exchanges *exchanges, enum lds_file file);

#endif
