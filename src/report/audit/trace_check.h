/*
 * Checks a trace against itself and the folder's suites, without the engine. It relies only on
 * what doc/formats.md says of a trace, so it holds for the record of any release.
 */
#ifndef REPORT_AUDIT_TRACE_CHECK_H
#define REPORT_AUDIT_TRACE_CHECK_H

#include "link/replay.h"
#include "report/audit/audit.h"
#include "report/audit/exchanges.h"
#include "results/buckets.h"

struct run_replay;
struct trace_checker;
struct traffic;

/* What the trace has of a case. A resumed run may have several segments for it. */
struct traced_case {
	size_t segments;
	json_t *verdict; /* the event of the last segment, or NULL */
	json_t *results; /* the events of its own steps and of its controls */
	size_t first;    /* the index of the last segment's first one */
};

struct trace_summary {
	struct trace_checker *checker;
	bool is_read; /* to its end */
	struct exchanges exchanges;
	struct buckets ids; /* each has one member: its index in `cases` */
	struct traced_case *cases;
	size_t count;
};

/*
 * Returns what takes the events while `played` reads them, which saves parsing them twice.
 * `traffic`, which may be NULL, gets the messages. The caller frees `summary`.
 */
struct replay_reader trace_check_begin(struct trace_summary *summary, struct audit *audit,
				       const struct run_replay *played, struct traffic *traffic);

/* Reads what it has not been given. Of a trace without suites, only the verdicts are gathered. */
void trace_check_end(struct trace_summary *summary);
void trace_summary_free(struct trace_summary *summary);

/* NULL if the trace does not have the case. */
const struct traced_case *traced_case(const struct trace_summary *summary, const char *id);

#endif
