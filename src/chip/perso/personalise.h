/* The parts of a personalisation that do not depend on where the chip's files come from. */
#ifndef CHIP_PERSO_PERSONALISE_H
#define CHIP_PERSO_PERSONALISE_H

#include "base/error.h"

struct certset;
struct chip;
struct ics;

/* Makes the set's roots the trust points. The current date starts at the first one's. */
bool perso_install_trust(struct chip *chip, const struct certset *set, struct error *error);

/* The features, the kinds of APDU and the quirks. */
bool perso_take_behaviour(struct chip *chip, const struct ics *ics, struct error *error);

/* Those that a link certificate may bring. */
void perso_add_link_algorithms(struct chip *chip, const struct ics *ics);

#endif
