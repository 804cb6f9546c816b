/* The schema of suites: suites/suite.xsd, with its last part made anew from the step types. */
#ifndef RUNNER_SUITE_SCHEMA_H
#define RUNNER_SUITE_SCHEMA_H

#include "base/xml/xml_file.h"

/* For xml_load_with(). The caller frees it. */
struct xml_schema suite_schema(void);

/* Replaces `text` by the whole schema, for an editor. */
bool suite_schema_text(struct buffer *text, struct error *error);

#endif
