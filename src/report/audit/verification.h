/* Verifies a run folder of this release or an earlier one. doc/reports.md says what that shows. */
#ifndef REPORT_AUDIT_VERIFICATION_H
#define REPORT_AUDIT_VERIFICATION_H

#include "report/audit/audit.h"

/*
 * Takes the folder of a run, of a run on several samples, or of a final report. `signer` is a
 * certificate's path, or NULL. False only if the folder cannot be examined. The caller frees
 * `audit` in either case.
 */
bool audit_perform(struct audit *audit, const char *path, const char *signer, struct error *error);

/* The same for the folder of one run, and nothing else. */
bool audit_run(struct audit *audit, const char *path, const char *signer, struct error *error);

#endif
