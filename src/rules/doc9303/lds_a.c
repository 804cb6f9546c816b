/* Unit LDS_A: EF.COM. */
#include "formats/lds/security_object.h"
#include "rules/doc9303/checks.h"
#include "rules/lds/biometrics.h"

static bool belongs_to_com(const struct element *element)
{
	uint32_t tag = element->tlv.tag;

	return element->status == TLV_OK &&
	       (tag == TAG_LDS_VERSION_NUMBER || tag == TAG_UNICODE_VERSION_NUMBER ||
		tag == TAG_TAG_LIST);
}

static void judge_length(const struct rule_input *input, struct case_result *result)
{
	struct element each = element_at(input->content, outer_value(input->content));

	judge_file_length(input, result);
	if (result->passes[0].verdict != VERDICT_PASS)
		return;
	while (belongs_to_com(&each))
		each = element_at(input->content, each.rest);
	step_no_flaw(&result->passes[0], "content", "only whole objects 5F01, 5F36 and 5C",
		     each.status == TLV_END ? NULL : element_label(&each).text);
}

/* The two steps before the one that judges the digits. */
static bool read_version(const struct rule_input *input, size_t size, struct pass_result *pass,
			 struct view *version)
{
	return step_once(pass, input->content, outer_value(input->content), input->tag, version) &&
	       step(pass, "size", version->size == size, label_format("%zu bytes", size).text,
		    label_format("%zu", version->size));
}

static void judge_lds_version(const struct rule_input *input, struct case_result *result)
{
	struct view version;

	if (!open_file(input, &version, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	if (!read_version(input, 4, pass, &version) ||
	    !step(pass, "version", decimal_at(version, 0, 2) > 0 && decimal_at(version, 2, 2) > 0,
		  "two numbers from 01 to 99", quoted(version)))
		return;
	if (!view_equal(version, view_of_text("0107")) &&
	    !view_equal(version, view_of_text("0108")))
		add_finding(result, "known version",
			    "The LDS version is one that Doc 9303 describes.",
			    label_format("EF.COM has the LDS version %s, and not 0107 or 0108",
					 label_text(version).text));
}

static void judge_unicode_version(const struct rule_input *input, struct case_result *result)
{
	struct view version;

	if (!open_file(input, &version, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	if (read_version(input, 6, pass, &version))
		step(pass, "version", consists_of(version, DIGITS) && decimal_at(version, 0, 2) > 0,
		     "three numbers of two digits, the first from 01", quoted(version));
}

static bool step_tags(struct pass_result *pass, struct view tags, uint32_t *listed)
{
	const char *expected = "tags of data groups, each once";

	for (size_t i = 0; i < tags.size; i++) {
		enum lds_file file = lds_data_group_with_tag(tags.at[i]);

		if (file == FILE_COUNT || *listed & FILE_BIT(file))
			return step(pass, "tags", false, expected,
				    label_format("%02X as entry %zu", tags.at[i], i + 1));
		*listed |= FILE_BIT(file);
	}
	return step(pass, "tags", true, expected, label_hex(tags));
}

/* Where EF.COM and EF.SOD differ, the file itself shows which is wrong, if it is known. */
static const char *listing_flaw(enum file_state state, bool is_listed,
				const struct security_object *object, enum lds_file file)
{
	bool is_hashed = object->hashes[file].at != NULL;

	if (state == FILE_GIVEN)
		return is_listed ? NULL : "is not listed, but is there";
	if (state == FILE_MISSING)
		return is_listed ? "is listed, but the chip has no such file" : NULL;
	if (!object->is_read || is_listed == is_hashed)
		return NULL;
	if (is_listed)
		return "is listed, but has no hash in EF.SOD";
	return "is not listed, but has a hash in EF.SOD";
}

static void step_presence(const struct rule_input *input, uint32_t listed, struct pass_result *pass)
{
	struct security_object object;
	struct label flaws = { "" };

	security_object_read(other_file(input, FILE_SOD), &object);
	for (enum lds_file file = FILE_DG1; file < FILE_COUNT; file++) {
		const char *flaw = listing_flaw(input->document->files[file].state,
						listed & FILE_BIT(file), &object, file);

		if (flaw)
			flaws = label_format("%s%s%s %s", flaws.text, *flaws.text ? "; " : "",
					     lds_file_info(file)->name, flaw);
	}
	step_no_flaw(pass, "the files", "a list of just those that the chip has",
		     *flaws.text ? flaws.text : NULL);
	security_object_free(&object);
}

/* The passport may be sound and the statement wrong, so this fails nothing. */
static void step_statement(const struct rule_input *input, uint32_t listed,
			   struct pass_result *pass)
{
	const char *expected = "the data groups that it declares";

	for (enum lds_file file = FILE_DG1; file < FILE_COUNT; file++) {
		enum file_claim claim = input->document->files[file].claim;
		bool is_listed = listed & FILE_BIT(file);

		if (claim != (is_listed ? CLAIM_ABSENT : CLAIM_PRESENT))
			continue;
		step_undecided(
			pass, "the ICS", expected,
			label_format(
				"the ICS %s %s, but EF.COM %s it; correct the ICS or the sample",
				is_listed ? "does not declare" : "declares",
				lds_file_info(file)->name, is_listed ? "lists" : "does not list"));
		return;
	}
	if (input->declared)
		step_no_flaw(pass, "the ICS", expected, NULL);
}

static void judge_tag_list(const struct rule_input *input, struct case_result *result)
{
	const uint32_t mandatory = FILE_BIT(FILE_DG1) | FILE_BIT(FILE_DG2);
	uint32_t listed = 0;
	struct view tags;

	if (!open_file(input, &tags, result))
		return;
	struct pass_result *pass = whole_file_pass(input, result);
	if (!step_once(pass, input->content, tags, TAG_TAG_LIST, &tags) ||
	    !step_tags(pass, tags, &listed))
		return;
	step(pass, "mandatory data groups", (listed & mandatory) == mandatory, "61 and 75",
	     label_hex(tags));
	step_presence(input, listed, pass);
	step_statement(input, listed, pass);
}

static const struct rule rules[] = {
	{ .info = { DOC9303_LDS(A_1), .clause = "Doc 9303-10, 4.6.1",
		    .purpose = "EF.COM starts with the tag 60.", .profiles = "ICAO", .steps = 1 },
	  .judge = judge_data_group_tag,
	  .file = FILE_COM,
	  .demands_file = true },
	{ .info = { DOC9303_LDS(A_2), .clause = "Doc 9303-10, 4.6.1",
		    .purpose = "The length of EF.COM is well coded, and its data elements fill it.",
		    .reading = PADDING_READING, .profiles = "ICAO", .steps = 3 },
	  .judge = judge_length,
	  .file = FILE_COM },
	{ .info = { DOC9303_LDS(A_3), .clause = "Doc 9303-10, 4.6.1.1",
		    .purpose = "EF.COM gives the version of the LDS as four digits.",
		    .reading = "A version other than 0107 and 0108 is a finding.",
		    .profiles = "ICAO", .steps = 3 },
	  .judge = judge_lds_version,
	  .file = FILE_COM,
	  .tag = TAG_LDS_VERSION_NUMBER },
	{ .info = { DOC9303_LDS(A_4), .clause = "Doc 9303-10, 4.6.1.2",
		    .purpose = "EF.COM gives the version of Unicode as six digits.",
		    .profiles = "ICAO", .steps = 3 },
	  .judge = judge_unicode_version,
	  .file = FILE_COM,
	  .tag = TAG_UNICODE_VERSION_NUMBER },
	{ .info = { DOC9303_LDS(A_5), .clause = "Doc 9303-10, 4.6.1",
		    .purpose = "EF.COM lists the data groups that the chip has, and no other.",
		    .reading = "A data group that cannot be read is taken to be there if EF.SOD "
			       "has its hash. A difference from the ICS alone leaves the case "
			       "inconclusive.",
		    .profiles = "ICAO", .steps = 5 },
	  .judge = judge_tag_list,
	  .file = FILE_COM,
	  .other_files = FILE_BIT(FILE_SOD) | ALL_DATA_GROUPS },
};

const struct rule_unit doc9303_lds_a = { rules, COUNT_OF(rules) };
