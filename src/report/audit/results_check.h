/* Checks results.json and files/ without playing the run back. */
#ifndef REPORT_AUDIT_RESULTS_CHECK_H
#define REPORT_AUDIT_RESULTS_CHECK_H

#include "report/audit/trace_check.h"
#include "report/stored_results.h"

struct features;
struct run_replay;

/* Each verdict against its steps, and the counts against the verdicts. */
void results_check_sums(struct audit *audit, const struct stored_results *stored);

/* A run that is not finished saved its results at some earlier moment. */
void results_check_trace(struct audit *audit, const struct results *stored,
			 const struct trace_summary *trace, const struct run_replay *played,
			 bool is_finished);

/* Each of files/ must have been read. */
void results_check_files(struct audit *audit, const struct exchanges *exchanges);

/*
 * Judges a case again if it is a rule on a file: that of files/, or else the one that `exchanges`
 * shows. That and `declared` may be NULL. True if the case is such a rule.
 */
bool results_check_rule(struct audit *audit, const struct case_result *stored, size_t revision,
			const struct features *declared, const struct exchanges *exchanges);

/*
 * A verdict that differs from this release's is a correction or a problem. True if it is the same.
 */
bool results_check_verdict(struct audit *audit, const struct case_result *stored,
			   const struct case_result *derived, size_t revision, const char *source);

/* True if the two have the same passes and steps with the same verdicts, in whatever words. */
bool results_have_same_steps(const struct case_result *a, const struct case_result *b);

#endif
