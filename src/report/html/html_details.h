/* What was found out about a subject, as words in report.html. */
#ifndef REPORT_HTML_HTML_DETAILS_H
#define REPORT_HTML_HTML_DETAILS_H

#include <stdio.h>

#include "base/json.h"

/* Takes any JSON object, or NULL. It leaves out the members that have no value. */
void html_details(FILE *out, json_t *details);

#endif
