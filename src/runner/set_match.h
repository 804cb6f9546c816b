/* Whether a certificate set is one for the sample that a statement describes. */
#ifndef RUNNER_SET_MATCH_H
#define RUNNER_SET_MATCH_H

#include "certset/certset.h"
#include "ics/ics.h"

/* A set that does not match would fail a sound chip, or pass a faulty one. */
bool set_matches_ics(const struct certset *set, const struct ics *ics, struct error *error);

#endif
