/* What a certificate set lacks for a statement, and which cases cannot be judged for that. */
#ifndef RUNNER_READ_SET_GAPS_H
#define RUNNER_READ_SET_GAPS_H

#include "base/error.h"
#include "base/json.h"

struct certset;
struct ics;

/* Arrays of ids, which the caller frees in either case. */
struct set_gaps {
	json_t *missing;
	json_t *cases;
};

bool set_gaps_find(const struct certset *set, const struct ics *ics, struct set_gaps *gaps,
		   struct error *error);

#endif
