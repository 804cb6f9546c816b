/* A transport that spoils some exchanges of another, as a contactless link and its reader do. */
#ifndef LINK_GLITCH_H
#define LINK_GLITCH_H

#include "link/transport.h"

enum glitch_kind {
	GLITCH_LOST_COMMAND,
	GLITCH_LOST_ANSWER,
	GLITCH_LOST_COMMAND_6300,
	GLITCH_LOST_ANSWER_6300,
	GLITCH_POWER_LOSS,
	GLITCH_CUT,
	GLITCH_FLIP,
	GLITCH_MUTE,
	GLITCH_READER_ERROR,
	GLITCH_DROP,
	GLITCH_KIND_COUNT
};

enum {
	GLITCHES_MAX = 64
};

/* Starts zero-initialised. */
struct glitch_plan {
	struct {
		enum glitch_kind kind;
		unsigned apdu; /* counted from 1 */
	} each[GLITCHES_MAX];
	size_t count;
	unsigned one_in; /* and of any kind at random, at one of so many APDUs; or 0 */
	unsigned seed;
};

const char *glitch_name(enum glitch_kind kind);

/* Adds KIND@N. An error lists the kinds. */
bool glitch_plan_add(struct glitch_plan *plan, const char *text, struct error *error);

static inline bool glitch_plan_is_empty(const struct glitch_plan *plan)
{
	return plan->count == 0 && plan->one_in == 0;
}

/* Takes over `inner`. */
struct transport glitch_transport(struct transport inner, const struct glitch_plan *plan);

#endif
