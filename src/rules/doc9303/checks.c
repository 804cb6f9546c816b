#include "rules/doc9303/checks.h"

#include <string.h>

#include "rules/lds/biometrics.h"

struct view outer_value(struct view file)
{
	struct tlv outer;
	enum tlv_status status = tlv_peek(file, &outer);

	if (status == TLV_OK && tlv_is_list(outer.value) && outer.value.size > 0)
		return outer.value;
	return outer.header.size > 0 ? view_after(file, outer.header.size) : NO_BYTES;
}

bool open_file(const struct rule_input *input, struct view *value, struct case_result *result)
{
	struct element outer = element_at(input->content, input->content);

	*value = outer_value(input->content);
	return outer.tlv.header.size > 0 || cannot_judge(input, element_label(&outer).text, result);
}

/* A length that is too short cuts into an inner object, even if it leaves out only zeros. */
struct view without_padding(struct view file)
{
	struct tlv outer;

	if (tlv_peek(file, &outer) != TLV_OK || !tlv_is_list(outer.value))
		return file;
	for (size_t i = outer.whole.size; i < file.size; i++) {
		if (file.at[i] != 0x00 && file.at[i] != 0xFF)
			return file;
	}
	return outer.whole;
}

void note_padding(const struct rule_input *input, struct case_result *result)
{
	size_t size = without_padding(input->content).size;

	if (size < input->content.size)
		add_finding(result, "padding", "A file ends with its object.",
			    label_format("%s has padding from offset %zu to its end at %zu",
					 lds_file_info(input->file)->name, size,
					 input->content.size));
}

void judge_file_length(const struct rule_input *input, struct case_result *result)
{
	struct rule_input object = *input;

	object.content = without_padding(input->content);
	judge_data_group_length(&object, result);
	note_padding(input, result);
}

struct view other_file(const struct rule_input *input, enum lds_file file)
{
	const struct document_file *other = &input->document->files[file];

	return other->state == FILE_GIVEN ? other->content : NO_BYTES;
}

bool cannot_judge(const struct rule_input *input, const char *obstacle, struct case_result *result)
{
	case_conclude(result, VERDICT_INCONCLUSIVE, "%s cannot be read that far: %s",
		      lds_file_info(input->file)->name, obstacle);
	return false;
}

void add_finding(struct case_result *result, const char *name, const char *purpose,
		 struct label observed)
{
	case_add_control(result, name, purpose, CONTROL_FINDING, observed.text);
}

bool step_no_flaw(struct pass_result *pass, const char *action, const char *expected,
		  const char *flaw)
{
	pass_add_step(pass, (unsigned)pass->step_count + 1, flaw ? VERDICT_FAIL : VERDICT_PASS,
		      action, expected, flaw ? flaw : "as expected");
	return !flaw;
}

void step_left_out(struct pass_result *pass, const char *action, const char *expected,
		   struct label reason)
{
	pass_add_step(pass, (unsigned)pass->step_count + 1, VERDICT_NOT_RUN, action, expected,
		      reason.text);
	pass_conclude(pass, VERDICT_PASS, "%s", reason.text);
}

bool step_der(struct pass_result *pass, const struct asn1_type *type,
	      const struct asn1_type *const *others, struct view file, struct view bytes)
{
	static const struct asn1_type *const none[] = { NULL };
	struct label expected = label_format("%s in DER", type->name ? type->name : "one value");
	struct asn1_departure departure;

	if (asn1_check_except(type, others ? others : none, bytes, ASN_DER, &departure))
		return step_no_flaw(pass, "ASN.1", expected.text, NULL);
	return step_no_flaw(pass, "ASN.1", expected.text, asn1_departure_in(&departure, file).text);
}

bool step_once(struct pass_result *pass, struct view file, struct view list, uint32_t tag,
	       struct view *value)
{
	struct element first = element_find(file, list, tag);
	struct element second = element_find(file, first.rest, tag);
	struct label expected = label_format("%02X, whole and once", tag);

	*value = first.tlv.value;
	if (first.status == TLV_OK && second.tlv.tag == tag)
		return step(pass, "data object", false, expected.text,
			    label_format("a second %s", element_label(&second).text));
	return step(pass, "data object", first.status == TLV_OK, expected.text,
		    element_label(&first));
}

struct label quoted(struct view text)
{
	return label_format("\"%.150s\"", label_text(text).text);
}

bool consists_of(struct view text, const char *allowed)
{
	for (size_t i = 0; i < text.size; i++) {
		if (text.at[i] == 0 || !strchr(allowed, text.at[i]))
			return false;
	}
	return text.size > 0;
}

int decimal_at(struct view text, size_t offset, size_t count)
{
	struct view digits = view_slice(text, offset, count);
	int number = 0;

	if (digits.size != count || !consists_of(digits, DIGITS))
		return -1;
	for (size_t i = 0; i < count; i++)
		number = 10 * number + digits.at[i] - '0';
	return number;
}

bool date_can_exist(struct date date)
{
	const int leap_year = 2000;

	return date_is_valid((struct date){ date.year < 0 ? leap_year : date.year,
					    date.month < 0 ? 1 : date.month,
					    date.day < 0 ? 1 : date.day });
}
