/* A run folder played back: the run as it stood when the trace ended, to audit or to resume. */
#ifndef RUNNER_ENGINE_RUN_REPLAY_H
#define RUNNER_ENGINE_RUN_REPLAY_H

#include "runner/engine/run.h"
#include "runner/engine/settings.h"

/* It must not move in memory once it is open. */
struct run_replay {
	struct replay replay;
	json_t *events;           /* those that the next two borrow from */
	struct settings settings; /* of the first execution */
	struct settings latest;

	const char *folder;
	char *inputs;
	struct ics ics;
	struct certset set;
	struct catalogue catalogue;
	struct decision *decisions;
	bool has_inputs; /* these have been loaded */
	const struct results *stored;

	struct run run;
	bool is_whole;       /* the last execution was not cut off */
	json_t *kept;        /* its members are the segments whose record stands without a replay */
	json_t *corrections; /* as revision_corrects() lists them */
	struct error unplayable; /* why the trace cannot be played back, if that is so */
};

/*
 * False if there is no trace to speak of. Otherwise `unplayable` and `replay.problems` tell how it
 * went. The caller closes `played` in either case. `stored` is the folder's results, or NULL.
 */
bool run_replay_open(struct run_replay *played, const char *folder, const struct results *stored,
		     struct replay_reader reader, struct error *error);
/* For a resumed run that allows the irreversible cases, or leaves more out. Verdicts stand. */
bool run_replay_choose(struct run_replay *played, const struct selection *selection,
		       struct error *error);

void run_replay_close(struct run_replay *played);

#endif
