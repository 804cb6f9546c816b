/*
 * Telling a glitch of the link from the chip's behaviour. Whoever doubts an answer asks here. It
 * then cycles the power and does its work again, until the doubt is gone or the same answer has
 * come again. Each repeat is in the trace and in a list for the report.
 */
#ifndef LINK_REPEATS_H
#define LINK_REPEATS_H

#include "base/json.h"
#include "base/text.h"

#define REPEAT_EVENT "repeat"
#define CONFIRMATION_EVENT "confirmed"

struct link;

enum repeat_mode {
	REPEATS_UNRECORDED, /* a record of 0.2.0, which took every answer for the chip's */
	REPEATS_OFF,
	REPEATS_ON,
};

/* Starts zero-initialised. */
struct repeats {
	enum repeat_mode mode;
	json_t *list; /* an object for each: case, pass, step, command, answer and confirmed */
	bool hides_power_loss; /* nothing shows on this chip whether it has had one */
	struct label unseen; /* the answer in doubt to the latest link certificate, if the chip took
				that */
	size_t counted_from; /* long work sets it as it gets on: the repeats before do not count
				against its case */
	size_t unsettled; /* the doubts that have had no repeat, or that repeats did not settle */
};

enum doubt {
	DOUBT_REPEAT,    /* do it again, from a power cycle */
	DOUBT_CONFIRMED, /* the same answer has come before, so it is the chip's */
	DOUBT_UNCHECKED, /* repeats are off, or the link is lost */
	DOUBT_UNSETTLED, /* every repeat has had another answer */
};

/* About the latest answer, at the place where the trace stands. */
enum doubt repeats_doubt_answer(struct link *link);

/*
 * About a piece of work with many commands, such as reading a file. The doubt is the first
 * irregular answer since link_forget_irregular() or, without one, `outcome`, which says what went
 * wrong and may be NULL. True if the work is to be done again.
 */
bool repeats_doubt_work(struct link *link, const char *work, const char *outcome);

/* For a caller that has seen by itself that the answer of the latest repeat has come again. */
void repeats_confirm_latest(struct link *link);

/* A confirmed repeat, from the entry `first` on, at which only the reader has answered; or NULL. */
const json_t *repeats_find_mute(const struct repeats *repeats, size_t first);

/* Keeps `list` up to date with an event of a trace, of any kind. */
void repeats_follow_event(json_t *list, const json_t *event);

#endif
