/*
 * The General Authentication Procedure (TR-03110-2, 2.3.5), and the care that its passwords need.
 * A function that returns false leaves the cause in the terminal.
 */
#ifndef RUNNER_SAMPLE_GAP_H
#define RUNNER_SAMPLE_GAP_H

#include "runner/sample/sample.h"

/* Finds the parameters of Chip Authentication 2 in EF.CardAccess, which must have been read. */
bool gap_survey(struct sample *sample);

/* Begins PACE as far as the card's word on the password, and is true if that may be used. */
bool gap_select_password(struct sample *sample, const struct gap *gap);

/* From a power cycle. Any trouble with the eID-PIN or the PUK halts the link. */
bool gap_perform(struct sample *sample, const struct gap *gap);

const char *gap_password_name(enum password_kind password);

#endif
