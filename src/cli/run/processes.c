#include "cli/run/processes.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/system/process.h"
#include "cli/run/status_line.h"

struct watch {
	struct text_list sample_ids;
	struct run_progress *progress; /* of each sample; its process writes it */
	size_t ended;
	double start;
	struct status_line line;
};

static enum exit_status worse(enum exit_status a, enum exit_status b)
{
	static const int rank[] = {
		[EXIT_CLEAN] = 0,
		[EXIT_INCONCLUSIVE] = 1,
		[EXIT_WRONG_CALL] = 2,
		[EXIT_CASE_FAILED] = 3,
	};

	return rank[a] > rank[b] ? a : b;
}

static void print_not_started(void *self, size_t index, const char *cause)
{
	struct watch *watch = self;

	watch->ended++;
	text_print_line(stderr, "emrtdtest: %s: %s", watch->sample_ids.items[index], cause);
}

static void print_with_name(const char *sample_id, struct view output)
{
	char *name = text_clean(sample_id);
	bool starts_line = true;

	for (size_t i = 0; i < output.size; i++) {
		if (starts_line && output.at[i] == '\n')
			continue;
		if (starts_line)
			printf("[%s] ", name);
		putchar(output.at[i]);
		starts_line = output.at[i] == '\n';
	}
	if (!starts_line)
		putchar('\n');
	fflush(stdout);
	free(name);
}

static void print_block(void *self, size_t index, struct view output, struct view errors)
{
	struct watch *watch = self;

	watch->ended++;
	watch->progress[index].has_estimate = false;
	status_line_erase(&watch->line);
	print_with_name(watch->sample_ids.items[index], output);
	if (errors.size > 0)
		fwrite(errors.at, 1, errors.size, stderr);
}

/* The clock moves even while every chip is slow to answer. */
static void show_progress(void *self)
{
	struct watch *watch = self;
	struct run_progress sum = { 0 };
	unsigned seconds = (unsigned)(clock_seconds() - watch->start);

	for (size_t i = 0; i < watch->sample_ids.count; i++)
		run_progress_add(&sum, &watch->progress[i]);
	status_line_show(&watch->line,
			 label_format("%u:%02u  %zu of %zu samples, %s", seconds / 60, seconds % 60,
				      watch->ended, watch->sample_ids.count,
				      run_progress_label(&sum).text)
				 .text);
}

size_t processes_fork(struct text_list sample_ids, bool prints_json, struct run_progress **progress,
		      enum exit_status *status)
{
	const size_t count = sample_ids.count;
	struct watch watch = {
		.sample_ids = sample_ids,
		.progress = process_share(count * sizeof(*watch.progress)),
		.start = clock_seconds(),
		.line = status_line_open(prints_json),
	};
	const struct process_watcher watcher = { print_not_started, print_block, show_progress,
						 &watch };
	int *statuses = memory_alloc(count, sizeof(*statuses));
	size_t index = process_fork(count, statuses, &watcher);

	*progress = index < count ? &watch.progress[index] : NULL;
	*status = EXIT_CLEAN;
	for (size_t i = 0; index == count && i < count; i++) {
		bool is_ours = statuses[i] >= EXIT_CLEAN && statuses[i] <= EXIT_INCONCLUSIVE;

		*status =
			worse(*status, is_ours ? (enum exit_status)statuses[i] : EXIT_INCONCLUSIVE);
	}
	free(statuses);
	return index;
}
