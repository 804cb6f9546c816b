#include "seal/barcode/regrid.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

/* Across a crop, margin included. */
enum {
	FEWEST_MODULES = 24,
	MOST_MODULES = 140,
	REDRAWN_PIXELS = 5,
};

/* Edges come at multiples of the pitch, so the pitch is the strongest period in their profile. */
static struct grid_axis strongest_period(const double *edges, int count)
{
	const int steps_per_module = 10;
	struct grid_axis best = { .pitch = count };

	for (int step = FEWEST_MODULES * steps_per_module; step <= MOST_MODULES * steps_per_module;
	     step++) {
		double pitch = (double)count * steps_per_module / step;
		double complex turn = cexp(2 * PI * I / pitch);
		double complex phase = 1;
		double complex sum = 0;

		for (int i = 0; i < count; i++) {
			sum += edges[i] * phase;
			phase *= turn;
		}
		if (cabs(sum) > best.clarity)
			best = (struct grid_axis){ pitch, carg(sum) / (2 * PI) * pitch, cabs(sum) };
	}
	return best;
}

struct grid grid_measure(const struct image *crop)
{
	int side = crop->width;
	double *across = memory_alloc((size_t)side, sizeof(*across));
	double *down = memory_alloc((size_t)side, sizeof(*down));

	for (int y = 1; y < side; y++) {
		const uint8_t *above = image_row(crop, y - 1);
		const uint8_t *row = image_row(crop, y);

		for (int x = 1; x < side; x++) {
			across[x] += (row[x] - row[x - 1]) * (row[x] - row[x - 1]);
			down[y] += (row[x] - above[x]) * (row[x] - above[x]);
		}
	}
	struct grid grid = { strongest_period(across, side), strongest_period(down, side) };
	free(across);
	free(down);
	return grid;
}

/* The middle of the module that is `index` modules from the one in the middle of the crop. */
static int module_centre(struct grid_axis grid_axis, int side, int index)
{
	double middle = floor((side / 2.0 - grid_axis.offset) / grid_axis.pitch);
	double centre = grid_axis.offset + (middle + index + 0.5) * grid_axis.pitch;

	return (int)fmax(0, fmin(centre, side - 1));
}

struct image grid_redraw(const struct image *crop, struct grid grid)
{
	int side = crop->width;
	int half = (int)(side / fmin(grid.columns.pitch, grid.rows.pitch) / 2);
	struct image modules = image_new(2 * half + 1, 2 * half + 1);

	for (int y = 0; y < modules.height; y++) {
		const uint8_t *row = image_row(crop, module_centre(grid.rows, side, y - half));

		for (int x = 0; x < modules.width; x++)
			image_row(&modules, y)[x] =
				row[module_centre(grid.columns, side, x - half)];
	}
	struct image drawn =
		image_of_modules(&modules, image_mean_of_middle(&modules), REDRAWN_PIXELS);
	image_free(&modules);
	return drawn;
}
