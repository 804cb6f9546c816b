/* Selects and reads the chip's files. */
#ifndef TERMINAL_FILES_H
#define TERMINAL_FILES_H

#include "formats/lds/lds.h"
#include "terminal/terminal.h"

enum read_extent {
	READ_DECLARED,   /* what its header, or for EF.CVCA the standard, says it holds */
	READ_TO_THE_END, /* all that the chip gives, for cases that judge the size */
	READ_HEAD,       /* a few bytes, to see that it can be read */
};

bool terminal_select_application(struct terminal *terminal);
bool terminal_select_by_name(struct terminal *terminal, const char *application, struct view aid);

/*
 * Replaces `content`. The file's directory must be the current one. Outside a session the file is
 * read twice, unless repeats are off. A failure may set `reads_shortened`.
 */
bool terminal_read_file(struct terminal *terminal, enum lds_file file, struct file_address address,
			enum read_extent extent, struct buffer *content);

/* The same, but goes on after the bytes that `content` has. */
bool terminal_read_rest(struct terminal *terminal, enum lds_file file, struct file_address address,
			enum read_extent extent, struct buffer *content);

/* True once the chip has shown that reading the file by its SFI ends the session. */
bool terminal_needs_select(const struct terminal *terminal, enum lds_file file);

/* SELECT has worked where the SFI has not: remarks on that, and uses SELECT for all files. */
void terminal_notice_need_of_select(struct terminal *terminal, enum lds_file file);

/* True while a record of release 0.2.0 is played back, which must get that release's commands. */
bool terminal_replays_0_2(const struct terminal *terminal);

#endif
