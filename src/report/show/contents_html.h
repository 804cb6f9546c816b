/* The section of a report that shows what `read` has found in a sample. */
#ifndef REPORT_SHOW_CONTENTS_HTML_H
#define REPORT_SHOW_CONTENTS_HTML_H

#include <stdio.h>

struct run_record;

/* Prints nothing for another kind of run, an excerpt or a redacted copy. */
void contents_html_print(FILE *out, const struct run_record *record);

#endif
