/* Takes up a run folder again, of this release or an earlier one. It prints nothing. */
#ifndef REPORT_RESUMPTION_H
#define REPORT_RESUMPTION_H

#include "report/run_folder.h"
#include "report/stored_results.h"
#include "runner/engine/run_replay.h"

/* It must not move in memory once it is open. */
struct resumption {
	const char *folder;
	struct trace *trace; /* locked against other processes */
	struct stored_results stored;
	struct run_replay played;
	struct certset set;
	bool has_new_choice;
};

/*
 * Plays the trace back, and gives `reporting` the earlier particulars that it lacks. False if the
 * run cannot go on. The caller closes `resumption` in either case.
 */
bool resumption_open(struct resumption *resumption, const char *folder, struct reporting *reporting,
		     struct error *error);
void resumption_close(struct resumption *resumption);

/* Adds the --irreversible and --skip of `given` to the run's own. It borrows the patterns. */
bool resumption_choose(struct resumption *resumption, const struct selection *given,
		       struct error *error);

/*
 * If not, every case has its verdict, and resumption_finish() writes any reports that are missing.
 */
bool resumption_has_work(const struct resumption *resumption);
bool resumption_finish(const struct resumption *resumption, const struct reporting *reporting,
		       struct error *error);

/*
 * Loads what the folder does not keep: the statement's secrets, and the set with its keys from
 * `certificates`, or if that is NULL from where the run had it.
 */
bool resumption_load_keys(struct resumption *resumption, const char *certificates,
			  struct error *error);

/* Those of the run, with the ledger and the permissions that are `given` anew. */
struct settings resumption_settings(const struct resumption *resumption,
				    const struct settings *given);

#endif
