/* Defects of the files that Doc 9303 describes. */
#include "chip/faults/rows.h"

const struct fault data_faults[] = {
	{ 0 },
};
