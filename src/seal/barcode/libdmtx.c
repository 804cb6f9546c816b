/* Reads and draws Data Matrix codes with libdmtx. */
#include <dmtx.h>
#include <math.h>

#include "base/memory.h"
#include "seal/barcode/libraries.h"

enum {
	/* libdmtx sees small symbols in frames and noise. No seal fits into one. */
	FEWEST_ROWS = 20,
	MOST_REGIONS = 8,
	LARGEST_CONTENT = 1555,
	DRAWN_PIXELS = 4,
};

/* libdmtx counts rows from the bottom, of the symbol and of the image. */
static uint8_t sample_module(const struct image *image, DmtxRegion *region, int column, int row)
{
	DmtxVector2 point = { (column + 0.5) / region->symbolCols,
			      1 - (row + 0.5) / region->symbolRows };
	bool inside = dmtxMatrix3VMultiplyBy(&point, region->fit2raw) == DmtxPass && point.X >= 0 &&
		      point.Y >= 0 && point.X < image->width - 1 && point.Y < image->height - 1;

	if (inside)
		return image_row(image, image->height - 1 - (int)lround(point.Y))[lround(point.X)];
	return WHITE;
}

/*
 * libdmtx is good at finding a symbol's corners, but its decoder can return wrong bytes without an
 * error. So the modules go to ZXing.
 */
static bool read_region(const struct image *image, DmtxRegion *region, struct symbols *symbols)
{
	size_t before = symbols->count;

	if (region->symbolRows < FEWEST_ROWS)
		return false;
	struct image modules = image_new(region->symbolCols, region->symbolRows);
	for (int row = 0; row < modules.height; row++) {
		for (int column = 0; column < modules.width; column++)
			image_row(&modules, row)[column] =
				sample_module(image, region, column, row);
	}
	struct image drawn =
		image_of_modules(&modules, image_mean_of_middle(&modules), DRAWN_PIXELS);
	zxing_read(&drawn, THRESHOLD_GLOBAL, symbols);
	image_free(&drawn);
	image_free(&modules);
	return symbols->count > before;
}

/* libdmtx's own search is bounded by a clock alone, so that its result would vary with the load. */
static void search_lines(DmtxDecode *decoder, const struct image *image, struct symbols *symbols)
{
	int regions = 0;
	bool found = false;

	for (int line = 0; line < 6; line++) {
		bool across = line % 2 == 0;
		int length = across ? image->width : image->height;
		int place = (across ? image->height : image->width) * (1 + line / 2) / 4;

		for (int i = 0; i < length && !found && regions < MOST_REGIONS; i++) {
			DmtxRegion *region = dmtxRegionScanPixel(decoder, across ? i : place,
								 across ? place : i);

			if (!region)
				continue;
			regions++;
			found = read_region(image, region, symbols);
			dmtxRegionDestroy(&region);
		}
	}
}

void libdmtx_read(const struct image *image, struct symbols *symbols)
{
	DmtxImage *pixels = memory_require(
		dmtxImageCreate(image->pixels, image->width, image->height, DmtxPack8bppK));
	DmtxDecode *decoder = memory_require(dmtxDecodeCreate(pixels, 1));

	dmtxDecodeSetProp(decoder, DmtxPropSymbolSize, DmtxSymbolSquareAuto);
	search_lines(decoder, image, symbols);
	dmtxDecodeDestroy(&decoder);
	dmtxImageDestroy(&pixels);
}

bool libdmtx_make_grid(struct view content, struct image *grid)
{
	DmtxEncode *encoder = memory_require(dmtxEncodeCreate());
	struct buffer copy = { 0 }; /* its argument is not const */

	buffer_put(&copy, content);
	dmtxEncodeSetProp(encoder, DmtxPropScheme, DmtxSchemeBase256);
	dmtxEncodeSetProp(encoder, DmtxPropModuleSize, 1);
	dmtxEncodeSetProp(encoder, DmtxPropMarginSize, 0);
	bool ok = content.size > 0 && content.size <= LARGEST_CONTENT &&
		  dmtxEncodeDataMatrix(encoder, (int)copy.size, copy.at) == DmtxPass;
	if (ok) {
		const DmtxImage *drawn = encoder->image;

		*grid = image_new(drawn->width, drawn->height);
		for (size_t i = 0; i < (size_t)grid->width * (size_t)grid->height; i++)
			grid->pixels[i] = drawn->pxl[i * (size_t)drawn->bytesPerPixel];
	}
	buffer_free(&copy);
	dmtxEncodeDestroy(&encoder);
	return ok;
}
