/*
 * Plays a trace back. The terminal gets the recorded responses and randomness, and each event
 * that it then produces is compared with the recorded one, so every MAC and verdict is made anew.
 *
 * A trace has an execution for each process that wrote to it: one from "start", and one from each
 * "resume". Where an execution's events end, its link is lost, as it was for that process.
 *
 * An execution has a segment for its checks and for each case. Where an earlier engine may have
 * gone another way, the replay leaves the trace there, and joins it again at the next segment.
 */
#ifndef LINK_REPLAY_H
#define LINK_REPLAY_H

#include "crypto/entropy.h"
#include "link/link.h"

/* How the events of a segment may differ from the recorded ones. These are flags. */
enum difference {
	OTHER_WORDS = 1 << 0,    /* also new fields, and new kinds of event */
	OTHER_SEQUENCE = 1 << 1, /* more, fewer or other commands and checks */
	OTHER_BYTES = 1 << 2,    /* the same command with other data, or other keys */
	OTHER_VERDICTS = 1 << 3, /* of a step or a control, on the same responses */
};

struct replay_segment {
	char *case_id;    /* NULL between the segments */
	size_t line;      /* its first */
	unsigned allowed; /* of enum difference */
	bool differs;
	bool is_left; /* the engine has not seen the rest of it */

	json_t *events;        /* the recorded ones, without those of the link and the terminal */
	json_t *recorded;      /* its event "verdict", or NULL */
	json_t *derived;       /* the engine's, or NULL */
	size_t apdus;          /* as recorded */
	size_t power_cycles;   /* likewise */
	bool has_step_command; /* one of them belongs to a numbered step */
	size_t keys;           /* the sets of session keys since its last power cycle */
	bool has_renewed_keys; /* a response came under the second such set */
};

struct replay_reader {
	void (*take)(void *self, size_t line, json_t *event);
	void *self;
};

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
	bool has_stopped; /* at a problem after which nothing can be compared */
	size_t macs;      /* the responses whose MAC has verified again */

	/* The caller may set these two. Without them, every difference is a problem. */
	unsigned (*allowed_in)(void *self, const char *case_id);
	void *self;

	/* It may set this too, to be shown each event that is used up. */
	struct replay_reader reader;

	struct link *link;
	struct link before;               /* its counts and its loss when the segment began */
	struct replay_segment segment;    /* the present one */
	struct replay_segment *differing; /* those that have ended, and differ */
	size_t differing_count;
};

/* The caller closes `replay` in either case. */
bool replay_open(struct replay *replay, const char *folder, struct error *error);
void replay_close(struct replay *replay);

/* Uses up the next event if it has this name, or any if that is NULL. The caller releases it. */
json_t *replay_take(struct replay *replay, const char *name);

/* The next event, or NULL once those of the execution are used up. */
const json_t *replay_upcoming(const struct replay *replay);

/* Both add a problem with the line that comes next. The second also gives up. */
void replay_add_problem(struct replay *replay, const char *problem);
void replay_stop(struct replay *replay, const char *problem);

/* replay_link.c. Connects `link` for one execution. Detaching is true if that was not cut short. */
void replay_attach(struct replay *replay, struct link *link);
bool replay_detach(struct replay *replay, struct link *link);

/* True, with the recorded cause, if the link was halted at this point. */
bool replay_halts(const struct replay *replay, struct error *cause);

/* True if the trace goes on with this segment, and may do so against the engine's own choice. */
bool replay_demands(const struct replay *replay, const char *case_id);

#endif
