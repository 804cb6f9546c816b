/*
 * The three ways to type a step: its XML element, the same as `name attribute=value ...`, and an
 * APDU in hex.
 */
#ifndef RUNNER_SHELL_SYNTAX_H
#define RUNNER_SHELL_SYNTAX_H

#include "base/error.h"
#include "base/text.h"

/* True for a line that holds just a comment, with # or as in XML. */
bool syntax_is_comment(struct view line);

/* Without the white space around it, and without a comment that starts with #. */
struct view syntax_strip(struct view line);

/* True for XML whose element has not ended. */
bool syntax_is_unfinished(struct view text);

/* Whether `line` can be the next of such XML. A lost ">" must not swallow a whole script. */
bool syntax_continues(struct view unfinished, struct view line);

bool syntax_is_apdu(const char *line);

/*
 * Appends the element that a line of any of the three kinds stands for. A word without a value
 * starts an element inside the first, such as an edit.
 */
bool syntax_to_xml(const char *line, struct buffer *xml, struct error *error);

#endif
