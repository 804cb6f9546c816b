#include "report/show/jpeg2000.h"

#ifdef HAVE_PORTRAITS

#include <openjpeg.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
	CHANNELS = 3,
	COMPONENT_LIMIT = 4,
	PRECISION_LIMIT = 16,
	TILE_LIMIT = 1024,
	ROUNDING = 4 /* of 255 */
};

struct source {
	struct view bytes;
	size_t offset;
};

static OPJ_SIZE_T source_read(void *to, OPJ_SIZE_T count, void *self)
{
	struct source *source = self;
	struct view piece = view_slice(source->bytes, source->offset, count);

	if (piece.size == 0)
		return (OPJ_SIZE_T)-1;
	memcpy(to, piece.at, piece.size);
	source->offset += piece.size;
	return piece.size;
}

static OPJ_BOOL source_seek(OPJ_OFF_T offset, void *self)
{
	struct source *source = self;

	if (offset < 0 || (uint64_t)offset > source->bytes.size)
		return OPJ_FALSE;
	source->offset = (size_t)offset;
	return OPJ_TRUE;
}

static OPJ_OFF_T source_skip(OPJ_OFF_T count, void *self)
{
	const struct source *source = self;

	return source_seek((OPJ_OFF_T)source->offset + count, self) ? count : -1;
}

static opj_stream_t *stream_of(struct source *source)
{
	opj_stream_t *stream = memory_require(opj_stream_default_create(OPJ_TRUE));

	opj_stream_set_user_data(stream, source, NULL);
	opj_stream_set_user_data_length(stream, source->bytes.size);
	opj_stream_set_read_function(stream, source_read);
	opj_stream_set_seek_function(stream, source_seek);
	opj_stream_set_skip_function(stream, source_skip);
	return stream;
}

static void keep_first_error(const char *message, void *error)
{
	if (!error_is_set(error))
		error_set(error, "OpenJPEG cannot decode it: %.*s", (int)strcspn(message, "\n"),
			  message);
}

/* OpenJPEG takes memory for each tile and component as soon as it has read this segment. */
static bool has_modest_layout(const struct portrait *portrait)
{
	uint32_t tile_width = 0;
	uint32_t tile_height = 0;
	uint32_t components = 0;
	size_t start = 0;

	view_find(portrait->bytes, BYTES(0xFF, 0x4F, 0xFF, 0x51), &start);
	view_to_number(view_slice(portrait->bytes, start + 24, 4), &tile_width);
	view_to_number(view_slice(portrait->bytes, start + 28, 4), &tile_height);
	view_to_number(view_slice(portrait->bytes, start + 40, 2), &components);
	return components <= COMPONENT_LIMIT && tile_width > 0 && tile_height > 0 &&
	       (portrait->image.width / tile_width + 1) *
			       (portrait->image.height / tile_height + 1) <=
		       TILE_LIMIT;
}

static bool has_samples(const opj_image_t *image)
{
	for (size_t i = 0; i < image->numcomps; i++) {
		const opj_image_comp_t *each = &image->comps[i];

		if (!each->data || each->w == 0 || each->h == 0 || each->prec == 0 ||
		    each->prec > PRECISION_LIMIT)
			return false;
	}
	return image->numcomps > 0;
}

static opj_image_t *decode(const struct portrait *portrait, struct error *error)
{
	struct source source = { portrait->bytes, 0 };
	bool is_bare = view_starts_with(portrait->bytes, BYTES(0xFF, 0x4F));
	opj_codec_t *codec =
		memory_require(opj_create_decompress(is_bare ? OPJ_CODEC_J2K : OPJ_CODEC_JP2));
	opj_stream_t *stream = stream_of(&source);
	opj_dparameters_t parameters;
	opj_image_t *image = NULL;

	error_set(error, "%s", "");
	opj_set_default_decoder_parameters(&parameters);
	opj_set_error_handler(codec, keep_first_error, error);
	bool ok = opj_setup_decoder(codec, &parameters) &&
		  opj_decoder_set_strict_mode(codec, OPJ_FALSE) &&
		  opj_read_header(stream, codec, &image) &&
		  image->x1 - image->x0 == portrait->image.width &&
		  image->y1 - image->y0 == portrait->image.height &&
		  opj_decode(codec, stream, image) && has_samples(image);
	opj_stream_destroy(stream);
	opj_destroy_codec(codec);
	if (ok)
		return image;
	keep_first_error("its size or its samples are not usable", error);
	opj_image_destroy(image);
	return NULL;
}

static uint8_t clamp(int64_t value)
{
	if (value < 0)
		return 0;
	return value > UINT8_MAX ? UINT8_MAX : (uint8_t)value;
}

/* A component may have fewer samples than the image has pixels, and any precision. */
static uint8_t sample_at(const opj_image_t *image, size_t component, size_t x, size_t y)
{
	const opj_image_comp_t *each = &image->comps[component];
	size_t row = y * each->h / (image->y1 - image->y0);
	size_t column = x * each->w / (image->x1 - image->x0);
	int64_t levels = (int64_t)1 << each->prec;
	int64_t value = each->data[row * each->w + column] + (each->sgnd ? levels / 2 : 0);

	return clamp(value * UINT8_MAX / (levels - 1));
}

/* By IEC 61966-2-1, amendment 1, in thousandths. */
static void convert_sycc(uint8_t pixel[CHANNELS])
{
	int luma = pixel[0] * 1000 + 500;
	int blue = pixel[1] - 128;
	int red = pixel[2] - 128;

	pixel[0] = clamp((luma + 1402 * red) / 1000);
	pixel[1] = clamp((luma - 344 * blue - 714 * red) / 1000);
	pixel[2] = clamp((luma + 1772 * blue) / 1000);
}

static void put_pixels(const opj_image_t *image, struct buffer *pixels)
{
	bool has_colour = image->numcomps >= CHANNELS;
	bool is_sycc = has_colour && (image->color_space == OPJ_CLRSPC_SYCC ||
				      image->comps[1].w < image->comps[0].w);

	for (size_t y = 0; y < image->y1 - image->y0; y++) {
		for (size_t x = 0; x < image->x1 - image->x0; x++) {
			uint8_t *pixel = buffer_extend(pixels, CHANNELS);

			for (size_t i = 0; i < CHANNELS; i++)
				pixel[i] = sample_at(image, has_colour ? i : 0, x, y);
			if (is_sycc)
				convert_sycc(pixel);
		}
	}
}

/* Appends red, green and blue for each pixel. */
static bool read_pixels(const struct portrait *portrait, struct buffer *pixels, struct error *error)
{
	if (!portrait_can_be_shown(portrait, error))
		return false;
	if (!has_modest_layout(portrait))
		return error_set(error, "it has more than the limit of %d components or %d tiles",
				 COMPONENT_LIMIT, TILE_LIMIT);
	opj_image_t *image = decode(portrait, error);
	if (!image)
		return false;
	put_pixels(image, pixels);
	opj_image_destroy(image);
	return true;
}

bool jpeg2000_is_built(void)
{
	return true;
}

bool jpeg2000_to_png(const struct portrait *portrait, struct buffer *png, struct error *error)
{
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = portrait->image.width,
			    .height = portrait->image.height,
			    .format = PNG_FORMAT_RGB };
	struct buffer pixels = { 0 };

	if (!read_pixels(portrait, &pixels, error))
		return false;
	png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
	buffer_truncate(png, 0);
	uint8_t *room = buffer_extend(png, size);
	bool ok = png_image_write_to_memory(&image, room, &size, 0, pixels.at, 0, NULL) ||
		  error_set(error, "libpng cannot write it: %s", image.message);
	buffer_truncate(png, ok ? size : 0);
	buffer_free(&pixels);
	return ok;
}

bool jpeg2000_matches_png(const struct portrait *portrait, struct view png)
{
	png_image image = { .version = PNG_IMAGE_VERSION };
	struct buffer pixels = { 0 };
	struct buffer stored = { 0 };
	struct error ignored;
	bool same =
		read_pixels(portrait, &pixels, &ignored) &&
		png_image_begin_read_from_memory(&image, png.at, png.size) &&
		image.width == portrait->image.width && image.height == portrait->image.height &&
		image.format == PNG_FORMAT_RGB &&
		png_image_finish_read(&image, NULL, buffer_extend(&stored, pixels.size), 0, NULL);

	for (size_t i = 0; same && i < pixels.size; i++)
		same = abs(pixels.at[i] - stored.at[i]) <= ROUNDING;
	png_image_free(&image);
	buffer_free(&stored);
	buffer_free(&pixels);
	return same;
}

#else

bool jpeg2000_is_built(void)
{
	return false;
}

bool jpeg2000_to_png(const struct portrait *portrait, struct buffer *png, struct error *error)
{
	(void)portrait, (void)png;
	return error_set(error, JPEG2000_ABSENT);
}

bool jpeg2000_matches_png(const struct portrait *portrait, struct view png)
{
	(void)portrait, (void)png;
	return false;
}

#endif
