/* Finds where a sample's next round starts: in its ledger, or else in its certificate set. */
#ifndef RUNNER_LEDGER_ROUND_START_H
#define RUNNER_LEDGER_ROUND_START_H

#include "base/date.h"

struct ics;

/* The folders that the user has named. Each may be NULL. */
struct round_folders {
	const char *ledger, *chip, *set;
};

struct round_start {
	char *certificate, *key; /* the paths of the sample's primary trust point */
	struct date today;
	bool has_date;
	struct error note;    /* what the ledger says, if there is one; also after a failure */
	struct error warning; /* what was assumed, if there is none */
};

/* Keeps a key that `start` already has. */
bool round_start_find(const struct round_folders *folders, const struct ics *ics,
		      struct round_start *start, struct error *error);
void round_start_free(struct round_start *start);

#endif
