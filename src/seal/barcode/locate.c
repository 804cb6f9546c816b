#include "seal/barcode/locate.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
	PAPER_BLOCK = 32,   /* pixels over which the light is taken as even */
	SMALLEST_SIDE = 48, /* pixels; below that, modules cannot be told apart */
	FEWEST_CELLS = 10,  /* along a side, for the outline to give an angle */
	MOST_PLACES = 64,
	/* Larger images are searched at a lower resolution. */
	MOST_PIXELS = 4 * 1000 * 1000,
};

enum cell {
	CELL_BLANK,
	CELL_INKED,
	CELL_VISITED,
};

struct point {
	int x, y;
};

/* Inked cells that touch each other, as the first and last of them in each row. */
struct patch {
	int *first, *last;
	int top, bottom, left, right;
};

struct candidate {
	struct square square;
	double score;
};

struct search {
	struct image ink; /* of enum cell */
	int scale;        /* pixels of the image for one of `ink` */
	struct candidate *candidates;
	size_t count;
};

static int least(int a, int b)
{
	return a < b ? a : b;
}

static int most(int a, int b)
{
	return a > b ? a : b;
}

/* Each pixel of the copy is the highest of `factor` by `factor`. */
static struct image shrink_to_highest(const struct image *image, int factor)
{
	struct image copy = image_new((image->width + factor - 1) / factor,
				      (image->height + factor - 1) / factor);

	for (int y = 0; y < image->height; y++) {
		const uint8_t *from = image_row(image, y);
		uint8_t *to = image_row(&copy, y / factor);

		for (int x = 0; x < image->width; to++) {
			for (int end = least(x + factor, image->width); x < end; x++)
				*to = from[x] > *to ? from[x] : *to;
		}
	}
	return copy;
}

static void mark_ink(struct image *image, struct ink_rule rule)
{
	struct image paper = shrink_to_highest(image, PAPER_BLOCK);

	image_smooth(&paper, 1);
	if (rule.smooth)
		image_smooth(image, rule.smooth);
	for (int y = 0; y < image->height; y++) {
		const uint8_t *levels = image_row(&paper, y / PAPER_BLOCK);
		uint8_t *row = image_row(image, y);

		for (int x = 0; x < image->width; x++)
			row[x] = 100 * row[x] < rule.percent * levels[x / PAPER_BLOCK] ? CELL_INKED
										       : CELL_BLANK;
	}
	image_free(&paper);
}

static void patch_include(struct patch *patch, struct point cell)
{
	if (cell.y > patch->bottom) {
		patch->bottom = cell.y;
		patch->first[cell.y] = patch->last[cell.y] = cell.x;
	}
	patch->first[cell.y] = least(patch->first[cell.y], cell.x);
	patch->last[cell.y] = most(patch->last[cell.y], cell.x);
	patch->left = least(patch->left, cell.x);
	patch->right = most(patch->right, cell.x);
}

/* `start` is in the patch's top row. `pending` has room for every cell. */
static void patch_fill(struct patch *patch, struct image *cells, struct point start,
		       struct point *pending)
{
	size_t count = 0;

	*patch =
		(struct patch){ patch->first, patch->last, start.y, start.y - 1, start.x, start.x };
	image_row(cells, start.y)[start.x] = CELL_VISITED;
	for (pending[count++] = start; count > 0;) {
		struct point cell = pending[--count];

		patch_include(patch, cell);
		for (int y = most(cell.y - 1, 0); y <= least(cell.y + 1, cells->height - 1); y++) {
			uint8_t *row = image_row(cells, y);

			for (int x = most(cell.x - 1, 0); x <= least(cell.x + 1, cells->width - 1);
			     x++) {
				if (row[x] != CELL_INKED)
					continue;
				row[x] = CELL_VISITED;
				pending[count++] = (struct point){ x, y };
			}
		}
	}
}

/* The square around a patch at one angle, and the shorter side of the rectangle that would do. */
static struct square enclose_at(const struct patch *patch, double angle, double *shorter)
{
	double cosine = cos(angle);
	double sine = sin(angle);
	double low[2] = { INFINITY, INFINITY };
	double high[2] = { -INFINITY, -INFINITY };

	for (int i = 2 * patch->top; i <= 2 * patch->bottom + 1; i++) {
		int row = i / 2;
		double x = (i % 2 ? patch->last[row] : patch->first[row]) + 0.5;
		double y = row + 0.5;
		double along[2] = { x * cosine + y * sine, y * cosine - x * sine };

		for (int axis = 0; axis < 2; axis++) {
			low[axis] = along[axis] < low[axis] ? along[axis] : low[axis];
			high[axis] = along[axis] > high[axis] ? along[axis] : high[axis];
		}
	}
	double u = (low[0] + high[0]) / 2;
	double v = (low[1] + high[1]) / 2;
	*shorter = fmin(high[0] - low[0], high[1] - low[1]) + 1;
	return (struct square){ u * cosine - v * sine, u * sine + v * cosine,
				fmax(high[0] - low[0], high[1] - low[1]) + 1, angle };
}

/* The tightest square, with the ratio of the patch's sides as its merit. */
static struct candidate enclose(const struct patch *patch)
{
	struct candidate best = { 0 };
	double smallest = INFINITY;

	for (int degrees = -45; degrees < 45; degrees++) {
		double shorter = 0;
		struct square square = enclose_at(patch, degrees * PI / 180, &shorter);

		if (square.side * shorter < smallest) {
			smallest = square.side * shorter;
			best = (struct candidate){ square, shorter / square.side };
		}
	}
	return best;
}

/* 1 if a square of `ink` is half inked and as finely patterned as a symbol; 0 if nothing like. */
static double likeness(const struct image *ink, struct square square)
{
	const int side = 48;
	double cosine = cos(square.angle) * square.side / side;
	double sine = sin(square.angle) * square.side / side;
	int inked = 0;
	int changes = 0;
	bool before = false;

	for (int v = -side / 2; v < side / 2; v++) {
		for (int u = -side / 2; u < side / 2; u++) {
			int x = (int)(square.x + u * cosine - v * sine);
			int y = (int)(square.y + u * sine + v * cosine);
			bool here = x >= 0 && y >= 0 && x < ink->width && y < ink->height &&
				    image_row(ink, y)[x] != CELL_BLANK;

			inked += here;
			changes += here != before;
			before = here;
		}
	}
	double share = (double)inked / (side * side);
	if (share < 0.25 || changes < 3 * side)
		return 0;
	return 1 - fabs(share - 0.55);
}

static struct square scaled(struct square square, int factor)
{
	return (struct square){ square.x * factor, square.y * factor, square.side * factor,
				square.angle };
}

static void consider(struct search *search, const struct patch *patch, int cell_size)
{
	int width = patch->right - patch->left + 1;
	int height = patch->bottom - patch->top + 1;
	int shorter = least(width, height);

	if (shorter < FEWEST_CELLS || shorter * cell_size * search->scale < SMALLEST_SIDE ||
	    most(width, height) > 2 * shorter)
		return;
	struct candidate candidate = enclose(patch);
	if (candidate.score < 0.7)
		return;
	candidate.square = scaled(candidate.square, cell_size);
	candidate.score *= likeness(&search->ink, candidate.square);
	if (candidate.score <= 0)
		return;
	candidate.square = scaled(candidate.square, search->scale);
	/* Letters and parts of a symbol are smaller than the symbol. */
	candidate.score *= fmin(candidate.square.side, 4 * SMALLEST_SIDE);
	search->candidates = memory_grow(search->candidates, search->count, sizeof(candidate));
	search->candidates[search->count++] = candidate;
}

/* Coarse cells join the islands of a symbol; fine ones keep it apart from print beside it. */
static void search_cells(struct search *search, int cell_size)
{
	struct image cells = shrink_to_highest(&search->ink, cell_size);
	struct patch patch = { .first = memory_alloc((size_t)cells.height, sizeof(int)),
			       .last = memory_alloc((size_t)cells.height, sizeof(int)) };
	struct point *pending =
		memory_alloc((size_t)cells.width * (size_t)cells.height, sizeof(*pending));

	for (int y = 0; y < cells.height; y++) {
		for (int x = 0; x < cells.width; x++) {
			if (image_row(&cells, y)[x] != CELL_INKED)
				continue;
			patch_fill(&patch, &cells, (struct point){ x, y }, pending);
			consider(search, &patch, cell_size);
		}
	}
	free(pending);
	free(patch.first);
	free(patch.last);
	image_free(&cells);
}

static int by_falling_score(const void *a, const void *b)
{
	double first = ((const struct candidate *)a)->score;
	double second = ((const struct candidate *)b)->score;

	return (first < second) - (first > second);
}

static bool is_listed(const struct places *places, struct square square)
{
	for (size_t i = 0; i < places->count; i++) {
		const struct square *listed = &places->squares[i];
		double apart = hypot(listed->x - square.x, listed->y - square.y) +
			       fabs(listed->side - square.side);

		if (apart < square.side / 16 && fabs(sin(2 * (listed->angle - square.angle))) < 0.1)
			return true;
	}
	return false;
}

struct places locate_symbols(const struct image *image, struct ink_rule rule)
{
	double pixels = (double)image->width * image->height;
	struct search search = { .scale = (int)ceil(sqrt(pixels / MOST_PIXELS)) };
	struct places places = { memory_alloc(MOST_PLACES, sizeof(struct square)), 0 };

	if (least(image->width, image->height) < SMALLEST_SIDE)
		return places;
	search.ink = image_shrink(image, search.scale);
	mark_ink(&search.ink, rule);
	for (int cell_size = 1; cell_size <= 32; cell_size *= 2)
		search_cells(&search, cell_size);
	if (search.count > 0)
		qsort(search.candidates, search.count, sizeof(*search.candidates),
		      by_falling_score);
	for (size_t i = 0; i < search.count && places.count < MOST_PLACES; i++) {
		if (!is_listed(&places, search.candidates[i].square))
			places.squares[places.count++] = search.candidates[i].square;
	}
	free(search.candidates);
	image_free(&search.ink);
	return places;
}
