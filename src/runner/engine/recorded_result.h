/* What the trace records for a segment in which this engine differs from the one that wrote it. */
#ifndef RUNNER_ENGINE_RECORDED_RESULT_H
#define RUNNER_ENGINE_RECORDED_RESULT_H

#include "link/replay.h"
#include "runner/suite/catalogue.h"

struct sample;

/* The control or procedure whose steps the trace has under this pass. NULL for a case's own. */
const struct command_case *recorded_helper(const struct catalogue *catalogue, const char *pass);

/*
 * Replaces the engine's `result`. The details come from `stored`, the folder's results, if they
 * have this very verdict. It may be NULL.
 */
void recorded_result(const struct replay_segment *segment, const struct catalogue *catalogue,
		     const struct results *stored, struct case_result *result);

/*
 * Tells `sample` what a run tries only once, and this segment has tried. The engine would otherwise
 * try it in each case that follows, and leave the trace there too.
 */
void recorded_memory(const struct replay_segment *segment, const struct catalogue *catalogue,
		     struct sample *sample);

/* Replaces the content of `checks`, if the segment has any. */
void recorded_checks(const struct replay_segment *segment, json_t *checks);

/* Puts the recorded repeats of a segment in the place of those that the engine has made there. */
void recorded_repeats(const struct replay_segment *segment, struct repeats *repeats);

#endif
