/* --verbose: the APDUs of a run as they go. Like the reports, it never gets a PIN or a key. */
#ifndef CLI_RUN_APDU_LOG_H
#define CLI_RUN_APDU_LOG_H

#include "report/traffic.h"

/* Starts as { .out = stream }. */
struct apdu_log {
	FILE *out;
	struct traffic waiting; /* a response, whose plain form is the trace's next line */
	struct label place;     /* the latest heading */
};

void apdu_log_add(struct apdu_log *log, const struct trace_entry *entry);
void apdu_log_close(struct apdu_log *log);

#endif
