/* The XML of a statement, from what `probe` has found out. */
#ifndef RUNNER_READ_DRAFT_H
#define RUNNER_READ_DRAFT_H

#include "runner/read/probe.h"

/* A file that a statement names by an attribute of <files>. */
struct stated_file {
	const char *attribute;
	enum lds_file file;
	enum feature feature;
};

/* It ends with a row of zeros. */
extern const struct stated_file stated_files[];

struct probe {
	struct ics *ics;
	const struct probe_root *root;
	struct inventory *inventory;
	struct key *aa_key;       /* NULL if DG15 holds none that can be used */
	struct error aa_problem;  /* then why */
	struct error key_problem; /* of the first key in DG14 that cannot be used */
	enum capability_state chaining;
	bool refuses_can;
};

/* Appends it. A comment that starts with "CHECK" marks each thing that was not found out. */
void draft_write(const struct probe *probe, struct buffer *xml);

#endif
