/* Defects of PACE and of Active Authentication. */
#include "chip/faults/rows.h"

const struct fault pace_faults[] = {
	{ 0 },
};
