/* Checks a final report: each run in it, and then the merge by making it again. */
#ifndef REPORT_AUDIT_FINAL_CHECK_H
#define REPORT_AUDIT_FINAL_CHECK_H

#include "report/audit/audit.h"
#include "report/audit/manifest.h"
#include "report/stored_results.h"

/* `files` are those of the whole folder. */
void final_check(struct audit *audit, const struct stored_results *stored,
		 const struct manifest *files);

#endif
