/* The parameters of PACE, fresh keys for Chip Authentication, and the files that announce them. */
#ifndef CHIP_PERSO_PROTOCOL_KEYS_H
#define CHIP_PERSO_PROTOCOL_KEYS_H

#include "base/error.h"

struct chip;
struct ics;

/* Writes EF.CardAccess, EF.CardSecurity and DG14, as far as they are needed. */
bool perso_add_eac1_keys(struct chip *chip, const struct ics *ics, struct error *error);

/* Writes EF.CardAccess and EF.CardSecurity. */
void perso_add_eac2_keys(struct chip *chip, const struct ics *ics);

#endif
