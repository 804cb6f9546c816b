/* PC/SC has no time-out, so a card that asks for more time for ever would hold a run for ever. */
#ifndef LINK_DEADLINE_H
#define LINK_DEADLINE_H

#include "link/transport.h"

enum {
	DEFAULT_ANSWER_SECONDS = 120 /* a card may generate a key within one command */
};

/*
 * Takes over `inner`, and counts it as lost once a call has taken this long. That call cannot be
 * cancelled: it is left to itself, and closes `inner` if it ever returns.
 */
struct transport deadline_transport(struct transport inner, unsigned seconds);

/* NULL for any other transport, and for one that has been given up. */
const struct transport *deadline_inner(const struct transport *transport);

#endif
