#include "chip/perso/pictures.h"

#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

#include "base/memory.h"
#include "crypto/entropy.h"

enum {
	CHANNELS = 3,
	QUALITY = 28,
	JFIF_HEADER_SIZE = 20,
	SEGMENT_HEADER_SIZE = 4,
};

enum colour {
	BACKDROP = 0xD8E0E8,
	PAPER = 0xF8F8F0,
	INK = 0x203060,
	HAIR = 0x504030,
	SKIN = 0xD0A080,
	SHADE = 0xB08060,
	LIPS = 0xA05050,
};

/* It must lie within its picture, but may reach over the lower edge. */
struct ellipse {
	int x, y;
	int x_radius, y_radius;
	enum colour colour;
};

static const struct ellipse portrait[] = {
	{ 72, 204, 70, 48, INK },
	{ 72, 146, 18, 22, SHADE },
	{ 72, 70, 48, 52, HAIR },
	{ 72, 92, 42, 54, SKIN },
	{ PORTRAIT_RIGHT_EYE, PORTRAIT_EYE_LINE, 9, 5, PAPER },
	{ PORTRAIT_LEFT_EYE, PORTRAIT_EYE_LINE, 9, 5, PAPER },
	{ PORTRAIT_RIGHT_EYE, PORTRAIT_EYE_LINE, 4, 4, HAIR },
	{ PORTRAIT_LEFT_EYE, PORTRAIT_EYE_LINE, 4, 4, HAIR },
	{ 72, 104, 6, 5, SHADE },
	{ 72, 122, 14, 3, LIPS },
};

static const struct ellipse signature[] = {
	{ 20, 16, 10, 13, INK },  { 21, 16, 8, 11, PAPER }, { 42, 20, 12, 7, INK },
	{ 42, 19, 10, 5, PAPER }, { 68, 22, 22, 1, INK },
};

static const struct ellipse page[] = {
	{ 14, 20, 8, 11, SKIN },
	{ 44, 14, 16, 1, INK },
	{ 44, 24, 16, 1, INK },
	{ 32, 41, 28, 2, INK },
};

static const struct ellipse finger[] = {
	{ 32, 32, 24, 30, INK },   { 32, 32, 20, 26, PAPER }, { 32, 32, 16, 21, INK },
	{ 32, 32, 12, 16, PAPER }, { 32, 32, 8, 11, INK },    { 32, 32, 4, 6, PAPER },
};

static const struct ellipse iris[] = {
	{ 32, 32, IRIS_DIAMETER / 2, IRIS_DIAMETER / 2, SHADE },
	{ 32, 32, 7, 7, INK },
};

static const struct drawing {
	int width, height;
	enum colour background;
	bool is_grey;
	const struct ellipse *shapes;
	size_t count;
} drawings[] = {
	[PICTURE_PORTRAIT] = { PORTRAIT_WIDTH, PORTRAIT_HEIGHT, BACKDROP, false, portrait,
			       COUNT_OF(portrait) },
	[PICTURE_SIGNATURE] = { 96, 32, PAPER, false, signature, COUNT_OF(signature) },
	[PICTURE_PAGE] = { 64, 48, PAPER, false, page, COUNT_OF(page) },
	[PICTURE_FINGER] = { GREY_SIDE, GREY_SIDE, PAPER, true, finger, COUNT_OF(finger) },
	[PICTURE_IRIS] = { GREY_SIDE, GREY_SIDE, PAPER, true, iris, COUNT_OF(iris) },
};

static void paint(uint8_t *row, int x, enum colour colour)
{
	uint8_t *pixel = row + (size_t)x * CHANNELS;

	pixel[0] = (uint8_t)(colour >> 16);
	pixel[1] = (uint8_t)(colour >> 8);
	pixel[2] = (uint8_t)colour;
}

static void draw_row(const struct drawing *drawing, int y, uint8_t *row)
{
	for (int x = 0; x < drawing->width; x++)
		paint(row, x, drawing->background);
	for (size_t i = 0; i < drawing->count; i++) {
		const struct ellipse *shape = &drawing->shapes[i];
		const int a = shape->x_radius * shape->x_radius;
		const int b = shape->y_radius * shape->y_radius;
		const int dy = y - shape->y;

		for (int dx = 0; dx * dx * b + dy * dy * a < a * b; dx++) {
			paint(row, shape->x - dx, shape->colour);
			paint(row, shape->x + dx, shape->colour);
		}
	}
}

/* libjpeg's own handler ends the process, which with these inputs only a lack of memory causes. */
static void compress(const struct drawing *drawing, struct buffer *out)
{
	struct jpeg_compress_struct encoder;
	struct jpeg_error_mgr errors;
	uint8_t *row = memory_alloc((size_t)drawing->width, CHANNELS);
	unsigned char *bytes = NULL;
	unsigned long size = 0;

	encoder.err = jpeg_std_error(&errors);
	jpeg_create_compress(&encoder);
	jpeg_mem_dest(&encoder, &bytes, &size);
	encoder.image_width = (JDIMENSION)drawing->width;
	encoder.image_height = (JDIMENSION)drawing->height;
	encoder.input_components = CHANNELS;
	encoder.in_color_space = JCS_RGB;
	jpeg_set_defaults(&encoder);
	if (drawing->is_grey)
		jpeg_set_colorspace(&encoder, JCS_GRAYSCALE);
	jpeg_set_quality(&encoder, QUALITY, TRUE);
	encoder.optimize_coding = TRUE;
	jpeg_start_compress(&encoder, TRUE);
	for (int y = 0; y < drawing->height; y++) {
		draw_row(drawing, y, row);
		jpeg_write_scanlines(&encoder, &row, 1);
	}
	jpeg_finish_compress(&encoder);
	jpeg_destroy_compress(&encoder);
	buffer_put(out, (struct view){ bytes, size });
	free(bytes);
	free(row);
}

/* It is random, so that a read at a wrong offset cannot give the right bytes. */
static void insert_comment(struct buffer *out, size_t offset, size_t segment_size)
{
	struct buffer segment = { 0 };

	buffer_put(&segment, BYTES(0xFF, JPEG_COM));
	buffer_put_number(&segment, segment_size - 2, 2);
	entropy_put(&system_entropy, segment_size - SEGMENT_HEADER_SIZE, &segment);
	for (size_t i = SEGMENT_HEADER_SIZE; i < segment.size; i++)
		segment.at[i] = (uint8_t)('a' + segment.at[i] % 26);
	buffer_insert(out, offset, buffer_view(&segment));
	buffer_free(&segment);
}

void picture_put_jpeg(enum picture picture, size_t least_size, struct buffer *out)
{
	const size_t start = out->size;

	compress(&drawings[picture], out);
	const size_t size = out->size - start;
	if (size + SEGMENT_HEADER_SIZE <= least_size)
		insert_comment(out, start + JFIF_HEADER_SIZE, least_size - size);
}
