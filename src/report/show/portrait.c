#include "report/show/portrait.h"

#include "base/tlv.h"
#include "formats/lds/biometrics.h"
#include "formats/lds/lds.h"

/* Of a record of ISO/IEC 19794-5. */
enum {
	RECORD_HEADER_SIZE = 14,
	INFORMATION_SIZE = 20,
	POINT_SIZE = 8,
	IMAGE_INFORMATION_SIZE = 12,
};

/* Like tlv_next(), but an object that is cut short is taken with what it has. */
static bool next_object(struct view *list, struct tlv *object)
{
	if (tlv_next(list, object))
		return true;
	bool is_cut = tlv_peek(*list, object) == TLV_CUT_SHORT;
	*list = NO_BYTES;
	return is_cut;
}

static struct view find(struct view list, uint32_t tag)
{
	struct tlv object;

	while (next_object(&list, &object)) {
		if (object.tag == tag)
			return object.value;
	}
	return NO_BYTES;
}

static void add(struct portraits *portraits, struct view bytes)
{
	if (bytes.size == 0)
		return;
	if (portraits->count == PORTRAIT_LIMIT)
		portraits->has_more = true;
	else
		portraits->each[portraits->count++] = (struct portrait){ bytes, image_of(bytes) };
}

static size_t number_at(struct view bytes, size_t offset, size_t size)
{
	uint32_t number = 0;

	view_to_number(view_slice(bytes, offset, size), &number);
	return number;
}

static void add_from_19794(struct portraits *portraits, struct view record)
{
	for (struct view rest = view_after(record, RECORD_HEADER_SIZE); rest.size > 0;) {
		size_t size = number_at(rest, 0, 4);
		size_t start = INFORMATION_SIZE + number_at(rest, 4, 2) * POINT_SIZE +
			       IMAGE_INFORMATION_SIZE;

		/* With a wrong length, the image ends with the record. */
		if (size <= start || number_at(record, 12, 2) <= 1)
			size = rest.size;
		add(portraits, view_after(view_head(rest, size), start));
		rest = view_after(rest, size);
	}
}

static void add_from_39794(struct portraits *portraits, struct view block)
{
	struct view representations = find(find(find(block, TAG_STANDARDIZED_DATA), 0x65), 0xA1);
	struct tlv each;

	/* imageRepresentation, base, imageRepresentation2DBlock, representationData2D */
	while (next_object(&representations, &each))
		add(portraits, find(find(find(find(each.value, 0xA1), 0xA0), 0xA0), 0x80));
}

struct portraits portraits_find(struct view dg2)
{
	struct portraits portraits = { 0 };
	struct tlv object = { 0 };

	next_object(&dg2, &object);
	for (struct view group = find(object.value, TAG_BIOMETRIC_GROUP);
	     next_object(&group, &object);) {
		if (object.tag != TAG_BIOMETRIC_TEMPLATE)
			continue;
		add_from_19794(&portraits, find(object.value, TAG_BIOMETRIC_DATA));
		add_from_39794(&portraits, find(object.value, TAG_ENCIPHERED_DATA));
	}
	return portraits;
}

bool portrait_can_be_shown(const struct portrait *portrait, struct error *error)
{
	const struct image *image = &portrait->image;

	if (image->width == 0 || image->height == 0)
		return error_set(error, "it has %s", image->flaw ? image->flaw : "no pixels");
	return (image->width <= PORTRAIT_SIDE_LIMIT && image->height <= PORTRAIT_SIDE_LIMIT) ||
	       error_set(error, "it has %u x %u pixels, and the limit is %d on each side",
			 image->width, image->height, PORTRAIT_SIDE_LIMIT);
}

struct label portrait_file_name(size_t index)
{
	return index == 0 ? label_format("portrait.png")
			  : label_format("portrait-%zu.png", index + 1);
}
