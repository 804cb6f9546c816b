/* --verbose: the APDUs of a run as they go. It leaves out what the reports do. */
#ifndef CLI_RUN_APDU_LOG_H
#define CLI_RUN_APDU_LOG_H

#include "report/traffic.h"

/* Starts as { .out = stream }. */
struct apdu_log {
	FILE *out;
	struct traffic traffic;
	size_t printed; /* a response waits, since its plain form is the next line of the trace */
	struct label place; /* the latest heading */
};

void apdu_log_add(struct apdu_log *log, const struct trace_entry *entry);
void apdu_log_close(struct apdu_log *log);

#endif
