/* From an unknown sample to a draft of its statement. */
#ifndef RUNNER_READ_PROBE_H
#define RUNNER_READ_PROBE_H

#include "runner/sample/inventory.h"

/* What the lab has of the sample's trust point. Starts zero-initialised. */
struct probe_root {
	const struct certset *set; /* or NULL */
	const char *certificate;   /* its path, or NULL; the next two are from it */
	struct trust_anchor anchor;
	struct algorithm algorithm;
};

bool probe_root_read(const char *certificate, struct probe_root *root, struct error *error);

/*
 * `ics` has a password and the sample's id. Appends the XML, in which a comment that starts with
 * "CHECK" marks each thing that a chip does not show.
 */
bool probe_sample(struct ics *ics, const struct probe_root *root, struct link *link,
		  struct buffer *xml, struct error *error);

#endif
