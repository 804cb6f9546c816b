/* The face in ISO/IEC 39794-5. Each case leaves out the parts that have their own. */
#include "formats/lds/face_39794.h"

#include "rules/doc9303/face.h"
#include "rules/doc9303/image_steps.h"

/* The tags on the way from the object A1 to a part. */
#define TO_REPRESENTATION 0x65, 0xA1, TAG_SEQUENCE
#define TO_2D_BLOCK TO_REPRESENTATION, 0xA1, 0xA0, 0xA0
#define TO_IMAGE_INFORMATION TO_2D_BLOCK, 0xA1
#define EXCEPT(...) ((const struct asn1_type *const[]){ __VA_ARGS__, NULL })

/* Absent if the path leads nowhere. */
static struct tlv part_at(const struct instance *instance, struct view path)
{
	struct tlv part = { 0 };

	tlv_find(instance->block.tlv.value, TAG_STANDARDIZED_DATA, &part.value);
	for (size_t i = 0; i < path.size; i++) {
		struct element element = element_find(instance->content, part.value, path.at[i]);

		part = element.status == TLV_OK ? element.tlv : (struct tlv){ 0 };
	}
	return part;
}

/* A missing part is the failure of the case about the block that should hold it. */
static bool check_part(const struct instance *instance, struct view path,
		       const struct asn1_type *type, const struct asn1_type *const *others,
		       struct pass_result *pass)
{
	struct tlv part = part_at(instance, path);

	if (ber_present(part))
		return step_der(pass, type, others, instance->content, part.whole);
	pass_conclude(pass, VERDICT_INCONCLUSIVE, "its %s cannot be found", type->name);
	return false;
}

/* `parent` leads to a block that must be there for the part to be known as absent. */
static void check_optional_part(const struct instance *instance, struct view parent,
				struct view path, const struct asn1_type *type,
				struct pass_result *pass)
{
	if (ber_present(part_at(instance, parent)) && !ber_present(part_at(instance, path)))
		pass_conclude(pass, VERDICT_NOT_APPLICABLE, "it has no %s", type->name);
	else
		check_part(instance, path, type, NULL, pass);
}

static void check_data_block(const struct instance *instance, struct pass_result *pass)
{
	struct view data;

	if (open_standardized_data(instance, &data, pass))
		step_der(pass, &face_data_block,
			 EXCEPT(&face_version_block, &face_representation_blocks),
			 instance->content, data);
}

static void check_version(const struct instance *instance, struct pass_result *pass)
{
	check_part(instance, BYTES(0x65, 0xA0), &face_version_block, NULL, pass);
}

static void check_representations(const struct instance *instance, struct pass_result *pass)
{
	check_part(instance, BYTES(0x65, 0xA1), &face_representation_blocks,
		   EXCEPT(&face_representation_block), pass);
}

static void check_representation(const struct instance *instance, struct pass_result *pass)
{
	check_part(instance, BYTES(TO_REPRESENTATION), &face_representation_block,
		   EXCEPT(&face_gender, &face_image_representation), pass);
}

static void check_gender(const struct instance *instance, struct pass_result *pass)
{
	check_optional_part(instance, BYTES(TO_REPRESENTATION),
			    BYTES(TO_REPRESENTATION, 0xA8, 0xA0), &face_gender, pass);
}

static void check_image_representation(const struct instance *instance, struct pass_result *pass)
{
	check_part(instance, BYTES(TO_REPRESENTATION, 0xA1), &face_image_representation,
		   EXCEPT(&face_2d_block), pass);
}

static struct image image_in(const struct instance *instance)
{
	return image_of(part_at(instance, BYTES(TO_2D_BLOCK, 0x80)).value);
}

static void check_2d_block(const struct instance *instance, struct pass_result *pass)
{
	struct image image = image_in(instance);
	uint32_t width = 0;
	uint32_t height = 0;

	if (!check_part(instance, BYTES(TO_2D_BLOCK), &face_2d_block,
			EXCEPT(&face_image_data_format, &face_image_kind), pass) ||
	    !step_whole_image(pass, &image))
		return;
	if (view_to_number(part_at(instance, BYTES(TO_IMAGE_INFORMATION, 0xA7, 0x80)).value,
			   &width) &&
	    view_to_number(part_at(instance, BYTES(TO_IMAGE_INFORMATION, 0xA7, 0x81)).value,
			   &height))
		step_image_size(pass, &image, width, height);
}

static void check_data_format(const struct instance *instance, struct pass_result *pass)
{
	struct image image = image_in(instance);
	uint32_t code = 0;

	if (!check_part(instance, BYTES(TO_IMAGE_INFORMATION, 0xA0), &face_image_data_format, NULL,
			pass))
		return;
	bool has_code = view_to_number(
		part_at(instance, BYTES(TO_IMAGE_INFORMATION, 0xA0, 0x80)).value, &code);
	if (!step_no_flaw(pass, "choice", "the code of JPEG or JPEG 2000",
			  has_code ? NULL : "an extension block"))
		return;
	if (image.format == IMAGE_UNKNOWN)
		step_undecided(pass, "format of the image", "the declared one",
			       label_format("the block holds no image"));
	else if (code == FACE_JPEG_2000_LOSSLESS && image.is_lossy)
		step_no_flaw(pass, "format of the image", "lossless JPEG 2000, as declared",
			     "JPEG 2000 with the irreversible transform");
	else
		step_image_format(pass, &image, code == FACE_JPEG ? IMAGE_JPEG : IMAGE_JPEG_2000);
}

static void check_kind(const struct instance *instance, struct pass_result *pass)
{
	check_optional_part(instance, BYTES(TO_IMAGE_INFORMATION),
			    BYTES(TO_IMAGE_INFORMATION, 0xA1), &face_image_kind, pass);
}

void judge_face_data_block(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_data_block, result);
}

void judge_version_block(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_version, result);
}

void judge_representation_blocks(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_representations, result);
}

void judge_representation_block(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_representation, result);
}

void judge_gender(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_gender, result);
}

void judge_image_representation(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_image_representation, result);
}

void judge_2d_block(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_2d_block, result);
}

void judge_image_data_format(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_data_format, result);
}

void judge_image_kind(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_kind, result);
}
