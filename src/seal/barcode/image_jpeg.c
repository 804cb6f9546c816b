/* The part of image.h that is about JPEG files. */
#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include <jerror.h>

#include "seal/barcode/image.h"

/* Encoders write about ten. Each costs a pass over the whole image, however few bytes it has. */
enum {
	MOST_SCANS = 64
};

struct decoder {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	jmp_buf escape;
	struct error *error;
};

bool image_is_jpeg(struct view file)
{
	return view_starts_with(file, BYTES(0xFF, 0xD8, 0xFF));
}

static void on_error(j_common_ptr jpeg)
{
	struct decoder *decoder = jpeg->client_data;
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	error_set(decoder->error, "a damaged JPEG file: %s", message);
	longjmp(decoder->escape, 1);
}

/* libjpeg would paint the rest of a file that is cut short grey. */
static void on_message(j_common_ptr jpeg, int level)
{
	if (level < 0 && jpeg->err->msg_code == JWRN_JPEG_EOF)
		on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
	struct decoder *decoder = jpeg->client_data;

	if (decoder->jpeg.input_scan_number <= MOST_SCANS)
		return;
	error_set(decoder->error, "the JPEG file has more than %d scans", MOST_SCANS);
	longjmp(decoder->escape, 1);
}

/* Adobe's files, the only ones in use, hold 255 for no ink. */
static void read_inked_row(struct jpeg_decompress_struct *jpeg, JSAMPARRAY inks, uint8_t *row)
{
	jpeg_read_scanlines(jpeg, inks, 1);
	for (size_t x = 0; x < jpeg->output_width; x++) {
		const JSAMPLE *ink = inks[0] + 4 * x;

		row[x] = (uint8_t)((ink[0] + ink[1] + ink[2]) * ink[3] / (3 * WHITE));
	}
}

static bool read_pixels(struct decoder *decoder, struct view file, struct image *image)
{
	struct jpeg_decompress_struct *jpeg = &decoder->jpeg;

	jpeg_create_decompress(jpeg);
	jpeg->progress = &decoder->progress;
	jpeg_mem_src(jpeg, file.at, file.size);
	jpeg_read_header(jpeg, TRUE);
	if (!image_size_allowed(jpeg->image_width, jpeg->image_height, decoder->error))
		return false;

	bool is_inked = jpeg->out_color_space == JCS_CMYK;
	if (!is_inked)
		jpeg->out_color_space = JCS_GRAYSCALE;
	jpeg_start_decompress(jpeg);
	JSAMPARRAY inks =
		jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, 4 * jpeg->output_width, 1);
	*image = image_new((int)jpeg->output_width, (int)jpeg->output_height);
	for (int y = 0; y < image->height; y++) {
		uint8_t *row = image_row(image, y);

		if (is_inked)
			read_inked_row(jpeg, inks, row);
		else
			jpeg_read_scanlines(jpeg, &row, 1);
	}
	return true;
}

/* libjpeg's errors arrive by longjmp(), so nothing that needs freeing is local to this. */
static bool read_guarded(struct decoder *decoder, struct view file, struct image *image)
{
	if (setjmp(decoder->escape))
		return false;
	return read_pixels(decoder, file, image);
}

bool image_decode_jpeg(struct view file, struct image *image, struct error *error)
{
	struct decoder decoder = { .progress.progress_monitor = on_progress, .error = error };

	*image = (struct image){ 0 };
	decoder.jpeg.err = jpeg_std_error(&decoder.errors);
	decoder.jpeg.client_data = &decoder;
	decoder.errors.error_exit = on_error;
	decoder.errors.emit_message = on_message;
	bool ok = read_guarded(&decoder, file, image);
	jpeg_destroy_decompress(&decoder.jpeg);
	return ok;
}
