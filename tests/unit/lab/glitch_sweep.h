/* Runs the cases of a lab with one glitch at each APDU in turn, and compares with a clean run. */
#ifndef TESTS_LAB_GLITCH_SWEEP_H
#define TESTS_LAB_GLITCH_SWEEP_H

#include "lab/sample_in_lab.h"
#include "link/glitch.h"

struct sweep {
	const struct lab *lab;
	const char *fault; /* or NULL */
	enum glitch_kind kind;
	bool spares_checks; /* their APDUs get no glitch */
	unsigned stride;    /* above 1, only one of so many APDUs gets one; the kind says which */
};

/* Fails the test at the first run with other verdicts, another chip or another ledger. */
void sweep_glitches(const struct sweep *sweep);

#endif
