/* The facial record of ISO/IEC 19794-5:2005, by the values that public readers agree on. */
#include "rules/doc9303/face.h"
#include "rules/doc9303/image_steps.h"

enum {
	RECORD_HEADER_SIZE = 14,
	INFORMATION_SIZE = 20,
	POINT_SIZE = 8,
	IMAGE_INFORMATION_SIZE = 12,
	FACE_LIMIT = 16,
	UNKNOWN = 0xFF,
	NO_OTHERS = 0x10000,
};

/* One facial image with its blocks. */
struct face {
	struct view information, points, image_information, image;
};

/* A field whose values go from 0 to `most`, and again from `others` on. */
struct coded_field {
	const char *name;
	size_t offset, size;
	uint32_t most, others;
};

static uint32_t number_at(struct view bytes, size_t offset, size_t size)
{
	uint32_t number = 0;

	view_to_number(view_slice(bytes, offset, size), &number);
	return number;
}

static bool take_face(struct view *from, struct face *face)
{
	struct view rest = *from;
	struct view block;

	if (!view_take(&rest, number_at(rest, 0, 4), &block) ||
	    !view_take(&block, INFORMATION_SIZE, &face->information) ||
	    !view_take(&block, (size_t)number_at(face->information, 4, 2) * POINT_SIZE,
		       &face->points) ||
	    !view_take(&block, IMAGE_INFORMATION_SIZE, &face->image_information))
		return false;
	face->image = block;
	*from = rest;
	return true;
}

static struct view faces_of(const struct instance *instance)
{
	return view_after(instance->block.tlv.value, RECORD_HEADER_SIZE);
}

static void check_header(const struct instance *instance, struct pass_result *pass)
{
	struct view record = instance->block.tlv.value;
	struct view rest = faces_of(instance);
	uint32_t declared = number_at(record, 12, 2);
	uint32_t count = 0;
	struct face face;

	step(pass, "format identifier", view_starts_with(record, BYTES('F', 'A', 'C', 0)),
	     "46414300", label_hex(view_head(record, 4)));
	step(pass, "version", view_equal(view_slice(record, 4, 4), BYTES('0', '1', '0', 0)),
	     "30313000", label_hex(view_slice(record, 4, 4)));
	step(pass, "length of the record", number_at(record, 8, 4) == record.size,
	     label_format("%zu, that of the data block", record.size).text,
	     label_format("%u", number_at(record, 8, 4)));
	while (take_face(&rest, &face))
		count++;
	/* With a wrong block length the images cannot be counted, and that is the next case's. */
	step(pass, "number of images", declared > 0 && (rest.size > 0 || declared == count),
	     "that of the images, and at least 1",
	     label_format("%u, with %u whole images", declared, count));
}

void judge_face_header(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_19794, check_header, result);
}

static void step_codes(struct pass_result *pass, struct view block,
		       const struct coded_field *fields, size_t count)
{
	const char *expected = "defined values";

	for (const struct coded_field *field = fields; field < fields + count; field++) {
		uint32_t value = number_at(block, field->offset, field->size);

		if (value > field->most && value < field->others) {
			step(pass, "codes", false, expected,
			     label_format("%02X as the %s", value, field->name));
			return;
		}
	}
	step_no_flaw(pass, "codes", expected, NULL);
}

typedef void face_check(const struct face *face, struct pass_result *pass);

/* The steps of a further image go on in the same pass. */
static void for_each_face(const struct instance *instance, face_check *check,
			  struct pass_result *pass)
{
	struct view rest = faces_of(instance);
	struct face face;
	size_t count = 0;

	for (; count < FACE_LIMIT && take_face(&rest, &face); count++)
		check(&face, pass);
	if (count == 0)
		pass_conclude(pass, VERDICT_INCONCLUSIVE, "its record holds no whole facial image");
	else if (take_face(&rest, &face))
		pass_conclude(pass, VERDICT_INCONCLUSIVE,
			      "there are more than the limit of %d images", FACE_LIMIT);
}

static void check_holder(const struct face *face, struct pass_result *pass)
{
	static const struct coded_field fields[] = {
		{ "gender", 6, 1, 2, UNKNOWN },
		{ "eye colour", 7, 1, 8, UNKNOWN },  /* some readers know 8 */
		{ "hair colour", 8, 1, 9, UNKNOWN }, /* and here 8 and 9 */
		{ "expression", 12, 2, 7, 0x8000 },
		{ "yaw", 14, 1, 181, NO_OTHERS },
		{ "pitch", 15, 1, 181, NO_OTHERS },
		{ "roll", 16, 1, 181, NO_OTHERS },
		{ "uncertainty of the yaw", 17, 1, 181, NO_OTHERS },
		{ "uncertainty of the pitch", 18, 1, 181, NO_OTHERS },
		{ "uncertainty of the roll", 19, 1, 181, NO_OTHERS },
	};

	step_codes(pass, face->information, fields, COUNT_OF(fields));
}

static void check_information(const struct instance *instance, struct pass_result *pass)
{
	struct view rest = faces_of(instance);
	bool is_filled = false;
	struct face face;

	while (take_face(&rest, &face))
		is_filled = rest.size == 0;
	struct label flaw =
		label_format("%u, where %zu bytes remain", number_at(rest, 0, 4), rest.size);
	if (step_no_flaw(pass, "block length", "blocks that hold their parts and fill the record",
			 is_filled ? NULL : flaw.text))
		for_each_face(instance, check_holder, pass);
}

void judge_face_information(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_19794, check_information, result);
}

/* Where the declared size is not the image's, another case fails, and either will do here. */
static bool lies_inside(struct view point, const struct face *face, const struct image *image)
{
	uint32_t x = number_at(point, 2, 2);
	uint32_t y = number_at(point, 4, 2);

	return (x <= image->width && y <= image->height) ||
	       (x <= number_at(face->image_information, 2, 2) &&
		y <= number_at(face->image_information, 4, 2));
}

/* A code has the group of an MPEG-4 feature point in its upper half, then its number. */
static const char *point_flaw(struct view point, const struct face *face, const struct image *image)
{
	unsigned group = point.at[1] >> 4;

	if (point.at[0] != 1)
		return "has another type than 01";
	if (group < 2 || group > 12 || (point.at[1] & 0x0F) == 0)
		return "has the code of no feature point";
	return lies_inside(point, face, image) ? NULL : "lies outside the image";
}

static void check_points(const struct face *face, struct pass_result *pass)
{
	const char *expected = "known points inside the image";
	const struct image image = image_of(face->image);
	struct view rest = face->points;
	struct view point;

	if (rest.size == 0) {
		pass_conclude(pass, VERDICT_NOT_APPLICABLE, "it has no feature points");
		return;
	}
	while (view_take(&rest, POINT_SIZE, &point)) {
		const char *flaw = point_flaw(point, face, &image);

		if (flaw) {
			step(pass, "feature points", false, expected,
			     label_format("%.16s, which %s", label_hex(point).text, flaw));
			return;
		}
	}
	step_no_flaw(pass, "feature points", expected, NULL);
}

static void check_all_points(const struct instance *instance, struct pass_result *pass)
{
	for_each_face(instance, check_points, pass);
}

void judge_feature_points(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_19794, check_all_points, result);
}

static void check_image(const struct face *face, struct pass_result *pass)
{
	static const struct coded_field fields[] = {
		{ "face image type", 0, 1, 2, NO_OTHERS },
		{ "image data type", 1, 1, 1, NO_OTHERS },
		{ "colour space", 6, 1, 4, 0x80 },
		{ "source type", 7, 1, 7, 0x80 },
	};
	struct view information = face->image_information;
	struct image image = image_of(face->image);

	step_codes(pass, information, fields, COUNT_OF(fields));
	if (!step_whole_image(pass, &image))
		return;
	step_image_format(pass, &image, information.at[1] == 0 ? IMAGE_JPEG : IMAGE_JPEG_2000);
	step_image_size(pass, &image, number_at(information, 2, 2), number_at(information, 4, 2));
}

static void check_all_images(const struct instance *instance, struct pass_result *pass)
{
	for_each_face(instance, check_image, pass);
}

void judge_image_information(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_19794, check_all_images, result);
}
