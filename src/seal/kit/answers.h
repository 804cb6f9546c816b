/* The form in which an engineer notes what a hand-held verifier said of each seal. */
#ifndef SEAL_KIT_ANSWERS_H
#define SEAL_KIT_ANSWERS_H

#include "seal/rules/grading.h"

/* Appends the empty form. */
void answers_put_form(enum verifier_profile profile, struct buffer *form);

/* `answers` has an element for each variant, and starts zeroed. */
bool answers_parse(struct view file, const char *path, struct answer *answers, struct error *error);

#endif
