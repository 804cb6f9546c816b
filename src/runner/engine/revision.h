/*
 * What may differ between a record and this engine, from the changes since the record's revision.
 */
#ifndef RUNNER_ENGINE_REVISION_H
#define RUNNER_ENGINE_REVISION_H

#include "results/results.h"

size_t revision_present(void);

/* The flags of enum difference for a case, or for any if `case_id` is NULL. */
unsigned revision_differences(size_t revision, const char *case_id);

/*
 * True if a later revision has corrected this verdict, to `now` or, if that is NULL, to any. The
 * case is then named in `corrections`, an array that may be NULL.
 */
bool revision_corrects(size_t revision, const char *case_id, const char *recorded, const char *now,
		       json_t *corrections);

#endif
