/* Redraws a blurred symbol with crisp modules, without knowing its symbology. */
#ifndef SEAL_BARCODE_REGRID_H
#define SEAL_BARCODE_REGRID_H

#include "seal/barcode/image.h"

/* Where the edges between modules lie along one axis: at `offset + n * pitch` pixels. */
struct grid_axis {
	double pitch, offset;
	double clarity; /* comparable between crops of one place */
};

struct grid {
	struct grid_axis columns, rows;
};

/* `crop` is square, and shows an upright symbol of 20 modules or more with a narrow margin. */
struct grid grid_measure(const struct image *crop);
struct image grid_redraw(const struct image *crop, struct grid grid);

#endif
