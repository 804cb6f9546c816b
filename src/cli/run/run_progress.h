/* How far a run is, and how long it will still take. */
#ifndef CLI_RUN_RUN_PROGRESS_H
#define CLI_RUN_RUN_PROGRESS_H

#include "base/text.h"

struct run;

/* Only the cases that are to run count. */
struct run_progress {
	size_t done, total, failed;
	bool has_estimate;
	double seconds_left;
};

struct case_times {
	size_t cases;
	double seconds;
};

/* How fast the cases of this execution have been. Starts zero-initialised. */
struct run_timing {
	double case_start; /* the caller sets it once the checks are done */
	struct case_times on_files, with_commands;
};

/* Call it as each case gets its verdict. */
void run_timing_note(struct run_timing *timing, const struct run *run);

struct run_progress run_progress_of(const struct run *run, const struct run_timing *timing);

/* For a run that goes on at the same time. */
void run_progress_add(struct run_progress *sum, const struct run_progress *other);

/* Such as "57 of 140 cases, 2 failed, about 3 min left". */
struct label run_progress_label(const struct run_progress *progress);

#endif
