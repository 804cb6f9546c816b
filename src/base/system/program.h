/* Runs another program, without a shell and within a time limit. */
#ifndef BASE_SYSTEM_PROGRAM_H
#define BASE_SYSTEM_PROGRAM_H

#include "base/bytes.h"
#include "base/error.h"

struct program_result {
	bool timed_out;
	int signal_number; /* that ended it, or 0 */
	int exit_status;
	struct buffer output, errors; /* the last 2 KiB of each */
};

/*
 * `words` ends with NULL. False if the program cannot be started; the error gives only the cause.
 * Nothing that it started outlives the call. The caller frees `result` in either case.
 */
bool program_run(char *const *words, double seconds, struct program_result *result,
		 struct error *error);
void program_result_free(struct program_result *result);

#endif
