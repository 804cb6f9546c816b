/* Text inside HTML or XML. */
#ifndef BASE_XML_MARKUP_H
#define BASE_XML_MARKUP_H

#include <stdio.h>

/* Prints text as text in HTML or XML, also in an attribute. NULL prints nothing. */
void markup_text(FILE *out, const char *text);

/* The same between two pieces of markup. */
void markup_between(FILE *out, const char *before, const char *text, const char *after);

#endif
