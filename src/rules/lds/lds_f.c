/* Unit LDS_F: EF.CVCA. */
#include "base/memory.h"
#include "rules/steps.h"

struct cvca_layout {
	size_t count;
	struct element foreign; /* the first with another tag */
	struct element misfit;  /* the first that is no size for a name */
	struct view fill;
};

/* Objects follow each other until the fill starts, which is at the first zero byte. */
static struct cvca_layout survey(struct view file)
{
	struct cvca_layout layout = { .fill = file };

	while (layout.fill.size > 0 && layout.fill.at[0] != 0) {
		struct element element = element_at(file, layout.fill);

		if (element.status != TLV_OK && element.tlv.tag != TAG_AUTHORITY)
			break;
		if (element.tlv.tag != TAG_AUTHORITY && !layout.foreign.tlv.tag)
			layout.foreign = element;
		if (!layout.misfit.tlv.tag &&
		    (element.status != TLV_OK || element.tlv.length == 0 ||
		     element.tlv.length > KEY_NAME_MAX))
			layout.misfit = element;
		layout.count++;
		layout.fill = element.rest;
	}
	return layout;
}

static void judge_cvca(const struct rule_input *input, struct case_result *result)
{
	struct pass_result *pass = whole_file_pass(input, result);
	struct cvca_layout layout = survey(input->content);

	step(pass, "size of the file", input->content.size == CVCA_FILE_SIZE, "36 bytes",
	     label_format("%zu bytes", input->content.size));
	if (!step(pass, "number of objects", layout.count >= 1 && layout.count <= 2, "one or two",
		  label_format("%zu", layout.count)))
		return;
	step(pass, "tags", !layout.foreign.tlv.tag, "42 for each",
	     layout.foreign.tlv.tag ? element_label(&layout.foreign) : label_format("42 for each"));
	step(pass, "lengths", !layout.misfit.tlv.tag, "1 to 16 bytes each",
	     layout.misfit.tlv.tag ? element_label(&layout.misfit)
				   : label_format("1 to 16 bytes each"));
	step(pass, "fill", view_is_zero(layout.fill), "only zero bytes",
	     layout.fill.size ? label_hex(layout.fill) : label_format("none"));
}

static const struct rule rules[] = {
	{ .info = { .id = "LDS_F_1",
		    .standard = TR03105_3_2,
		    .version = "1.11",
		    .purpose = "EF.CVCA is one or two key names, filled up with zeros to 36 bytes.",
		    .reading = "The limit of 16 bytes applies to the name, without its tag and "
			       "length.",
		    .profiles = "TA",
		    .steps = 5 },
	  .judge = judge_cvca,
	  .file = FILE_CVCA },
};

const struct rule_unit unit_lds_f = { rules, COUNT_OF(rules) };
