/*
 * Finds the places on a page that could be a symbol: square patches, about half of them ink.
 * ZXing looks for an Aztec code in the middle of an image only, and libdmtx needs many seconds
 * for a page, so each place is cut out and set upright for them.
 */
#ifndef SEAL_BARCODE_LOCATE_H
#define SEAL_BARCODE_LOCATE_H

#include "seal/barcode/image.h"

/* The likeliest come first. The caller frees `squares`. */
struct places {
	struct square *squares;
	size_t count;
};

/* What counts as ink. */
struct ink_rule {
	int percent; /* of the brightness of the paper around it, which may be tinted or unevenly
			lit */
	int smooth;  /* a radius that makes thin lines fade */
};

struct places locate_symbols(const struct image *image, struct ink_rule rule);

#endif
