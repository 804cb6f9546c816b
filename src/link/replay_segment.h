/* The present segment of a replay: comparing its events, leaving it, and joining the next. */
#ifndef LINK_REPLAY_SEGMENT_H
#define LINK_REPLAY_SEGMENT_H

#include "link/replay.h"

#define REPLAY_CUT_OFF "the run was cut off"

/* `case_id` may be NULL. */
void segment_begin(struct replay *replay, const char *case_id);
void segment_end(struct replay *replay);
void segment_free(struct replay_segment *segment);

/* Uses up the next event, which the engine has produced too. */
void segment_take(struct replay *replay);

/* The engine cannot go on with the trace. That is a `problem` unless the segment allows `kind`. */
void segment_leave(struct replay *replay, enum difference kind, const char *problem);

/* replay_compare.c. Sets `error` at the end of the execution's events. */
void segment_compare(struct replay *replay, json_t *derived, struct error *error);

#endif
