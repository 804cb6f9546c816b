/* report.html: one file that needs no network, and is whole without its script. */
#ifndef REPORT_HTML_HTML_H
#define REPORT_HTML_HTML_H

#include "report/record.h"

void html_print(FILE *out, const struct run_record *record);

#endif
