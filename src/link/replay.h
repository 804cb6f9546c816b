/*
 * Plays a trace back. The terminal gets the recorded responses and randomness, and each event
 * that it then produces is held against the recorded one, so every MAC and verdict is made anew.
 *
 * A trace has an execution for each process that wrote to it: one from "start", and one from each
 * "resume". Where an execution's events end, its link is lost, as it was for that process.
 */
#ifndef LINK_REPLAY_H
#define LINK_REPLAY_H

#include "crypto/entropy.h"
#include "link/link.h"

/* It must not move in memory once it is open. */
struct replay {
	struct buffer text;
	size_t lines; /* the whole ones that have been used up */
	size_t size;  /* and their bytes */
	json_t *next; /* the event after those, or NULL at the end */
	size_t next_size;
	size_t response_line; /* of the latest response */

	struct entropy entropy;
	json_t *problems; /* a sentence for each place where the trace is not what it should be */
	bool derailed;    /* by a problem after which nothing can be compared */
	size_t macs;      /* the responses whose MAC has verified again */
};

/* The caller closes `replay` in either case. */
bool replay_open(struct replay *replay, const char *folder, struct error *error);
void replay_close(struct replay *replay);

/* Uses up the next event if it has this name, or any if that is NULL. The caller releases it. */
json_t *replay_take(struct replay *replay, const char *name);

/* Connects `link` for one execution. replay_detach() is true if that was not cut short. */
void replay_attach(struct replay *replay, struct link *link);
bool replay_detach(struct replay *replay, struct link *link);

/* True, with the recorded cause, if the link was halted at this point. */
bool replay_halts(const struct replay *replay, struct error *cause);

/* Adds a problem with the line that comes next, and gives up. */
void replay_derail(struct replay *replay, const char *problem);

#endif
