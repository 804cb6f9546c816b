/*
 * Lines from standard input. On a terminal, and with libedit, they can be edited, recalled and
 * completed. The history is never written to a file, since a line may hold a password.
 */
#ifndef BASE_SYSTEM_LINE_EDITOR_H
#define BASE_SYSTEM_LINE_EDITOR_H

#include <jansson.h>

#include "base/bytes.h"

struct line_editor;

/* Appends to `words` all that may follow `before`, which ends where a word or a value starts. */
typedef void line_completer(const void *self, const char *before, json_t *words);

struct line_editor *line_editor_open(line_completer *complete, const void *self)
	__attribute__((returns_nonnull));
void line_editor_close(struct line_editor *editor);

/* False if this build lacks libedit. */
bool line_editor_can_edit(void);

/*
 * Replaces `line` by the next, without its end and cut at `limit` bytes. False at the end of the
 * input. Only a terminal gets the prompt.
 */
bool line_editor_read(struct line_editor *editor, const char *prompt, size_t limit,
		      struct buffer *line);

#endif
