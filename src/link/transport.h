/* The seam that moves raw bytes to a card: PC/SC and the simulated chip both fit behind it. */
#ifndef LINK_TRANSPORT_H
#define LINK_TRANSPORT_H

#include "base/bytes.h"
#include "base/error.h"

enum transport_result {
	TRANSPORT_OK,
	TRANSPORT_FAILED, /* this exchange; a power cycle may help */
	TRANSPORT_LOST,   /* the card, the reader or the daemon is gone */
	/*
	 * The card had gone, and a card is back. An exchange has failed then; a power cycle has its
	 * ATR. The engine finds out whether it is the same chip.
	 */
	TRANSPORT_RETURNED,
};

/* Each replaces the content of its buffer. */
struct transport_ops {
	enum transport_result (*exchange)(void *self, struct view command, struct buffer *response,
					  struct error *error);
	enum transport_result (*power_cycle)(void *self, struct buffer *atr, struct error *error);
	void (*close)(void *self);
};

struct transport {
	const struct transport_ops *ops;
	void *self;
	const char *name;
};

static inline void transport_close(struct transport *transport)
{
	if (transport->ops)
		transport->ops->close(transport->self);
	transport->ops = NULL;
}

#endif
