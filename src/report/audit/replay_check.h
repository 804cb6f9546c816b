/* Compares results.json and files/ with the run that playing the trace back has given. */
#ifndef REPORT_AUDIT_REPLAY_CHECK_H
#define REPORT_AUDIT_REPLAY_CHECK_H

#include "report/audit/audit.h"
#include "report/stored_results.h"

struct run_replay;

/* A run that is not finished saved its results at some earlier moment, and in other words. */
void replay_check_results(struct audit *audit, const struct stored_results *stored,
			  const struct run_replay *played, bool is_finished);
void replay_check_files(struct audit *audit, const struct run_replay *played);

#endif
