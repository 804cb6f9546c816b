/* What this folder asks of ZXing-C++ and libdmtx. A grid has a pixel for each module. */
#ifndef SEAL_BARCODE_LIBRARIES_H
#define SEAL_BARCODE_LIBRARIES_H

#include "seal/barcode/barcode.h"

enum threshold {
	THRESHOLD_LOCAL,  /* for uneven light */
	THRESHOLD_GLOBAL, /* for blur and large modules */
};

void zxing_read(const struct image *image, enum threshold threshold, struct symbols *symbols);
bool zxing_make_grid(enum symbology symbology, struct view content, struct image *grid);

/* Finds at most one Data Matrix, which must cross the middle half of the image. */
void libdmtx_read(const struct image *image, struct symbols *symbols);
bool libdmtx_make_grid(struct view content, struct image *grid);

#endif
