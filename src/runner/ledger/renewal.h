/* The certificate set and the statement for a sample's next round. */
#ifndef RUNNER_LEDGER_RENEWAL_H
#define RUNNER_LEDGER_RENEWAL_H

#include "ics/ics.h"

#define RENEWED_ICS "ics.xml"

struct renewal {
	const struct ics *ics;   /* of this or an earlier round */
	const char *certificate; /* the paths of the sample's primary trust point */
	const char *key;
	const struct date
		*today;     /* the sample's date; NULL for that certificate's effective date */
	size_t target;      /* which of the targets that are left, from 0 */
	bool migrates_back; /* the algorithm that a migration left behind becomes a target */
};

/* Writes both into a new or empty folder. `warning` is set if the set is weaker than the first. */
bool renewal_write(const struct renewal *renewal, const char *folder, struct error *warning,
		   struct error *error);

#endif
