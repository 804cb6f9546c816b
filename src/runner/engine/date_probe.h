/*
 * A chip does not tell its current date, but which certificates it still accepts does. A case that
 * relies on one that may have expired would fail a sound chip, or pass for the wrong reason.
 */
#ifndef RUNNER_ENGINE_DATE_PROBE_H
#define RUNNER_ENGINE_DATE_PROBE_H

#include "runner/sample/sample.h"
#include "runner/suite/catalogue.h"

enum date_state {
	DATE_UNPROBED,
	DATE_NO_OBJECTION,
	DATE_MOVED,
	DATE_ALL_REFUSED, /* or the set has another key under the sample's name */
};

struct date_finding {
	enum date_state state;
	struct date
		valid_until;    /* if it has moved: certificates that last until then still serve */
	const char *after_case; /* the case after which it was found, or NULL */
};

/* Sends only certificates that cannot move the date. The trace files them under `case_id`. */
struct date_finding date_probe(struct sample *sample, const struct catalogue *catalogue,
			       const char *case_id);

/* Makes the case inconclusive if the finding stands in its way. */
bool date_blocks(const struct date_finding *finding, const struct certset *set,
		 const struct command_case *test, struct case_result *result);

bool case_sends_certificates(const struct command_case *test);

#endif
