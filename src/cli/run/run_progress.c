#include "cli/run/run_progress.h"

#include "base/date.h"
#include "runner/engine/run.h"

void run_timing_note(struct run_timing *timing, const struct run *run)
{
	size_t index = run->results.count - 1;
	double now = clock_seconds();
	struct case_times *times =
		run->catalogue->entries[index].rule ? &timing->on_files : &timing->with_commands;

	if (run->decisions[index].runs) {
		times->cases++;
		times->seconds += now - timing->case_start;
	}
	timing->case_start = now;
}

static double mean_seconds(const struct case_times *times)
{
	return times->cases > 0 ? times->seconds / (double)times->cases : 0;
}

/* A case on a file mostly sends nothing, so its time says nothing about one with commands. */
struct run_progress run_progress_of(const struct run *run, const struct run_timing *timing)
{
	struct run_progress progress = {
		.failed = results_count(&run->results, VERDICT_FAIL),
		.has_estimate = timing->on_files.cases + timing->with_commands.cases > 0,
	};

	for (size_t i = 0; i < run->catalogue->count; i++) {
		if (!run->decisions[i].runs)
			continue;
		progress.total++;
		if (i < run->results.count) {
			progress.done++;
		} else if (run->catalogue->entries[i].rule) {
			progress.seconds_left += mean_seconds(&timing->on_files);
		} else {
			progress.seconds_left += mean_seconds(&timing->with_commands);
			progress.has_estimate = timing->with_commands.cases > 0;
		}
	}
	return progress;
}

void run_progress_add(struct run_progress *sum, const struct run_progress *other)
{
	sum->done += other->done;
	sum->total += other->total;
	sum->failed += other->failed;
	sum->has_estimate |= other->has_estimate;
	if (other->has_estimate && other->seconds_left > sum->seconds_left)
		sum->seconds_left = other->seconds_left;
}

static struct label time_left(const struct run_progress *progress)
{
	const double minute = 60;

	if (!progress->has_estimate)
		return (struct label){ "" };
	if (progress->seconds_left < 1.5 * minute)
		return label_format(", about %u s left", (unsigned)progress->seconds_left + 1);
	return label_format(", about %.0f min left", progress->seconds_left / minute);
}

struct label run_progress_label(const struct run_progress *progress)
{
	struct label failed = label_format(", %zu failed", progress->failed);

	return label_format("%zu of %zu cases%s%s", progress->done, progress->total,
			    progress->failed > 0 ? failed.text : "", time_left(progress).text);
}
