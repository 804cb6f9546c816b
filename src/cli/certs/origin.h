/* Finds where a sample's next round starts: in its ledger, or else in its set. */
#ifndef CLI_CERTS_ORIGIN_H
#define CLI_CERTS_ORIGIN_H

#include "cli/run/subject.h"

/* The sample's primary trust point, from which the next round starts. */
struct origin {
	char *certificate;
	char *key;
	struct date today;
	bool has_date;
};

/* Keeps a key that `origin` already has. */
bool origin_find(const struct arguments *arguments, const struct ics *ics, struct origin *origin,
		 struct error *error);
void origin_free(struct origin *origin);

#endif
