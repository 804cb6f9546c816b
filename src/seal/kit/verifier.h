/* Runs a vendor's verifier on one image. No shell takes part. */
#ifndef SEAL_KIT_VERIFIER_H
#define SEAL_KIT_VERIFIER_H

#include <stddef.h>

#include "base/error.h"

struct answer;

struct verifier {
	char **words;
	size_t count;
	double seconds; /* the limit for one image */
};

/*
 * Splits at white space. Quotes and backslashes work as in a shell, and nothing else does. The
 * caller frees `verifier` in either case.
 */
bool verifier_parse(const char *command, double seconds, struct verifier *verifier,
		    struct error *error);
void verifier_free(struct verifier *verifier);

/* False if the program cannot be started. Nothing that it started outlives the call. */
bool verifier_ask(const struct verifier *verifier, const char *path, struct answer *answer,
		  struct error *error);

#endif
