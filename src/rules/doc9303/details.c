#include "rules/doc9303/details.h"

#include "formats/asn1/value.h"
#include "formats/lds/security_object.h"
#include "rules/doc9303/image_steps.h"
#include "rules/doc9303/zone.h"

enum {
	TAG_NAMES = 0xA0, /* around the elements that can recur */
	MOST_TEXT = 99,
	MOST_CUSTODY = 999,
	DATE_SIZE = 8,
	TIME_SIZE = 14,
	NO_PLACE = 31,
};

/* In the order of tables 71 and 73. */
static const uint32_t dg11_tags[] = { 0x5F0E, TAG_OTHER_NAME, 0x5F10,      0x5F2B, 0x5F11,
				      0x5F42, 0x5F12,         0x5F13,      0x5F14, 0x5F15,
				      0x5F16, 0x5F17,         TAG_CUSTODY, 0 };
static const uint32_t dg12_tags[] = { 0x5F19, 0x5F26, TAG_OTHER_PERSON, 0x5F1B, 0x5F1C,
				      0x5F1D, 0x5F1E, 0x5F55,           0x5F56, 0 };

static const uint32_t *tags_of(enum lds_file file)
{
	return file == FILE_DG11 ? dg11_tags : dg12_tags;
}

/* The template A0 and the names inside it are one element. */
static unsigned place_of(enum lds_file file, uint32_t tag)
{
	const uint32_t *tags = tags_of(file);

	if (tag == TAG_NAMES)
		tag = file == FILE_DG11 ? TAG_OTHER_NAME : TAG_OTHER_PERSON;
	for (unsigned place = 0; tags[place]; place++) {
		if (tags[place] == tag)
			return place;
	}
	return NO_PLACE;
}

/* `listed` gets a bit for each place. */
static bool step_listed(struct pass_result *pass, enum lds_file file, struct view list,
			uint32_t *listed)
{
	const char *expected = "those of its data elements";

	for (struct view rest = list; rest.size > 0;) {
		struct view bytes = view_head(rest, rest.at[0] == TAG_NAMES ? 1 : 2);
		uint32_t tag = 0;

		view_to_number(bytes, &tag);
		if (tag == 0 || place_of(file, tag) == NO_PLACE)
			return step(pass, "tags in the list", false, expected, label_hex(bytes));
		*listed |= 1U << place_of(file, tag);
		rest = view_after(rest, bytes.size);
	}
	return step(pass, "tags in the list", true, expected, label_hex(list));
}

static bool step_held(const struct rule_input *input, struct view content, uint32_t *held,
		      struct pass_result *pass, struct case_result *result)
{
	const char *expected = "whole data elements of this data group";
	bool is_in_order = true;

	for (struct element each = element_at(input->content, content); each.status != TLV_END;
	     each = element_at(input->content, each.rest)) {
		unsigned place = place_of(input->file, each.tlv.tag);

		if (each.status == TLV_OK && each.tlv.tag == TAG_TAG_LIST)
			continue;
		if (each.status != TLV_OK || place == NO_PLACE)
			return step(pass, "content", false, expected, element_label(&each));
		is_in_order &= *held >> place <= 1;
		*held |= 1U << place;
	}
	if (!is_in_order)
		add_finding(result, "order", "The data elements stand in the order of their table.",
			    label_format("%s has its data elements in another order",
					 lds_file_info(input->file)->name));
	return step_no_flaw(pass, "content", expected, NULL);
}

static const char *text_flaw(struct view text, size_t most)
{
	if (text.size > most)
		return "more bytes than that";
	return asn1_content_flaw(ASN_UTF8_STRING, text, true) ? "bytes that are not UTF-8" : NULL;
}

static bool step_text(struct pass_result *pass, const char *action, struct view text, size_t most)
{
	const char *flaw = text_flaw(text, most);

	return step(pass, action, !flaw, label_format("up to %zu bytes of UTF-8", most).text,
		    flaw ? label_format("%s: %.100s", flaw, quoted(text).text) : quoted(text));
}

void judge_element_list(const struct rule_input *input, struct case_result *result)
{
	const char *expected = "just the data elements that are there";
	uint32_t listed = 0;
	uint32_t held = 0;
	struct view content;
	struct view value;

	if (!open_file(input, &content, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	if (!step_once(pass, input->content, content, TAG_TAG_LIST, &value) ||
	    !step_listed(pass, input->file, value, &listed) ||
	    !step_held(input, content, &held, pass, result))
		return;
	if (listed == held) {
		step_no_flaw(pass, "the list", expected, NULL);
	} else {
		int place = __builtin_ctz(listed ^ held);

		step(pass, "the list", false, expected,
		     label_format("%02X is %s", tags_of(input->file)[place],
				  listed >> place & 1 ? "only listed" : "not listed"));
	}
	if (tlv_find(content, TAG_CUSTODY, &value)) /* it has no case of its own */
		step_text(pass, "custody information", value, MOST_CUSTODY);
}

/* Takes the first step. NULL if that fails, or if the case is concluded without one. */
static struct pass_result *open_element(const struct rule_input *input, uint32_t tag,
					struct view *value, struct case_result *result)
{
	struct view content;

	if (!open_file(input, &content, result))
		return NULL;
	struct element element = element_find(input->content, content, tag);
	if (element.status == TLV_END) {
		case_conclude(result, VERDICT_NOT_APPLICABLE, "%s has no data element %02X",
			      lds_file_info(input->file)->name, input->tag);
		return NULL;
	}
	if (element.tlv.tag != tag) {
		cannot_judge(input, element_label(&element).text, result);
		return NULL;
	}
	struct pass_result *pass = whole_file_pass(input, result);
	return step_once(pass, input->content, content, tag, value) ? pass : NULL;
}

void judge_free_text(const struct rule_input *input, struct case_result *result)
{
	struct view text;
	struct pass_result *pass = open_element(input, input->tag, &text, result);

	if (pass)
		step_text(pass, "text", text, MOST_TEXT);
}

/* Table 72 codes names as binary data, so what is not UTF-8 fails nothing. */
static void step_name(struct pass_result *pass, struct view name, struct case_result *result)
{
	if (!step(pass, "name",
		  name.size <= MOST_TEXT &&
			  (name.size == 0 || name.at[name.size - 1] != MRZ_FILLER),
		  "up to 99 bytes, without a filler at the end",
		  label_format("%zu bytes: %.120s", name.size, quoted(name).text)))
		return;
	if (text_flaw(name, MOST_TEXT))
		add_finding(result, "UTF-8", "A name is written in UTF-8.",
			    label_format("DG11 has the name %.100s, which is not UTF-8",
					 quoted(name).text));
	else if (view_find(name, BYTES(' '), NULL))
		add_finding(result, "fillers", "A name has fillers as in the MRZ.",
			    label_format("DG11 has the name %.100s, with spaces in it",
					 quoted(name).text));
}

void judge_full_name(const struct rule_input *input, struct case_result *result)
{
	struct view name;
	struct pass_result *pass = open_element(input, input->tag, &name, result);

	if (pass)
		step_name(pass, name, result);
}

static bool step_count_of_names(const struct rule_input *input, struct view *names,
				struct pass_result *pass)
{
	struct view counter = NO_BYTES;
	struct view name;
	size_t count = 0;

	tlv_take(names, TAG_INTEGER, &counter);
	struct view rest = *names;
	while (tlv_take(&rest, input->tag, &name))
		count++;
	return step(
		pass, "number of names",
		counter.size == 1 && counter.at[0] == count && rest.size == 0,
		label_format("a counter of one byte, then that many objects %02X", input->tag).text,
		label_format("the counter \"%.16s\", %zu such objects and %zu further bytes",
			     label_hex(counter).text, count, rest.size));
}

void judge_other_names(const struct rule_input *input, struct case_result *result)
{
	struct view names;
	struct view name;

	if (tlv_find(outer_value(input->content), input->tag, &name)) {
		step_no_flaw(whole_file_pass(input, result), "data object",
			     "A0, around a counter and the names", "a name outside it");
		return;
	}
	struct pass_result *pass = open_element(input, TAG_NAMES, &names, result);
	if (!pass || !step_count_of_names(input, &names, pass))
		return;
	while (tlv_take(&names, input->tag, &name)) {
		if (input->file == FILE_DG11)
			step_name(pass, name, result);
		else
			step_text(pass, "name", name, MOST_TEXT);
	}
}

void judge_telephone(const struct rule_input *input, struct case_result *result)
{
	struct view number;
	struct pass_result *pass = open_element(input, input->tag, &number, result);

	if (!pass || !step(pass, "number",
			   number.size <= MOST_TEXT &&
				   (number.size == 0 || consists_of(number, DIGITS "<+-()./ ")),
			   "up to 99 digits and separators", quoted(number)))
		return;
	if (number.size > 0 && !consists_of(view_after(number, number.at[0] == '+'), DIGITS "<"))
		add_finding(result, "E.164", "A telephone number is written as ITU-T E.164 has it.",
			    label_format("DG11 has the telephone number %.100s, with punctuation",
					 quoted(number).text));
}

static struct date date_in(struct view digits)
{
	return (struct date){ decimal_at(digits, 0, 4), decimal_at(digits, 4, 2),
			      decimal_at(digits, 6, 2) };
}

static bool step_digits(struct pass_result *pass, struct view digits, size_t count)
{
	return step(pass, "characters", digits.size == count && consists_of(digits, DIGITS),
		    label_format("%zu digits", count).text, quoted(digits));
}

static int unknown_if_zero(int part)
{
	return part == 0 ? -1 : part;
}

static bool parts_agree(int a, int b)
{
	return a < 0 || b < 0 || a == b;
}

static void step_same_birth(const struct rule_input *input, struct date date, struct view digits,
			    struct pass_result *pass)
{
	struct zone zone = zone_of(other_file(input, FILE_DG1));

	if (!zone.layout) {
		step_left_out(pass, "DG1", "the same date",
			      label_format("the date was not compared with the MRZ, since DG1 is "
					   "not at hand"));
		return;
	}
	struct view text = zone_field(&zone, zone.layout->birth);
	/* Zeros for a month or day in the MRZ are the defect of DG1. */
	step(pass, "DG1",
	     parts_agree(date.year % 100, decimal_at(text, 0, 2)) &&
		     parts_agree(date.month, unknown_if_zero(decimal_at(text, 2, 2))) &&
		     parts_agree(date.day, unknown_if_zero(decimal_at(text, 4, 2))),
	     label_format("the date in the MRZ, %s", quoted(text).text).text, quoted(digits));
}

void judge_full_birth_date(const struct rule_input *input, struct case_result *result)
{
	struct view digits;
	struct pass_result *pass = open_element(input, input->tag, &digits, result);

	if (!pass || !step_digits(pass, digits, DATE_SIZE))
		return;
	struct date date = date_in(digits);
	date = (struct date){ unknown_if_zero(date.year), unknown_if_zero(date.month),
			      unknown_if_zero(date.day) };
	if (step(pass, "date", date_can_exist(date),
		 "a day in the calendar, with zeros for what is unknown", quoted(digits)))
		step_same_birth(input, date, digits, pass);
}

static bool moment_exists(struct view digits)
{
	struct date date = date_in(digits);

	return date.year > 0 && date_is_valid(date) && decimal_at(digits, 8, 2) < 24 &&
	       decimal_at(digits, 10, 2) < 60 && decimal_at(digits, 12, 2) <= 60;
}

/* Doc 9303-10, 4.7.12 wants characters, but asks inspection systems to read BCD as well. */
static void judge_moment(const struct rule_input *input, size_t size, struct case_result *result)
{
	struct view digits;
	struct pass_result *pass = open_element(input, input->tag, &digits, result);

	if (!pass)
		return;
	struct label unpacked = label_hex(digits);
	if (digits.size == size / 2 && consists_of(view_of_text(unpacked.text), DIGITS)) {
		digits = view_of_text(unpacked.text);
		add_finding(result, "characters", "A date is written in characters.",
			    label_format("DG12 has its data element %02X in BCD", input->tag));
	}
	if (step_digits(pass, digits, size))
		step(pass, "date", moment_exists(digits), "one that exists, with the year first",
		     quoted(digits));
}

void judge_issue_date(const struct rule_input *input, struct case_result *result)
{
	judge_moment(input, DATE_SIZE, result);
}

void judge_personalization_time(const struct rule_input *input, struct case_result *result)
{
	judge_moment(input, TIME_SIZE, result);
}

void judge_document_image(const struct rule_input *input, struct case_result *result)
{
	struct view bytes;
	struct pass_result *pass = open_element(input, input->tag, &bytes, result);

	if (!pass)
		return;
	struct image image = image_of(bytes);
	step_whole_image(pass, &image);
}
