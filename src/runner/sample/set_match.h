/* Whether a certificate set is one for the sample that a statement describes. */
#ifndef RUNNER_SAMPLE_SET_MATCH_H
#define RUNNER_SAMPLE_SET_MATCH_H

#include "certset/certset.h"
#include "ics/ics.h"

/* A set that does not match would fail a sound chip, or pass a faulty one. */
bool set_matches_ics(const struct certset *set, const struct ics *ics, struct error *error);

/* The part of that which depends on the application. */
bool set_check_passport_root(const struct certset *set, const struct ics *ics, struct error *error);
bool set_check_esign_roots(const struct certset *set, const struct ics *ics, struct error *error);

/* Loads the set in `folder`, or if that is NULL the statement's, and holds it to the statement. */
bool set_load_for_ics(const char *folder, const struct ics *ics, struct certset *set,
		      struct error *error);

#endif
