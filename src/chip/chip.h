/*
 * The simulated passport or signature card. From outside it takes APDUs and power cycles, and
 * nothing else.
 */
#ifndef CHIP_CHIP_H
#define CHIP_CHIP_H

#include "certset/certset.h"
#include "ics/ics.h"
#include "link/transport.h"

struct chip;
struct fault;

/* Makes a chip as the statement describes it. `set` gives the trust point; NULL without TA. */
struct chip *chip_personalise(const struct ics *ics, const struct certset *set,
			      struct error *error);

/* Writes a chip into a new or empty folder. */
bool chip_save(const struct chip *chip, const char *folder, struct error *error);

/* Locks the folder, and keeps the current date and the trust points up to date in it. */
struct chip *chip_open(const char *folder, struct error *error);

void chip_free(struct chip *chip);

/* NULL leaves the chip sound. A fault in a file changes the file here, and not in the folder. */
void chip_set_fault(struct chip *chip, const struct fault *fault);

/* The transport takes over the chip. */
struct transport chip_transport(struct chip *chip);

#endif
