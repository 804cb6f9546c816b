/* The part of image.h that is about PNG files. */
#include <png.h>
#include <string.h>

#include "base/memory.h"
#include "seal/barcode/image.h"

bool image_is_png(struct view file)
{
	return view_starts_with(file, BYTES(0x89, 'P', 'N', 'G'));
}

static void on_error(png_structp png, png_const_charp message)
{
	error_set(png_get_error_ptr(png), "a damaged PNG file: %s", message);
	png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
	(void)png;
	(void)message;
}

static void take_bytes(png_structp png, png_bytep bytes, size_t count)
{
	struct view part;

	if (!view_take(png_get_io_ptr(png), count, &part))
		png_error(png, "it is cut short");
	memcpy(bytes, part.at, count);
}

static bool read_pixels(png_structp png, png_infop info, struct image *image, struct error *error)
{
	/* The limit on pixels is to speak, not libpng's own on each side. */
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Text and colour profiles are of no use here, and may inflate to any size. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(png, info);
	png_uint_32 width = png_get_image_width(png, info);
	png_uint_32 height = png_get_image_height(png, info);
	if (!image_size_allowed(width, height, error))
		return false;

	png_color_16 paper = { .red = WHITE, .green = WHITE, .blue = WHITE, .gray = WHITE };
	png_set_expand(png);
	png_set_strip_16(png);
	png_set_rgb_to_gray(png, PNG_ERROR_ACTION_NONE, -1, -1);
	png_set_background(png, &paper, PNG_BACKGROUND_GAMMA_SCREEN, 0, 1);
	int passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);
	if (png_get_rowbytes(png, info) != width)
		png_error(png, "its colours cannot be made grey");

	*image = image_new((int)width, (int)height);
	for (int pass = 0; pass < passes; pass++) {
		for (int y = 0; y < image->height; y++)
			png_read_row(png, image_row(image, y), NULL);
	}
	return true;
}

/* libpng reports errors by longjmp(), so nothing that needs freeing is local to this. */
static bool read_guarded(png_structp png, png_infop info, struct image *image, struct error *error)
{
	if (setjmp(png_jmpbuf(png)))
		return false;
	return read_pixels(png, info, image, error);
}

bool image_decode_png(struct view file, struct image *image, struct error *error)
{
	png_structp png = memory_require(
		png_create_read_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning));
	png_infop info = memory_require(png_create_info_struct(png));

	*image = (struct image){ 0 };
	png_set_read_fn(png, &file, take_bytes);
	bool ok = read_guarded(png, info, image, error);
	png_destroy_read_struct(&png, &info, NULL);
	return ok;
}

static void on_write_error(png_structp png, png_const_charp message)
{
	(void)png;
	fatal(message);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libpng fixes the type */
static void put_bytes(png_structp png, png_bytep bytes, size_t count)
{
	buffer_put(png_get_io_ptr(png), (struct view){ bytes, count });
}

static void flush_nothing(png_structp png)
{
	(void)png;
}

void image_encode_png(const struct image *image, unsigned dots_per_inch, struct buffer *file)
{
	png_structp png = memory_require(
		png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_write_error, on_warning));
	png_infop info = memory_require(png_create_info_struct(png));
	png_uint_32 per_metre = dots_per_inch * 10000 / 254;

	png_set_write_fn(png, file, put_bytes, flush_nothing);
	png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, 8,
		     PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
		     PNG_FILTER_TYPE_DEFAULT);
	png_set_pHYs(png, info, per_metre, per_metre, PNG_RESOLUTION_METER);
	png_set_filter(png, 0, PNG_FILTER_UP);
	png_write_info(png, info);
	for (int y = 0; y < image->height; y++)
		png_write_row(png, image_row(image, y));
	png_write_end(png, NULL);
	png_destroy_write_struct(&png, &info);
}
