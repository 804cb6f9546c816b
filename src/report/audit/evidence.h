/* The part of an audit that needs no replay: the manifest, its signature, and the reports. */
#ifndef REPORT_AUDIT_EVIDENCE_H
#define REPORT_AUDIT_EVIDENCE_H

#include "report/audit/manifest.h"

/*
 * Like manifest_check(). Also writes the reports again from the results and the trace, and counts
 * one that comes out differently as a problem, unless the folder has an earlier layout of them.
 */
bool evidence_check(const char *folder, const char *trusted, struct manifest_check *check,
		    struct error *error);

#endif
