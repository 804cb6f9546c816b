/*
 * A copy for outsiders. It is built from what is known to be harmless, so that a field which is
 * added to a run later stays out. Cryptograms and MACs stay out too: those of BAC and PACE let a
 * password be tried offline, and so does the hash of a statement.
 */
#ifndef REPORT_EXPORT_REDACT_H
#define REPORT_EXPORT_REDACT_H

#include "report/record.h"

struct redacted {
	struct results results;
	json_t *facts;
	struct traffic traffic;
	struct manifest no_files;
};

/* The result borrows from `copy`, and the catalogue's entries from `record`. */
struct run_record redact(const struct run_record *record, struct redacted *copy);

/* The same, with the words of the steps that are no rules on files, and the commands' public data.
 */
struct run_record redact_for_vendor(const struct run_record *record, struct redacted *copy);
void redacted_free(struct redacted *copy);

#endif
