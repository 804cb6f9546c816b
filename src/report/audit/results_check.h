/* Checks results.json and files/ without playing the run back. */
#ifndef REPORT_AUDIT_RESULTS_CHECK_H
#define REPORT_AUDIT_RESULTS_CHECK_H

#include "report/audit/trace_check.h"
#include "report/stored_results.h"

struct run_replay;

/* Each verdict against its steps, and the counts against the verdicts. */
void results_check_sums(struct audit *audit, const struct stored_results *stored);

/* A run that is not finished saved its results at some earlier moment. */
void results_check_trace(struct audit *audit, const struct results *stored,
			 const struct trace_summary *trace, const struct run_replay *played,
			 bool is_finished);

/* Each of files/ must have been read. */
void results_check_files(struct audit *audit, const struct exchanges *exchanges);

/* One of files/. False if it is absent or cannot be read. */
bool results_read_saved(const struct audit *audit, enum lds_file file, struct buffer *content);

/*
 * A verdict that differs from this release's is a correction or a problem. True if it is the same.
 */
bool results_check_verdict(struct audit *audit, const struct case_result *stored,
			   const struct case_result *derived, size_t revision, const char *source);

/* True if the two have the same passes and steps with the same verdicts, in whatever words. */
bool results_have_same_steps(const struct case_result *a, const struct case_result *b);

#endif
