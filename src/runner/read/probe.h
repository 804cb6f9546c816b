/* From an unknown sample to a draft of its statement. */
#ifndef RUNNER_READ_PROBE_H
#define RUNNER_READ_PROBE_H

#include "runner/sample/inventory.h"

/*
 * `ics` has the MRZ, the sample's id and perhaps a CAN. `set` may be NULL. Appends the XML, in
 * which a comment that starts with "CHECK" marks each thing that a chip does not show.
 */
bool probe_sample(struct ics *ics, const struct certset *set, struct link *link, struct buffer *xml,
		  struct error *error);

#endif
