/*
 * A run is judged by its folder's own plans and suites, so an edit there needs a check of its own.
 */
#ifndef REPORT_AUDIT_SUITES_CHECK_H
#define REPORT_AUDIT_SUITES_CHECK_H

#include "report/audit/audit.h"

struct run_replay;

/* Each file of the plans must be one that this release or an earlier one has shipped. */
void suites_check(struct audit *audit, const struct run_replay *played);

#endif
