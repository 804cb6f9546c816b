/* From a statement to a run that can start. All that can be wrong with the input shows here. */
#ifndef RUNNER_ENGINE_PREPARATION_H
#define RUNNER_ENGINE_PREPARATION_H

#include "runner/engine/run.h"

struct preparation {
	struct ics ics;
	struct catalogue catalogue;
	struct certset set;
	struct decision *decisions;
	struct run run;
};

/*
 * `certificates` is NULL for the set that the statement names. The caller frees `preparation`,
 * which starts as zeros, in either case.
 * A signature card's passwords may be asked for on the terminal.
 */
bool preparation_load(struct preparation *preparation, const char *ics_path,
		      const char *certificates, struct text_list own_suites,
		      const struct selection *selection, struct error *error);

/* The same, once the caller has loaded `preparation->ics`. */
bool preparation_complete(struct preparation *preparation, const char *certificates,
			  struct text_list own_suites, const struct selection *selection,
			  struct error *error);

/* NULL without a certificate set. */
const struct certset *preparation_set(const struct preparation *preparation);

void preparation_free(struct preparation *preparation);

#endif
