/* Redraws a blurred symbol with crisp modules, without knowing its symbology. */
#ifndef SEAL_BARCODE_REGRID_H
#define SEAL_BARCODE_REGRID_H

#include "seal/barcode/image.h"

/* Where the edges between modules lie along one axis: at `offset + n * pitch` pixels. */
struct ruling {
	double pitch, offset;
	double clarity; /* comparable between cuttings of one place */
};

struct grid {
	struct ruling columns, rows;
};

/* `cutting` is square, and shows an upright symbol of 20 modules or more with a narrow margin. */
struct grid grid_measure(const struct image *cutting);
struct image grid_redraw(const struct image *cutting, struct grid grid);

#endif
