#include "seal/barcode/barcode.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "seal/barcode/libraries.h"
#include "seal/barcode/locate.h"
#include "seal/barcode/regrid.h"

enum {
	CUTTING_SIDE = 400,   /* pixels, which gives a seal's modules about six each */
	MOST_SLOW_PLACES = 6, /* places that get the slow attempts */
	/* An image is searched as a whole at no more than this. */
	ZXING_PIXELS = 10 * 1000 * 1000,
	LIBDMTX_PIXELS = 500 * 1000,
};

/* What is done to a crop before it is read. */
struct preprocessing {
	double margin; /* the crop's side over the symbol's */
	int smooth, sharpen;
	bool redraw;
	bool every_reader;
};

static const struct preprocessing plain = { .margin = 1.25 };
static const struct preprocessing slow_attempts[] = {
	{ .margin = 1.25, .smooth = 1, .sharpen = 4, .redraw = true },
	{ .margin = 1.25, .smooth = 1, .sharpen = 4, .every_reader = true },
	{ .margin = 1.25, .smooth = 1, .redraw = true },
	{ .margin = 1.25, .smooth = 2, .sharpen = 6, .redraw = true },
	{ .margin = 1.06, .every_reader = true },
	{ .margin = 1.7, .every_reader = true },
};

const char *symbology_name(enum symbology symbology)
{
	static const char *const names[SYMBOLOGY_COUNT] = { "Data Matrix", "QR", "Aztec" };

	return names[symbology];
}

static bool same_letters(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, " -_");
		b += strspn(b, " -_");
		if (!*a || tolower((uint8_t)*a) != tolower((uint8_t)*b))
			return !*a && !*b;
	}
}

bool symbology_from_name(const char *name, enum symbology *symbology)
{
	for (*symbology = 0; *symbology < SYMBOLOGY_COUNT; (*symbology)++) {
		if (same_letters(name, symbology_name(*symbology)))
			return true;
	}
	return false;
}

void symbols_add(struct symbols *symbols, enum symbology symbology, struct view content)
{
	for (size_t i = 0; i < symbols->count; i++) {
		if (view_equal(buffer_view(&symbols->items[i].content), content))
			return;
	}
	symbols->items = memory_grow(symbols->items, symbols->count, sizeof(*symbols->items));
	symbols->items[symbols->count].symbology = symbology;
	buffer_put(&symbols->items[symbols->count++].content, content);
}

void symbols_free(struct symbols *symbols)
{
	for (size_t i = 0; i < symbols->count; i++)
		buffer_free(&symbols->items[i].content);
	free(symbols->items);
	*symbols = (struct symbols){ 0 };
}

static bool has_wanted(const struct symbols *symbols, struct view wanted)
{
	for (size_t i = 0; i < symbols->count; i++) {
		if (view_starts_with(buffer_view(&symbols->items[i].content), wanted))
			return true;
	}
	return false;
}

static struct image cut_out(const struct image *image, struct square place,
			    struct preprocessing preprocessing)
{
	place.side *= preprocessing.margin;
	/* Sampling a large symbol sparsely would keep all of its noise. */
	int factor = (int)fmin(ceil(place.side / CUTTING_SIDE / 1.5), 4);
	struct image large = image_extract(image, place, CUTTING_SIDE * factor);
	struct image crop = image_shrink(&large, factor);

	image_free(&large);
	if (preprocessing.smooth)
		image_smooth(&crop, preprocessing.smooth);
	if (preprocessing.sharpen)
		image_sharpen(&crop, preprocessing.sharpen);
	return crop;
}

/*
 * A place's outline gives its angle to a degree or two; the modules are clearest at the true one.
 */
static struct image redraw(const struct image *image, struct square place,
			   struct preprocessing preprocessing)
{
	const double step = 0.6 * PI / 180;
	struct image best = { 0 };
	double clearest = -1;

	for (int turn = -3; turn <= 3; turn++) {
		struct square turned = { place.x, place.y, place.side, place.angle + turn * step };
		struct image crop = cut_out(image, turned, preprocessing);
		struct grid grid = grid_measure(&crop);

		if (grid.columns.clarity + grid.rows.clarity > clearest) {
			clearest = grid.columns.clarity + grid.rows.clarity;
			image_free(&best);
			best = grid_redraw(&crop, grid);
		}
		image_free(&crop);
	}
	return best;
}

/* True if the place holds a symbol, be it a known one. */
static bool read_place(const struct image *image, struct square place,
		       struct preprocessing preprocessing, struct symbols *symbols)
{
	struct image crop = (preprocessing.redraw ? redraw : cut_out)(image, place, preprocessing);
	struct symbols here = { 0 };

	zxing_read(&crop, THRESHOLD_LOCAL, &here);
	if (preprocessing.every_reader && here.count == 0)
		zxing_read(&crop, THRESHOLD_GLOBAL, &here);
	if (preprocessing.every_reader && here.count == 0)
		libdmtx_read(&crop, &here);
	for (size_t i = 0; i < here.count; i++)
		symbols_add(symbols, here.items[i].symbology, buffer_view(&here.items[i].content));
	bool found = here.count > 0;
	symbols_free(&here);
	image_free(&crop);
	return found;
}

/* Drops the places that lie on a symbol that has been read. */
static void drop_places(struct places *places, struct square done)
{
	size_t kept = 0;

	for (size_t i = 0; i < places->count; i++) {
		struct square place = places->squares[i];

		if (hypot(place.x - done.x, place.y - done.y) > done.side * 0.6 ||
		    place.side > done.side * 1.5)
			places->squares[kept++] = place;
	}
	places->count = kept;
}

/* Leaves the places that are still unread. */
static void read_places(const struct image *image, struct places *places,
			struct preprocessing preprocessing, struct symbols *symbols)
{
	struct places unread = { memory_alloc(places->count, sizeof(struct square)), 0 };

	while (places->count > 0) {
		struct square place = places->squares[0];

		memmove(places->squares, places->squares + 1, --places->count * sizeof(place));
		if (read_place(image, place, preprocessing, symbols)) {
			drop_places(places, place);
			drop_places(&unread, place);
		} else {
			unread.squares[unread.count++] = place;
		}
	}
	free(places->squares);
	*places = unread;
}

static struct image shrink_to(const struct image *image, double pixels)
{
	return image_shrink(image, (int)ceil(sqrt((double)image->width * image->height / pixels)));
}

/* For what the search for places misses. */
static void read_whole(const struct image *image, struct view wanted, struct symbols *symbols)
{
	const int smallest = 20;
	struct image large = shrink_to(image, ZXING_PIXELS);
	struct image small = shrink_to(image, LIBDMTX_PIXELS);

	if (large.width >= smallest && large.height >= smallest)
		zxing_read(&large, THRESHOLD_LOCAL, symbols);
	if (small.width >= smallest && small.height >= smallest && !has_wanted(symbols, wanted))
		libdmtx_read(&small, symbols);
	image_free(&small);
	image_free(&large);
}

static void search(const struct image *image, struct ink_rule rule, struct view wanted,
		   struct symbols *symbols)
{
	struct places places = locate_symbols(image, rule);

	read_places(image, &places, plain, symbols);
	places.count = places.count < MOST_SLOW_PLACES ? places.count : MOST_SLOW_PLACES;
	for (size_t i = 0; i < COUNT_OF(slow_attempts) && !has_wanted(symbols, wanted); i++)
		read_places(image, &places, slow_attempts[i], symbols);
	free(places.squares);
}

void barcode_read(const struct image *image, struct view wanted, struct symbols *symbols)
{
	/* For ordinary print, a dark pattern under it, a line that touches it, and faint print. */
	static const struct ink_rule rules[] = { { 67, 0 }, { 35, 0 }, { 50, 2 }, { 88, 1 } };

	for (size_t i = 0; i < COUNT_OF(rules) && !has_wanted(symbols, wanted); i++)
		search(image, rules[i], wanted, symbols);
	if (!has_wanted(symbols, wanted))
		read_whole(image, wanted, symbols);
}

bool barcode_draw(enum symbology symbology, struct view content, int module_pixels,
		  struct image *image)
{
	struct image grid = { 0 };

	if (!(symbology == SYMBOLOGY_DATA_MATRIX ? libdmtx_make_grid(content, &grid)
						 : zxing_make_grid(symbology, content, &grid)))
		return false;
	*image = image_of_modules(&grid, WHITE, module_pixels);
	image_free(&grid);
	return true;
}
