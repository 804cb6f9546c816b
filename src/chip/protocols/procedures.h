/* The ways in which applications are opened. */
#ifndef CHIP_PROTOCOLS_PROCEDURES_H
#define CHIP_PROTOCOLS_PROCEDURES_H

#include "chip/os/application.h"

/* BAC or PACE, then Chip and Terminal Authentication 1 (TR-03110-1, 2.4). */
extern const struct access_procedure inspection_procedure;

/* PACE, then Terminal and Chip Authentication 2 (TR-03110-2). */
extern const struct access_procedure general_authentication_procedure;

#endif
