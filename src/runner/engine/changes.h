/* What each revision of the engine does otherwise than the one before. */
#ifndef RUNNER_ENGINE_CHANGES_H
#define RUNNER_ENGINE_CHANGES_H

#include "link/replay.h"
#include "results/results.h"

/* For a change to what results.json says about the run as a whole. */
#define NO_CASE ""

/*
 * The first whose records have the setting "repeats", and reports of layout 2. A folder that has
 * these and claims an earlier revision wants to be checked less strictly than it must be.
 */
enum {
	REVISION_WITH_REPEATS = 18
};

struct engine_change {
	const char *cases; /* a shell pattern; the checks before a run have the id "checks" */
	enum difference kind;

	/* With OTHER_VERDICTS: a case that had the first verdict may now get the second. */
	enum verdict was, now;
	const char *why;
};

/* The change that leads from this revision to the next. NULL for the present revision. */
const struct engine_change *engine_change_after(size_t revision);

#endif
