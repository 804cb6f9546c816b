/* A transport under the eye of the trace. Every byte to or from a card passes through here. */
#ifndef LINK_LINK_H
#define LINK_LINK_H

#include "link/answer.h"
#include "link/repeats.h"
#include "link/trace.h"
#include "link/transport.h"

struct link {
	struct transport transport;
	struct trace *trace; /* may be NULL */
	struct buffer atr;
	size_t apdus;
	size_t power_cycles;
	struct error lost; /* why nothing more will be sent, once that is so */

	/* The owner sets these, and the mode of `repeats`. */
	bool has_reader;              /* whose own status words are no answers */
	const uint16_t *own_statuses; /* those of them that the chip makes too */
	size_t own_status_count;
	size_t reader_max_input; /* what the reader declares as SCARD_ATTR_MAXINPUT, or 0 */

	struct repeats repeats;
	struct link_answer answer; /* the latest */
	struct link_answer
		irregular; /* the first that a glitch could explain; no command while none */
	size_t apdus_at_power_cycle;
	bool is_in_application; /* one has been selected, and no power cycle has followed */
	bool has_returned;      /* the card was away, and nobody has seen yet that it is the same */
};

/*
 * Sends a command and collects the response, through GET RESPONSE if the card answers 61xx.
 * `plain` is the command before protection, for the trace, or empty. A response of true has at
 * least its status word.
 */
bool link_exchange(struct link *link, struct view command, struct view plain,
		   struct buffer *response, struct error *error);

bool link_power_cycle(struct link *link, struct error *error);

/* For the terminal, if the latest answer's MAC does not verify. */
void link_note_damage(struct link *link);

void link_forget_irregular(struct link *link);

/* Sends nothing from now on, for a cause that lies outside the link. */
void link_halt(struct link *link, const struct error *cause);

/* True once the card, the reader or the trace has gone, or the link has been halted. */
bool link_is_lost(struct link *link);

/* Closes the transport but not the trace. */
void link_close(struct link *link);

#endif
