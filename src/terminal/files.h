/* Selects and reads the chip's files. */
#ifndef TERMINAL_FILES_H
#define TERMINAL_FILES_H

#include "formats/lds/lds.h"
#include "terminal/terminal.h"

enum read_extent {
	READ_DECLARED,  /* what its header, or for EF.CVCA the standard, says it holds */
	READ_TO_THE_END /* all that the chip gives, for cases that judge the size */
};

bool terminal_select_application(struct terminal *terminal);
bool terminal_select_by_name(struct terminal *terminal, const char *application, struct view aid);

/* Replaces `content`. The file's directory must be the current one. */
bool terminal_read_file(struct terminal *terminal, enum lds_file file, struct file_address address,
			enum read_extent extent, struct buffer *content);

#endif
