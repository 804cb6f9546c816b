/* The outer two levels of DG3 and DG4. */
#include "formats/iso7816/apdu.h"
#include "rules/lds/biometrics.h"

void judge_data_group_tag(const struct rule_input *input, struct case_result *result)
{
	uint8_t tag = lds_file_info(input->file)->tag;
	struct view first = view_head(input->content, 1);

	step(whole_file_pass(input, result), "first byte", view_equal(first, BYTES(tag)),
	     label_hex(BYTES(tag)).text,
	     first.size ? label_hex(first) : label_format("an empty file"));
}

void judge_data_group_length(const struct rule_input *input, struct case_result *result)
{
	struct pass_result *pass = whole_file_pass(input, result);
	struct element outer = element_at(input->content, input->content);
	size_t actual = input->content.size - outer.tlv.header.size;

	if (step_length_coding(pass, &outer))
		step(pass, "length", outer.tlv.length == actual,
		     label_format("%zu, the bytes that follow it", actual).text,
		     label_format("%zu", outer.tlv.length));
}

/* A wrong tag is another case's failure, so this looks inside whatever can be read. */
static bool look_inside(const struct rule_input *input, struct view bytes, struct view *value,
			struct case_result *result)
{
	struct element element = element_at(input->content, bytes);

	*value = element.tlv.value;
	if (element.tlv.header.size == 0)
		case_conclude(result, VERDICT_INCONCLUSIVE, "%s cannot be read that far: %s",
			      lds_file_info(input->file)->name, element_label(&element).text);
	return element.tlv.header.size > 0;
}

static size_t count_templates(struct view file, struct view list)
{
	size_t count = 0;

	for (struct element element = element_at(file, list); element.status != TLV_END;
	     element = element_at(file, element.rest))
		count += element.tlv.tag == TAG_BIOMETRIC_TEMPLATE;
	return count;
}

void judge_group_template(const struct rule_input *input, struct case_result *result)
{
	struct view value;
	struct view random;

	if (!look_inside(input, input->content, &value, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	struct element group = element_at(input->content, value);
	if (!step_tag(pass, &group, TAG_BIOMETRIC_GROUP) || !step_length_coding(pass, &group))
		return;
	bool permitted_trailer = count_templates(input->content, group.tlv.value) == 0 &&
				 tlv_unwrap(group.rest, TAG_DISCRETIONARY, &random);
	step(pass, "extent", group.status == TLV_OK && (group.rest.size == 0 || permitted_trailer),
	     "all the rest of the data group, but for an object 53 after an empty template",
	     label_format("%s, and then %zu bytes", element_label(&group).text, group.rest.size));
}

static bool find_group_content(const struct rule_input *input, struct view *content,
			       struct case_result *result)
{
	return look_inside(input, input->content, content, result) &&
	       look_inside(input, *content, content, result);
}

void judge_instance_count(const struct rule_input *input, struct case_result *result)
{
	struct view content;
	uint32_t declared = 0;

	if (!find_group_content(input, &content, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	struct element counter = element_at(input->content, content);
	if (!step_tag(pass, &counter, TAG_INTEGER) || !step_length_coding(pass, &counter))
		return;
	size_t actual = count_templates(input->content, counter.rest);
	step(pass, "number of instances",
	     counter.status == TLV_OK && view_to_number(counter.tlv.value, &declared) &&
		     declared == actual,
	     label_format("%02zX, the number of templates 7F60", actual).text,
	     counter.status == TLV_OK && counter.tlv.length ? label_hex(counter.tlv.value)
							    : element_label(&counter));
}

bool find_templates(const struct rule_input *input, struct view *templates,
		    struct case_result *result)
{
	if (!find_group_content(input, templates, result))
		return false;
	struct element first = element_at(input->content, *templates);
	if (first.status == TLV_END || first.tlv.tag == TAG_BIOMETRIC_TEMPLATE)
		return true;
	*templates = first.rest;
	if (first.status != TLV_OK)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "the templates cannot be found after %s", element_label(&first).text);
	return first.status == TLV_OK;
}
