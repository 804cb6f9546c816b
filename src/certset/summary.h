/* What a loaded set holds, what keeps it from being sound, and what only limits it. */
#ifndef CERTSET_SUMMARY_H
#define CERTSET_SUMMARY_H

#include "base/json.h"

struct certset;

struct set_summary {
	size_t certificates, keys; /* that are present */
	json_t *problems, *notes;  /* arrays of strings, which the caller frees */
};

/* `with_migration` asks for the certificates of a migration even if the set has none. */
struct set_summary certset_summarise(const struct certset *set, bool with_migration);

#endif
