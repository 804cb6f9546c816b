#include "cli/run/processes.h"

#include <stdlib.h>

#include "base/memory.h"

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

static void print_not_started(size_t index, const char *cause)
{
	text_print_line(stderr, "emrtdtest: sample %zu: %s", index + 1, cause);
}

size_t processes_fork(size_t count, enum exit_status *status)
{
	int *statuses = memory_alloc(count, sizeof(*statuses));
	size_t index = process_fork(count, statuses, print_not_started);

	*status = EXIT_CLEAN;
	for (size_t i = 0; index == count && i < count; i++) {
		bool is_ours = statuses[i] >= EXIT_CLEAN && statuses[i] <= EXIT_INCONCLUSIVE;

		*status =
			worse(*status, is_ours ? (enum exit_status)statuses[i] : EXIT_INCONCLUSIVE);
	}
	free(statuses);
	return index;
}
