/* A run: the planned cases, one after the other, on one sample. */
#ifndef RUNNER_RUN_H
#define RUNNER_RUN_H

#include "runner/plan.h"
#include "runner/sample.h"

struct run_observer {
	/* Called as each case gets its verdict; it is the last of `results`. */
	void (*case_done)(void *self, const struct results *results,
			  const struct decision *decision);

	/* Asked between cases. */
	bool (*interrupted)(void *self);
	void *self;
};

/* Gives every case of the catalogue a verdict, whatever happens to the reader. */
void run_cases(const struct catalogue *catalogue, const struct decision *plan,
	       struct sample *sample, const struct run_observer *observer, struct results *results);

#endif
