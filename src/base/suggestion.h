/* What a user may have meant by a word that names nothing. */
#ifndef BASE_SUGGESTION_H
#define BASE_SUGGESTION_H

#include "base/text.h"

enum {
	MOST_SUGGESTIONS = 3
};

/* Starts as { .typed = word }. */
struct suggestion {
	const char *typed;
	struct label nearest[MOST_SUGGESTIONS];
	size_t count;
	size_t distance; /* between the word and each of `nearest` */
};

void suggestion_consider(struct suggestion *suggestion, const char *name);

/* For a name that can also be typed as `spelling`. */
void suggestion_consider_as(struct suggestion *suggestion, const char *name, const char *spelling);

/* Ends the error with "Did you mean ...?" if any name was near enough. Returns false. */
bool suggestion_append(const struct suggestion *suggestion, struct error *error);

#endif
