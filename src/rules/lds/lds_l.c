/* Unit LDS_L: EF.ATR/INFO. */
#include "base/der.h"
#include "base/memory.h"
#include "formats/iso7816/status.h"
#include "rules/steps.h"

enum {
	NESTING_LIMIT = 16
};

/* ISO/IEC 7816-4 allows padding before, between and after data objects. */
static struct element next_object(struct view file, struct view rest)
{
	while (rest.size > 0 && (rest.at[0] == 0x00 || rest.at[0] == 0xFF))
		rest = view_after(rest, 1);
	return element_at(file, rest);
}

static struct element find_object(struct view file, uint32_t tag)
{
	struct element element = next_object(file, file);

	while (element.status == TLV_OK && element.tlv.tag != tag)
		element = next_object(file, element.rest);
	return element;
}

static void judge_structure(const struct rule_input *input, struct case_result *result)
{
	struct view pending[NESTING_LIMIT + 1] = {
		input->content
	}; /* what is left at each level */
	struct pass_result *pass = whole_file_pass(input, result);
	const char *expected = "sound data objects up to the end";
	struct element element = { 0 };
	size_t depth = 0;
	size_t count = 0;

	while (depth < NESTING_LIMIT) {
		element = next_object(input->content, pending[depth]);
		if (element.status == TLV_END && depth > 0) {
			depth--;
			continue;
		}
		if (element.status == TLV_OK && !der_tag_is_minimal(element.tlv))
			element.status = TLV_BAD_TAG;
		if (element.status != TLV_OK)
			break;
		count++;
		pending[depth] = element.rest;
		if (tlv_is_constructed(element.tlv))
			pending[++depth] = element.tlv.value;
	}
	if (depth == NESTING_LIMIT)
		step_undecided(
			pass, "structure", expected,
			label_format("the objects reach the limit of %d levels", NESTING_LIMIT));
	else
		step(pass, "structure", element.status == TLV_END && count > 0, expected,
		     element.status == TLV_END ? label_format("%zu objects", count)
					       : element_label(&element));
}

static void judge_length_object(const struct rule_input *input, struct case_result *result)
{
	struct element lengths = find_object(input->content, TAG_EXTENDED_LENGTHS);

	step_tag(whole_file_pass(input, result), &lengths, TAG_EXTENDED_LENGTHS);
}

static bool take_positive(struct view *from)
{
	struct view digits;

	return tlv_take(from, TAG_INTEGER, &digits) && tlv_integer_is_positive(digits);
}

static void judge_lengths(const struct rule_input *input, struct case_result *result)
{
	struct element lengths = find_object(input->content, TAG_EXTENDED_LENGTHS);
	struct view rest = lengths.tlv.value;
	size_t count = 0;

	while (take_positive(&rest))
		count++;
	step(whole_file_pass(input, result), "buffer sizes",
	     lengths.status == TLV_OK && count == 2 && rest.size == 0,
	     "two positive integers in 7F66",
	     lengths.status == TLV_OK ? label_hex(lengths.tlv.whole) : element_label(&lengths));
}

static void judge_chaining(const struct rule_input *input, struct case_result *result)
{
	struct element capabilities = find_object(input->content, TAG_CARD_CAPABILITIES);
	struct view third = view_slice(capabilities.tlv.value, 2, 1);

	step(whole_file_pass(input, result), "command chaining",
	     capabilities.status == TLV_OK && third.size == 1 && (third.at[0] & 0x80),
	     "b8 set in the third byte of object 47",
	     capabilities.status == TLV_OK ? label_hex(capabilities.tlv.whole)
					   : element_label(&capabilities));
}

static void judge_access(const struct rule_input *input, struct case_result *result)
{
	struct pass_result *pass = whole_file_pass(input, result);
	const struct atr_access *access = &input->atr_access;

	if (step(pass, "SELECT of the master file", access->master_file == SW_OK, "9000 in plain",
		 status_label(access->master_file)))
		step(pass, "SELECT of EF.ATR/INFO", access->atr_info == SW_OK, "9000 in plain",
		     status_label(access->atr_info));
}

static const struct rule rules[] = {
	{ .info = { .id = "LDS_L_1",
		    .standard = TR03105_3_2,
		    .version = "1.5",
		    .purpose = "EF.ATR/INFO is a list of sound data objects.",
		    .reading =
			    "Bytes 00 and FF around the objects are padding, as in ISO/IEC 7816-4.",
		    .profiles = "EFATR",
		    .steps = 1 },
	  .judge = judge_structure,
	  .file = FILE_ATR_INFO },
	{ .info = { .id = "LDS_L_2",
		    .standard = TR03105_3_2,
		    .version = "1.5",
		    .purpose = "EF.ATR/INFO has the extended length information.",
		    .profiles = "EFATR",
		    .steps = 1 },
	  .judge = judge_length_object,
	  .file = FILE_ATR_INFO },
	{ .info = { .id = "LDS_L_3",
		    .standard = TR03105_3_2,
		    .version = "1.5",
		    .purpose = "The extended length information is two positive integers.",
		    .reading = "The integers have the tag 02 of ASN.1, so one whose top bit is set "
			       "is negative.",
		    .profiles = "EFATR",
		    .steps = 1 },
	  .judge = judge_lengths,
	  .file = FILE_ATR_INFO },
	{ .info = { .id = "LDS_L_4",
		    .standard = TR03105_3_2,
		    .version = "1.5",
		    .purpose = "The card capabilities announce command chaining.",
		    .reading = "The case names no tag or byte: b8 must be set in the third byte of "
			       "object 47.",
		    .profiles = "EFATR",
		    .steps = 1 },
	  .judge = judge_chaining,
	  .file = FILE_ATR_INFO },
	{ .info = { .id = "LDS_L_5",
		    .standard = TR03105_3_2,
		    .version = "1.5",
		    .purpose = "EF.ATR/INFO can be selected in the master file without any access "
			       "protocol.",
		    .reading = "The case gives no APDU for step 1: 00 A4 00 0C is sent.",
		    .profiles = "EFATR",
		    .steps = 2 },
	  .judge = judge_access,
	  .file = FILE_ATR_INFO,
	  .needs_chip = true },
};

const struct rule_unit unit_lds_l = { rules, COUNT_OF(rules) };
