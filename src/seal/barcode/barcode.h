/* The bar codes that carry seals: Data Matrix, QR and Aztec. */
#ifndef SEAL_BARCODE_BARCODE_H
#define SEAL_BARCODE_BARCODE_H

#include "seal/barcode/image.h"

enum symbology {
	SYMBOLOGY_DATA_MATRIX,
	SYMBOLOGY_QR,
	SYMBOLOGY_AZTEC,
	SYMBOLOGY_COUNT,
};

struct symbol {
	enum symbology symbology;
	struct buffer content;
};

/* No two have the same content. */
struct symbols {
	struct symbol *items;
	size_t count;
};

/* "Data Matrix", "QR" or "Aztec". A name is read without regard to case, spaces and hyphens. */
const char *symbology_name(enum symbology symbology);
bool symbology_from_name(const char *name, enum symbology *symbology);

void symbols_add(struct symbols *symbols, enum symbology symbology, struct view content);
void symbols_free(struct symbols *symbols);

/*
 * Adds the symbols of an image, which may be a whole page. The slow ways of searching are left
 * out once a symbol starts with `wanted`.
 */
void barcode_read(const struct image *image, struct view wanted, struct symbols *symbols);

/* Draws a symbol with its quiet zone. False if the content does not fit into one. */
bool barcode_draw(enum symbology symbology, struct view content, int module_pixels,
		  struct image *image);

#endif
