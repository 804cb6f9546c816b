/* The biometric information templates of DG3 and DG4 (Doc 9303-10, 4.7.3 and 4.7.4). */
#include "base/memory.h"
#include "rules/lds/biometrics.h"

enum {
	TEMPLATE_LIMIT = 255, /* the counter has one byte */
	OWNER_SC37 = 0x0101,
	TYPE_FINGER_IMAGE = 0x0007,
	TYPE_FACE_IMAGE = 0x0008,
	TYPE_IRIS_RECTILINEAR = 0x0009,
	TYPE_IRIS_POLAR = 0x000B,
};

/* The part of the CBEFF registry that the standards print. Other values are left to the lab. */
static const struct {
	uint16_t owner, type;
} registered[] = {
	{ OWNER_SC37, TYPE_FINGER_IMAGE },
	{ OWNER_SC37, TYPE_FACE_IMAGE },
	{ OWNER_SC37, TYPE_IRIS_RECTILINEAR },
	{ OWNER_SC37, TYPE_IRIS_POLAR },
};

struct instance {
	struct view file;
	bool is_finger;
	bool is_first;
	struct element whole;
	struct element header;
};

typedef void instance_check(const struct instance *instance, struct pass_result *pass);

/* How far the structure must be readable for a check to say anything. */
enum depth {
	AT_TEMPLATE,
	IN_TEMPLATE,
	IN_HEADER
};

static void for_each_instance(const struct rule_input *input, struct case_result *result,
			      enum depth depth, instance_check *check)
{
	struct instance instance = { .file = input->content, .is_finger = input->file == FILE_DG3 };
	struct view rest;

	if (!find_templates(input, &rest, result))
		return;
	if (rest.size == 0)
		case_conclude(result, VERDICT_NOT_APPLICABLE, "%s holds no biometric template",
			      lds_file_info(input->file)->name);
	for (size_t number = 1; rest.size > 0 && number <= TEMPLATE_LIMIT; number++) {
		struct pass_result *pass =
			case_add_pass(result, label_format("template %zu", number).text);

		instance.is_first = number == 1;
		instance.whole = element_at(instance.file, rest);
		instance.header = element_at(instance.file, instance.whole.tlv.value);
		rest = instance.whole.rest;
		if (depth >= IN_TEMPLATE && (instance.whole.tlv.tag != TAG_BIOMETRIC_TEMPLATE ||
					     !instance.whole.tlv.header.size))
			pass_conclude(pass, VERDICT_INCONCLUSIVE,
				      "there is no readable template, but %s",
				      element_label(&instance.whole).text);
		else if (depth >= IN_HEADER && (instance.header.tlv.tag != TAG_BIOMETRIC_HEADER ||
						instance.header.status != TLV_OK))
			pass_conclude(pass, VERDICT_INCONCLUSIVE,
				      "there is no readable header, but %s",
				      element_label(&instance.header).text);
		else
			check(&instance, pass);
	}
	if (rest.size > 0)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "there are more than the limit of %d templates", TEMPLATE_LIMIT);
}

static bool holds(const struct element *element, uint32_t tag)
{
	struct view value;

	return tlv_find(element->tlv.value, tag, &value);
}

/* A length is right if the content ends with it, and takes in nothing that belongs outside. */
static void step_extent(struct pass_result *pass, const struct element *element, bool overreaches)
{
	bool fits = element->status == TLV_OK;
	bool right = fits && tlv_is_list(element->tlv.value) && !overreaches;

	step(pass, "length", right, "that of its content",
	     label_format("%s%s", element_label(element).text,
			  fits && !right ? ", which is not where its content ends" : ""));
}

static void check_template(const struct instance *instance, struct pass_result *pass)
{
	const struct element *whole = &instance->whole;

	if (step_tag(pass, whole, TAG_BIOMETRIC_TEMPLATE) && step_length_coding(pass, whole))
		step_extent(pass, whole, holds(whole, TAG_BIOMETRIC_TEMPLATE));
}

static void check_header(const struct instance *instance, struct pass_result *pass)
{
	const struct element *header = &instance->header;
	uint32_t next = element_at(instance->file, header->rest).tlv.tag;
	bool leaves_out_field = next >= 0x80 && next <= 0x9E; /* the tags of header fields */

	if (step_tag(pass, header, TAG_BIOMETRIC_HEADER) && step_length_coding(pass, header))
		step_extent(pass, header,
			    leaves_out_field || holds(header, TAG_BIOMETRIC_DATA) ||
				    holds(header, TAG_ENCIPHERED_DATA));
}

static struct element header_field(const struct instance *instance, uint32_t tag)
{
	return element_find(instance->file, instance->header.tlv.value, tag);
}

/* The three steps before the one that judges the value. */
static bool read_field(const struct instance *instance, uint32_t tag, size_t size, uint32_t *value,
		       struct pass_result *pass)
{
	struct element field = header_field(instance, tag);
	struct element second = element_find(instance->file, field.rest, tag);

	if (field.tlv.tag == tag && second.tlv.tag == tag)
		return step(pass, "tag", false, label_format("%02X, once", tag).text,
			    label_format("a second %s", element_label(&second).text));
	return step_tag(pass, &field, tag) && step_length_coding(pass, &field) &&
	       step_value_size(pass, &field, size) && view_to_number(field.tlv.value, value);
}

static void step_registered(struct pass_result *pass, const char *name, uint32_t value, bool known)
{
	const char *expected = "a value in the CBEFF registry";

	if (known || value == 0)
		step(pass, name, known, expected, label_format("%04X", value));
	else
		step_undecided(pass, name, expected,
			       label_format("%04X is not one that the standards print; look it up "
					    "in the IBIA's registry",
					    value));
}

static void check_format_owner(const struct instance *instance, struct pass_result *pass)
{
	uint32_t owner = 0;

	if (!read_field(instance, TAG_FORMAT_OWNER, 2, &owner, pass))
		return;
	if (instance->is_first)
		step(pass, "format owner", owner == OWNER_SC37, "0101",
		     label_format("%04X", owner));
	else
		step_registered(pass, "format owner", owner, owner == OWNER_SC37);
}

static void check_format_type(const struct instance *instance, struct pass_result *pass)
{
	uint32_t owner = 0;
	uint32_t type = 0;
	bool known = false;

	if (!read_field(instance, TAG_FORMAT_TYPE, 2, &type, pass))
		return;
	view_to_number(header_field(instance, TAG_FORMAT_OWNER).tlv.value, &owner);
	for (size_t i = 0; i < COUNT_OF(registered); i++)
		known |= registered[i].owner == owner && registered[i].type == type;
	if (!instance->is_first)
		step_registered(pass, "format type", type, known);
	else if (instance->is_finger)
		step(pass, "format type", type == TYPE_FINGER_IMAGE, "0007",
		     label_format("%04X", type));
	else
		step(pass, "format type", type == TYPE_IRIS_RECTILINEAR || type == TYPE_IRIS_POLAR,
		     "0009 or 000B", label_format("%04X", type));
}

/* The low two bits are the side, and the next three the finger (Doc 9303-10, tables 49 and 56). */
static void check_subtype(const struct instance *instance, struct pass_result *pass)
{
	const uint32_t last_finger = instance->is_finger ? 5 : 0;
	uint32_t subtype = 0;

	if (!instance->is_finger && header_field(instance, TAG_BIOMETRIC_SUBTYPE).status == TLV_END)
		pass_conclude(pass, VERDICT_NOT_APPLICABLE, "the optional subtype is absent");
	else if (read_field(instance, TAG_BIOMETRIC_SUBTYPE, 1, &subtype, pass))
		step(pass, "subtype", (subtype & 3) != 3 && subtype >> 2 <= last_finger,
		     instance->is_finger ? "at most one side and one of five fingers"
					 : "00, 01 or 02",
		     label_format("%02X", subtype));
}

static struct element find_data_block(const struct instance *instance)
{
	return element_at(instance->file, instance->header.rest);
}

static bool is_data_block(const struct element *block)
{
	return block->tlv.tag == TAG_BIOMETRIC_DATA || block->tlv.tag == TAG_ENCIPHERED_DATA;
}

/* ISO/IEC 7816-11 lets only a payload follow the block; anything else is a part cut off from it. */
static bool ends_template(const struct element *block)
{
	struct view payload;

	return block->rest.size == 0 || tlv_unwrap(block->rest, 0x53, &payload) ||
	       tlv_unwrap(block->rest, 0x73, &payload);
}

static void check_data_block(const struct instance *instance, struct pass_result *pass)
{
	struct element block = find_data_block(instance);

	if (step(pass, "tag", is_data_block(&block), "5F2E or 7F2E", element_label(&block)) &&
	    step_length_coding(pass, &block))
		step(pass, "length", block.status == TLV_OK && ends_template(&block),
		     "up to the end of the template",
		     label_format("%s, and then %zu bytes", element_label(&block).text,
				  block.rest.size));
}

static void check_format_identifier(const struct instance *instance, struct pass_result *pass)
{
	const char *action = "format identifier";
	struct element block = find_data_block(instance);
	struct view found = view_head(block.tlv.value, 4);
	struct view wanted = BYTES(instance->is_finger ? 'F' : 'I', 'I', 'R', 0);

	if (!is_data_block(&block) || block.tlv.header.size == 0)
		pass_conclude(pass, VERDICT_INCONCLUSIVE, "there is no readable data block, but %s",
			      element_label(&block).text);
	else if (block.tlv.tag == TAG_ENCIPHERED_DATA && !view_equal(found, wanted))
		step_undecided(pass, action, label_hex(wanted).text,
			       label_format("the block 7F2E is enciphered or constructed, so its "
					    "first bytes say nothing"));
	else
		step(pass, action, view_equal(found, wanted), label_hex(wanted).text,
		     found.size ? label_hex(found) : label_format("an empty block"));
}

void judge_templates(const struct rule_input *input, struct case_result *result)
{
	for_each_instance(input, result, AT_TEMPLATE, check_template);
}

void judge_headers(const struct rule_input *input, struct case_result *result)
{
	for_each_instance(input, result, IN_TEMPLATE, check_header);
}

void judge_format_owners(const struct rule_input *input, struct case_result *result)
{
	for_each_instance(input, result, IN_HEADER, check_format_owner);
}

void judge_format_types(const struct rule_input *input, struct case_result *result)
{
	for_each_instance(input, result, IN_HEADER, check_format_type);
}

void judge_subtypes(const struct rule_input *input, struct case_result *result)
{
	for_each_instance(input, result, IN_HEADER, check_subtype);
}

void judge_data_blocks(const struct rule_input *input, struct case_result *result)
{
	for_each_instance(input, result, IN_HEADER, check_data_block);
}

void judge_format_identifiers(const struct rule_input *input, struct case_result *result)
{
	for_each_instance(input, result, IN_HEADER, check_format_identifier);
}
