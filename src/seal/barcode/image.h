/* Grey images, and the PNG and JPEG files that hold them. */
#ifndef SEAL_BARCODE_IMAGE_H
#define SEAL_BARCODE_IMAGE_H

#include "base/bytes.h"
#include "base/error.h"

#define PI 3.14159265358979323846

enum {
	IMAGE_MOST_PIXELS = 100 * 1000 * 1000,
	BLACK = 0,
	WHITE = 255,
};

/* A byte a pixel, row after row from the top. */
struct image {
	uint8_t *pixels;
	int width, height;
};

/* A square that may be turned, in pixels and radians. */
struct square {
	double x, y; /* the centre */
	double side;
	double angle;
};

/* All black. */
struct image image_new(int width, int height);
void image_free(struct image *image);

static inline uint8_t *image_row(const struct image *image, int y)
{
	return image->pixels + (size_t)y * (size_t)image->width;
}

/* An upright copy of `square`, `side` pixels wide. What lies beyond the image is white. */
struct image image_extract(const struct image *image, struct square square, int side);

/* Each pixel of the copy is the mean of `factor` by `factor` pixels. */
struct image image_shrink(const struct image *image, int factor);

/* Takes the mean over `radius` pixels to each side. */
void image_smooth(struct image *image, int radius);

/* Steepens edges that are blurred over about `radius` pixels. */
void image_sharpen(struct image *image, int radius);

/* Of the half of the columns and rows that lie in the middle. */
int image_mean_of_middle(const struct image *image);

/* Draws each pixel as a module, black if it is below `threshold`, and a quiet zone around them. */
struct image image_of_modules(const struct image *modules, int threshold, int module_pixels);

/* Refuses what is over the limit, for a decoder that has read a file's header. */
bool image_size_allowed(size_t width, size_t height, struct error *error);

bool image_is_png(struct view file);
bool image_is_jpeg(struct view file);

/* The caller frees `image` in either case. What is transparent becomes white. */
bool image_decode_png(struct view file, struct image *image, struct error *error);
bool image_decode_jpeg(struct view file, struct image *image, struct error *error);

/* Appends the file. */
void image_encode_png(const struct image *image, unsigned dots_per_inch, struct buffer *file);

#endif
