#include "seal/barcode/image.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

struct image image_new(int width, int height)
{
	return (struct image){ memory_alloc((size_t)width * (size_t)height, 1), width, height };
}

void image_free(struct image *image)
{
	free(image->pixels);
	*image = (struct image){ 0 };
}

bool image_size_allowed(size_t width, size_t height, struct error *error)
{
	return (uint64_t)width * height <= IMAGE_MOST_PIXELS ||
	       error_set(error,
			 "the image has %zu by %zu pixels, which is over the limit of 100 "
			 "megapixels; crop it, or scan at a lower resolution",
			 width, height);
}

static int clamp(int value, int least, int most)
{
	if (value < least)
		return least;
	return value > most ? most : value;
}

static double pixel_at(const struct image *image, int x, int y)
{
	bool inside = x >= 0 && y >= 0 && x < image->width && y < image->height;

	return inside ? image_row(image, y)[x] : WHITE;
}

static double interpolate(const struct image *image, double x, double y)
{
	int left = (int)floor(x - 0.5);
	int top = (int)floor(y - 0.5);
	double across = x - 0.5 - left;
	double down = y - 0.5 - top;
	double upper =
		pixel_at(image, left, top) * (1 - across) + pixel_at(image, left + 1, top) * across;
	double lower = pixel_at(image, left, top + 1) * (1 - across) +
		       pixel_at(image, left + 1, top + 1) * across;

	return upper * (1 - down) + lower * down;
}

struct image image_extract(const struct image *image, struct square square, int side)
{
	struct image copy = image_new(side, side);
	double cosine = cos(square.angle) * square.side / side;
	double sine = sin(square.angle) * square.side / side;

	for (int y = 0; y < side; y++) {
		for (int x = 0; x < side; x++) {
			double u = x + 0.5 - side / 2.0;
			double v = y + 0.5 - side / 2.0;

			image_row(&copy, y)[x] =
				(uint8_t)interpolate(image, square.x + u * cosine - v * sine,
						     square.y + u * sine + v * cosine);
		}
	}
	return copy;
}

struct image image_shrink(const struct image *image, int factor)
{
	struct image copy = image_new(image->width / factor, image->height / factor);

	for (int y = 0; y < copy.height; y++) {
		for (int x = 0; x < copy.width; x++) {
			int sum = 0;

			for (int down = 0; down < factor; down++) {
				const uint8_t *row = image_row(image, y * factor + down);

				for (int across = 0; across < factor; across++)
					sum += row[x * factor + across];
			}
			image_row(&copy, y)[x] = (uint8_t)(sum / (factor * factor));
		}
	}
	return copy;
}

/* Smooths the rows and transposes the result, so that a second call smooths the columns. */
static void smooth_and_transpose(const struct image *from, int radius, struct image *to)
{
	for (int y = 0; y < from->height; y++) {
		const uint8_t *row = image_row(from, y);
		int last = from->width - 1;
		int sum = radius; /* for rounding */

		for (int x = -radius; x <= radius; x++)
			sum += row[clamp(x, 0, last)];
		for (int x = 0; x <= last; x++) {
			image_row(to, x)[y] = (uint8_t)(sum / (2 * radius + 1));
			sum += row[clamp(x + radius + 1, 0, last)] -
			       row[clamp(x - radius, 0, last)];
		}
	}
}

void image_smooth(struct image *image, int radius)
{
	struct image transposed = image_new(image->height, image->width);

	smooth_and_transpose(image, radius, &transposed);
	smooth_and_transpose(&transposed, radius, image);
	image_free(&transposed);
}

void image_sharpen(struct image *image, int radius)
{
	const int strength = 3;
	size_t count = (size_t)image->width * (size_t)image->height;
	struct image mask = image_new(image->width, image->height);

	memcpy(mask.pixels, image->pixels, count);
	image_smooth(&mask, radius);
	for (size_t i = 0; i < count; i++) {
		int detail = image->pixels[i] - mask.pixels[i];

		image->pixels[i] =
			(uint8_t)clamp(image->pixels[i] + strength * detail, BLACK, WHITE);
	}
	image_free(&mask);
}

int image_mean_of_middle(const struct image *image)
{
	int left = image->width / 4;
	int top = image->height / 4;
	long sum = 0;

	for (int y = top; y < image->height - top; y++) {
		for (int x = left; x < image->width - left; x++)
			sum += image_row(image, y)[x];
	}
	return (int)(sum / (image->width - 2 * left) / (image->height - 2 * top));
}

struct image image_of_modules(const struct image *modules, int threshold, int module_pixels)
{
	const int quiet = 4; /* modules, as QR demands; the others need fewer */
	struct image drawn = image_new((modules->width + 2 * quiet) * module_pixels,
				       (modules->height + 2 * quiet) * module_pixels);

	for (int y = 0; y < drawn.height; y++) {
		for (int x = 0; x < drawn.width; x++) {
			double level = pixel_at(modules, x / module_pixels - quiet,
						y / module_pixels - quiet);

			image_row(&drawn, y)[x] = level < threshold ? BLACK : WHITE;
		}
	}
	return drawn;
}
