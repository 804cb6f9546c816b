/* What the verification of a run folder has found. */
#ifndef REPORT_AUDIT_AUDIT_H
#define REPORT_AUDIT_AUDIT_H

#include "base/json.h"

struct audit {
	const char *folder;
	json_t *held;        /* these three are lists of sentences: what was found to hold, */
	json_t *problems;    /* what does not, */
	json_t *unchecked;   /* and what could not be checked */
	json_t *corrections; /* the cases that this release judges otherwise; see revision.h */
	json_t *kept;        /* the ids of the segments that were checked, but not played back */
	bool is_replayed;
};

void audit_init(struct audit *audit, const char *folder);
void audit_free(struct audit *audit);

/* Adds what was found in a run inside the folder. `is_replayed` holds only if it does for all. */
void audit_include(struct audit *audit, const struct audit *inner, const char *name);

/* Adds a sentence to one of the lists, unless that has it or is long enough. */
void audit_say(json_t *list, const char *format, ...) PRINTF_LIKE(2);

#endif
