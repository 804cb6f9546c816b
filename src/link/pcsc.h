/* Readers, through pcsc-lite. Every error names its remedy. */
#ifndef LINK_PCSC_H
#define LINK_PCSC_H

#include "link/transport.h"

enum slot_state {
	CARD_ABSENT,
	CARD_PRESENT,
	CARD_MUTE,
	CARD_IN_USE
};

struct reader {
	char *name;
	enum slot_state card;
	struct buffer atr;
};

struct reader_list {
	struct reader *readers;
	size_t count;
};

/* Having no reader is an error. */
bool pcsc_list(struct reader_list *list, struct error *error);
void pcsc_list_free(struct reader_list *list);

/* `choice` is an index, a name, or a part of just one name. If empty, it is the one with a card. */
const struct reader *pcsc_choose(const struct reader_list *list, const char *choice,
				 struct error *error);

/*
 * Connects to the card exclusively. A power cycle leaves it off for `pause_ms`. A card that drops
 * off is waited for a few seconds.
 */
bool pcsc_open(const char *reader, unsigned pause_ms, struct transport *transport,
	       struct error *error);

enum pcsc_status {
	PCSC_CONNECTED,
	PCSC_NO_SUCH_READER, /* the choice matches none of the readers, or several */
	PCSC_FAILED,
};

/* Chooses and opens a reader, with a time limit for each answer as link/deadline.h has it. */
enum pcsc_status pcsc_connect(const char *choice, unsigned pause_ms, unsigned answer_seconds,
			      struct transport *transport, struct error *error);

/* What the reader declares as SCARD_ATTR_MAXINPUT. 0 if nothing, or if it is not of pcsc_connect().
 */
size_t pcsc_max_input(const struct transport *transport);

#endif
