/* The password of a passport, also where the lab knows only its CAN. */
#ifndef RUNNER_SAMPLE_PASSWORD_H
#define RUNNER_SAMPLE_PASSWORD_H

#include "runner/sample/sample.h"

/* For PACE: the MRZ if it is known, or else the CAN. */
struct password sample_password(const struct sample *sample);

/* False, with the cause in the terminal, if the MRZ is not known. */
bool sample_needs_mrz(struct sample *sample);

/*
 * With a CAN alone, and once: takes the MRZ from DG1, provided that PACE then works with it.
 * False if the CAN does not open the sample or the reader fails. A power cycle must follow.
 */
bool sample_seek_mrz(struct sample *sample);

#endif
