#include "rules/doc9303/cbeff.h"

#include "formats/lds/face_39794.h"

enum {
	TEMPLATE_LIMIT = 255, /* the counter has one byte */
	MOST_FACES = 9,
	TYPE_FACE = 0x02,
	TAG_HEADER_VERSION = 0x80,
};

/* How far a template must be readable for a check to say anything. */
enum depth {
	AT_TEMPLATE,
	IN_TEMPLATE,
	IN_HEADER,
	IN_BLOCK
};

struct walk {
	enum depth depth;
	enum biometric_encoding encoding; /* ENCODING_UNKNOWN takes every template */
	instance_check *check;
};

static bool open_group(const struct rule_input *input, struct view *content,
		       struct case_result *result)
{
	if (!open_file(input, content, result))
		return false;
	struct element group = element_at(input->content, *content);
	*content = group.tlv.value;
	return (group.tlv.tag == TAG_BIOMETRIC_GROUP && group.tlv.header.size > 0) ||
	       cannot_judge(input,
			    label_format("in place of the group template, %s",
					 element_label(&group).text)
				    .text,
			    result);
}

void judge_cbeff_count(const struct rule_input *input, struct case_result *result)
{
	struct view content;
	size_t count = 0;

	if (!open_group(input, &content, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	struct element counter = element_at(input->content, content);
	if (!step_tag(pass, &counter, TAG_INTEGER) || !step_value_size(pass, &counter, 1))
		return;
	for (struct view rest = counter.rest; rest.size > 0; count++)
		rest = element_at(input->content, rest).rest;
	uint8_t declared = counter.tlv.value.at[0];
	step(pass, "number of instances", declared == count && count >= 1 && count <= MOST_FACES,
	     "that of the templates, from 1 to 9",
	     label_format("%u, with %zu templates", declared, count));
}

static const struct element *obstacle_in(const struct instance *instance, enum depth depth)
{
	if (depth >= IN_TEMPLATE && instance->whole.tlv.header.size == 0)
		return &instance->whole;
	if (depth >= IN_HEADER &&
	    (instance->header.status != TLV_OK || instance->header.tlv.tag != TAG_BIOMETRIC_HEADER))
		return &instance->header;
	return depth >= IN_BLOCK && instance->block.status != TLV_OK ? &instance->block : NULL;
}

/* The first template must be in one of the two encodings, so it is held against the likelier. */
static enum biometric_encoding encoding_of(const struct instance *instance,
					   enum biometric_encoding stated)
{
	enum biometric_encoding found =
		biometric_template_encoding(instance->file, instance->whole.tlv.value);

	if (found != ENCODING_UNKNOWN || !instance->is_first)
		return found;
	if (stated != ENCODING_UNKNOWN)
		return stated;
	return instance->block.tlv.tag == TAG_ENCIPHERED_DATA ? ENCODING_39794 : ENCODING_19794;
}

/* False, with the pass concluded, if the template is in another encoding than the case's. */
static bool is_concerned(const struct instance *instance, const struct walk *walk,
			 enum biometric_encoding stated, struct pass_result *pass)
{
	enum biometric_encoding found = encoding_of(instance, stated);

	if (walk->encoding == ENCODING_UNKNOWN || walk->encoding == found)
		return true;
	if (instance->is_first && stated == walk->encoding)
		pass_conclude(pass, VERDICT_INCONCLUSIVE,
			      "it is in %s, but the ICS declares %s; correct the ICS",
			      biometric_format(instance->file, found)->name,
			      instance->format->name);
	else
		pass_conclude(pass, VERDICT_NOT_APPLICABLE, "it is not in %s",
			      instance->format->name);
	return false;
}

static struct view after_counter(struct view file, struct view group)
{
	struct element first = element_at(file, group);

	return first.tlv.tag == TAG_BIOMETRIC_TEMPLATE ? group : first.rest;
}

static void walk_templates(const struct rule_input *input, const struct walk *walk,
			   struct case_result *result)
{
	enum biometric_encoding stated = input->document->files[input->file].stated_encoding;
	struct instance instance = { .file = input->file,
				     .content = input->content,
				     .result = result };
	struct view rest;

	if (!open_group(input, &rest, result))
		return;
	if (walk->encoding != ENCODING_UNKNOWN)
		instance.format = biometric_format(input->file, walk->encoding);
	rest = after_counter(input->content, rest);
	/* DG3 and DG4 may be empty; an empty DG2 fails the case on its counter. */
	bool may_be_empty = input->file != FILE_DG2;
	if (rest.size == 0)
		case_conclude(result, may_be_empty ? VERDICT_NOT_APPLICABLE : VERDICT_INCONCLUSIVE,
			      "%s holds no biometric template", lds_file_info(input->file)->name);
	for (size_t number = 1; rest.size > 0 && number <= TEMPLATE_LIMIT; number++) {
		struct pass_result *pass =
			case_add_pass(result, label_format("%s, template %zu",
							   lds_file_info(input->file)->name, number)
						      .text);

		instance.is_first = number == 1;
		instance.whole = element_at(input->content, rest);
		instance.header = element_at(input->content, instance.whole.tlv.value);
		instance.block = element_at(input->content, instance.header.rest);
		rest = instance.whole.rest;
		if (!is_concerned(&instance, walk, stated, pass))
			continue;
		const struct element *obstacle = obstacle_in(&instance, walk->depth);
		if (obstacle)
			pass_conclude(pass, VERDICT_INCONCLUSIVE, "it cannot be read that far: %s",
				      element_label(obstacle).text);
		else
			walk->check(&instance, pass);
	}
	if (rest.size > 0)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "there are more than the limit of %d templates", TEMPLATE_LIMIT);
}

void for_each_block(const struct rule_input *input, enum biometric_encoding encoding,
		    instance_check *check, struct case_result *result)
{
	walk_templates(input, &(struct walk){ IN_BLOCK, encoding, check }, result);
}

static bool step_filled(struct pass_result *pass, const struct element *element)
{
	return step(pass, "length", element->status == TLV_OK && tlv_is_list(element->tlv.value),
		    "that of the objects inside", element_label(element));
}

static void check_template(const struct instance *instance, struct pass_result *pass)
{
	if (step_tag(pass, &instance->whole, TAG_BIOMETRIC_TEMPLATE) &&
	    step_length_coding(pass, &instance->whole))
		step_filled(pass, &instance->whole);
}

void judge_cbeff_templates(const struct rule_input *input, struct case_result *result)
{
	walk_templates(input, &(struct walk){ AT_TEMPLATE, .check = check_template }, result);
}

static const char *header_field_flaw(struct tlv field)
{
	static const struct {
		uint32_t tag;
		size_t least, most;
	} sizes[] = { { TAG_BIOMETRIC_TYPE, 1, 3 },
		      { TAG_BIOMETRIC_SUBTYPE, 1, 1 },
		      { 0x83, 7, 7 },
		      { 0x85, 8, 8 },
		      { 0x86, 4, 4 } };
	uint32_t type = 0;

	for (size_t i = 0; i < COUNT_OF(sizes); i++) {
		if (field.tag == sizes[i].tag &&
		    (field.length < sizes[i].least || field.length > sizes[i].most))
			return "has a wrong size";
	}
	if (field.tag == TAG_HEADER_VERSION && !view_equal(field.value, BYTES(1, 1)))
		return "is not the version 0101";
	if (field.tag == TAG_BIOMETRIC_TYPE && view_to_number(field.value, &type) && type != 0 &&
	    !(type & TYPE_FACE))
		return "names another biometric type than the face";
	return NULL;
}

static void check_header(const struct instance *instance, struct pass_result *pass)
{
	const char *expected = "the sizes and values of table 44";
	struct view fields = instance->header.tlv.value;
	struct tlv field;

	if (!step_tag(pass, &instance->header, TAG_BIOMETRIC_HEADER) ||
	    !step_filled(pass, &instance->header))
		return;
	while (tlv_next(&fields, &field)) {
		if (header_field_flaw(field)) {
			step(pass, "optional fields", false, expected,
			     label_format("%.40s, which %s", label_hex(field.whole).text,
					  header_field_flaw(field)));
			return;
		}
	}
	step_no_flaw(pass, "optional fields", expected, NULL);
}

void judge_cbeff_headers(const struct rule_input *input, struct case_result *result)
{
	walk_templates(input, &(struct walk){ IN_TEMPLATE, .check = check_header }, result);
}

/* The three steps before the one that judges the value. */
static bool read_identifier(const struct instance *instance, uint32_t tag, uint32_t *number,
			    struct pass_result *pass)
{
	struct element field = element_find(instance->content, instance->header.tlv.value, tag);
	struct view value;

	return step_once(pass, instance->content, instance->header.tlv.value, tag, &value) &&
	       step_length_coding(pass, &field) && step_value_size(pass, &field, 2) &&
	       view_to_number(value, number);
}

static void check_owner(const struct instance *instance, struct pass_result *pass)
{
	bool is_standard = instance->is_first ||
			   biometric_template_encoding(instance->file, instance->whole.tlv.value) ==
				   ENCODING_39794;
	uint32_t owner = 0;

	if (read_identifier(instance, TAG_FORMAT_OWNER, &owner, pass))
		step(pass, "format owner", is_standard ? owner == FORMAT_OWNER_SC37 : owner != 0,
		     is_standard ? "0101" : "that of an organization", label_format("%04X", owner));
}

void judge_cbeff_owners(const struct rule_input *input, struct case_result *result)
{
	walk_templates(input, &(struct walk){ IN_HEADER, .check = check_owner }, result);
}

static void check_type(const struct instance *instance, struct pass_result *pass)
{
	uint32_t type = 0;

	if (read_identifier(instance, TAG_FORMAT_TYPE, &type, pass))
		step(pass, "format type", type == instance->format->type,
		     label_format("%04X", instance->format->type).text, label_format("%04X", type));
}

void judge_19794_types(const struct rule_input *input, struct case_result *result)
{
	walk_templates(input, &(struct walk){ IN_HEADER, ENCODING_19794, check_type }, result);
}

void judge_39794_types(const struct rule_input *input, struct case_result *result)
{
	walk_templates(input, &(struct walk){ IN_HEADER, ENCODING_39794, check_type }, result);
}

static void check_block(const struct instance *instance, struct pass_result *pass)
{
	if (step_tag(pass, &instance->block, instance->format->block_tag))
		step(pass, "length", instance->block.status == TLV_OK,
		     "one that ends within the template", element_label(&instance->block));
}

void judge_19794_blocks(const struct rule_input *input, struct case_result *result)
{
	walk_templates(input, &(struct walk){ IN_HEADER, ENCODING_19794, check_block }, result);
}

void judge_39794_blocks(const struct rule_input *input, struct case_result *result)
{
	walk_templates(input, &(struct walk){ IN_HEADER, ENCODING_39794, check_block }, result);
}

static void check_wrapper(const struct instance *instance, struct pass_result *pass)
{
	struct element wrapper = element_at(instance->content, instance->block.tlv.value);
	struct element record = element_at(instance->content, wrapper.tlv.value);

	if (!step_tag(pass, &wrapper, TAG_STANDARDIZED_DATA) ||
	    !step(pass, "length", wrapper.status == TLV_OK && wrapper.rest.size == 0,
		  "all the rest of the data block", element_label(&wrapper)))
		return;
	/* For faces and irises, the record has a case of its own. */
	if (instance->file == FILE_DG3)
		step_tag(pass, &record, instance->format->record_tag);
}

void judge_39794_wrappers(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_wrapper, result);
}

bool open_standardized_data(const struct instance *instance, struct view *data,
			    struct pass_result *pass)
{
	if (tlv_find(instance->block.tlv.value, TAG_STANDARDIZED_DATA, data))
		return true;
	pass_conclude(pass, VERDICT_INCONCLUSIVE, "its data block holds no whole object A1");
	return false;
}

static void check_record(const struct instance *instance, struct pass_result *pass)
{
	struct view data;

	if (!open_standardized_data(instance, &data, pass))
		return;
	struct element record = element_at(instance->content, data);
	if (step_tag(pass, &record, instance->format->record_tag) &&
	    step_der(pass, &asn1_any, NULL, instance->content, data))
		step_der(pass, &face_version_block, NULL, instance->content,
			 ber_first(record.tlv.value).whole);
}

void judge_39794_records(const struct rule_input *input, struct case_result *result)
{
	for_each_block(input, ENCODING_39794, check_record, result);
}
