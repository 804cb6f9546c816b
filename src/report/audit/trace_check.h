/*
 * Checks a trace against itself and the folder's suites, without the engine. It relies only on
 * what doc/formats.md says of a trace, so it holds for the record of any release.
 */
#ifndef REPORT_AUDIT_TRACE_CHECK_H
#define REPORT_AUDIT_TRACE_CHECK_H

#include "report/audit/audit.h"
#include "report/audit/exchanges.h"
#include "results/buckets.h"

struct catalogue;
struct traffic;

/* What the trace has of a case. A resumed run may have several segments for it. */
struct traced_case {
	size_t segments;
	json_t *verdict; /* the event of the last segment, or NULL */
	json_t *results; /* the events of its own steps and of its controls */
	size_t first;    /* the index of the last segment's first one */
};

struct trace_summary {
	bool is_read; /* to its end */
	struct exchanges exchanges;
	struct buckets ids; /* each has one member: its index in `cases` */
	struct traced_case *cases;
	size_t count;
};

/*
 * `catalogue` is NULL for a trace too early to name its suites; only its verdicts are gathered
 * then. `traffic`, which may be NULL, gets the messages. The caller frees `summary`.
 */
void trace_check(struct audit *audit, const struct catalogue *catalogue, size_t revision,
		 struct traffic *traffic, struct trace_summary *summary);
void trace_summary_free(struct trace_summary *summary);

/* NULL if the trace does not have the case. */
const struct traced_case *traced_case(const struct trace_summary *summary, const char *id);

#endif
