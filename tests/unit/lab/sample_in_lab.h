/* A statement, a certificate set and a choice of cases, for running them some hundred times. */
#ifndef TESTS_LAB_SAMPLE_IN_LAB_H
#define TESTS_LAB_SAMPLE_IN_LAB_H

#include "runner/engine/run.h"

struct lab {
	char root[64];
	char *folder; /* for a run and its ledger; it does not exist yet */
	struct ics ics;
	struct certset set;
	struct catalogue catalogue;
	struct decision *decisions;
};

/* A passport "CUT" with the cheapest protocols. `only` has patterns with spaces between. */
void lab_open(struct lab *lab, const char *only);

/* The same for a statement of rig_statement_path(). */
void lab_open_example(struct lab *lab, const char *name, const char *only);

void lab_close(struct lab *lab);

#endif
