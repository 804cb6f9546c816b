/* What an ICS asks of a sample's first certificate set. renewal.h has the later ones. */
#ifndef RUNNER_LEDGER_FIRST_SET_H
#define RUNNER_LEDGER_FIRST_SET_H

#include "certset/generate.h"

struct ics;

/* `target` counts the ICS's migration targets from 0. The result points into `ics`. */
struct set_order first_set_order(const struct ics *ics, size_t target);

#endif
