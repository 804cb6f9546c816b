#include "formats/lds/image.h"

#define JPEG_START BYTES(0xFF, 0xD8, 0xFF)
#define JP2_SIGNATURE BYTES(0, 0, 0, 12, 'j', 'P', ' ', ' ', 0x0D, 0x0A, 0x87, 0x0A)
#define CODESTREAM_START BYTES(0xFF, 0x4F, 0xFF, 0x51)
#define END_OF_IMAGE BYTES(0xFF, 0xD9)

enum {
	MARKER_START = 0xFF,
	MARKER_SIZE = 0x51, /* these three are of JPEG 2000 */
	MARKER_CODING_STYLE = 0x52,
	MARKER_TILE = 0x90,
	MARKER_SCAN = 0xDA,
	BOX_HEADER_SIZE = 8,
};

/* 0 beyond the end. */
static uint32_t number_at(struct view bytes, size_t offset, size_t size)
{
	uint32_t number = 0;

	if (offset + size <= bytes.size)
		view_to_number(view_slice(bytes, offset, size), &number);
	return number;
}

/* Both formats have these: FF, a code, and a length that counts itself. */
static bool take_segment(struct view *from, uint8_t *marker, struct view *content)
{
	if (!view_take_byte(from, marker) || *marker != MARKER_START)
		return false;
	while (*marker == MARKER_START) { /* JPEG allows fill bytes */
		if (!view_take_byte(from, marker))
			return false;
	}
	size_t length = number_at(*from, 0, 2);
	if (length < 2 || !view_take(from, length, content))
		return false;
	*content = view_after(*content, 2);
	return true;
}

/* Of C0 to CF, three are tables or reserved. */
static bool starts_frame(uint8_t marker)
{
	return marker >> 4 == 0xC && marker != 0xC4 && marker != 0xC8 && marker != 0xCC;
}

/* Coded data never holds the end marker, so the search cannot stop early. */
static const char *end_flaw(struct view data)
{
	return view_find(data, END_OF_IMAGE, NULL) ? NULL : "data that is cut off";
}

static const char *read_jpeg(struct view bytes, struct image *image)
{
	struct view rest = view_after(bytes, 2);
	struct view content;
	uint8_t marker = 0;

	while (marker != MARKER_SCAN) {
		if (!take_segment(&rest, &marker, &content))
			return "a header that breaks off before the first scan";
		if (starts_frame(marker) && image->width == 0) {
			image->height = number_at(content, 1, 2);
			image->width = number_at(content, 3, 2);
		}
	}
	return image->width > 0 ? end_flaw(rest) : "no frame header with a width";
}

static uint32_t extent_at(struct view size_segment, size_t offset)
{
	uint32_t end = number_at(size_segment, offset, 4);
	uint32_t start = number_at(size_segment, offset + 8, 4);

	return end > start ? end - start : 0;
}

static const char *read_codestream(struct view bytes, struct image *image)
{
	const size_t transform_offset = 9;
	struct view rest = view_after(bytes, 2);
	struct view content;
	uint8_t marker = 0;

	if (!view_starts_with(bytes, CODESTREAM_START))
		return "no codestream";
	while (marker != MARKER_TILE) {
		if (!take_segment(&rest, &marker, &content))
			return "a header that breaks off before the first tile";
		if (marker == MARKER_SIZE) {
			image->width = extent_at(content, 2);
			image->height = extent_at(content, 6);
		} else if (marker == MARKER_CODING_STYLE && content.size > transform_offset) {
			image->is_lossy = content.at[transform_offset] == 0;
		}
	}
	return image->width > 0 && image->height > 0 ? end_flaw(rest) : "an image without pixels";
}

/* The content of the first box of a type, as far as it is there. */
static struct view find_box(struct view boxes, const char *type)
{
	while (boxes.size >= BOX_HEADER_SIZE) {
		bool is_long = number_at(boxes, 0, 4) == 1;
		size_t header = is_long ? 2 * BOX_HEADER_SIZE : BOX_HEADER_SIZE;
		size_t size = number_at(boxes, is_long ? header - 4 : 0, 4);

		if (size == 0) /* the last box may leave its length open */
			size = boxes.size;
		if (size < header)
			break;
		if (view_equal(view_slice(boxes, 4, 4), view_of_text(type)))
			return view_slice(boxes, header, size - header);
		boxes = view_after(boxes, size);
	}
	return NO_BYTES;
}

static const char *read_jp2(struct view bytes, struct image *image)
{
	struct view header = find_box(find_box(bytes, "jp2h"), "ihdr");
	const char *flaw = read_codestream(find_box(bytes, "jp2c"), image);

	if (!flaw &&
	    (number_at(header, 0, 4) != image->height || number_at(header, 4, 4) != image->width))
		return "no image header box with the size of the codestream";
	return flaw;
}

struct image image_of(struct view bytes)
{
	struct image image = { .format = IMAGE_JPEG_2000 };

	if (view_starts_with(bytes, JP2_SIGNATURE)) {
		image.flaw = read_jp2(bytes, &image);
	} else if (view_starts_with(bytes, CODESTREAM_START)) {
		image.flaw = read_codestream(bytes, &image);
	} else if (view_starts_with(bytes, JPEG_START)) {
		image.format = IMAGE_JPEG;
		image.flaw = read_jpeg(bytes, &image);
	} else {
		image.format = IMAGE_UNKNOWN;
		image.flaw = "the signature of neither JPEG nor JPEG 2000";
	}
	return image;
}

const char *image_format_name(enum image_format format)
{
	static const char *const names[] = {
		[IMAGE_UNKNOWN] = "an unknown format",
		[IMAGE_JPEG] = "JPEG",
		[IMAGE_JPEG_2000] = "JPEG 2000",
	};

	return names[format];
}
