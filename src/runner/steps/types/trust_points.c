/* Reading EF.CVCA, and judging what a step has read of it. */
#include "base/memory.h"
#include "runner/interpreter/pass.h"
#include "terminal/files.h"

struct trust_point_check {
	bool zero_fill;
	bool unchanged;
};

static bool parse_reading(const xmlNode *element, struct step *step, struct error *error)
{
	(void)error;
	step->inputs.certificates[0] = xml_attribute(element, "primary");
	return true;
}

static bool parse_check(const xmlNode *element, struct step *step, struct error *error)
{
	struct trust_point_check *check = step_add_arguments(step, sizeof(*check));

	(void)error;
	step->inputs.certificates[0] = xml_attribute(element, "first");
	step->inputs.certificates[1] = xml_attribute(element, "second");
	check->zero_fill = xml_flag(element, "zero-fill");
	check->unchanged = xml_flag(element, "unchanged");
	return true;
}

static bool read_trust_points(struct pass_context *pass, const struct step *step)
{
	const char *primary = step->inputs.certificates[0];

	if (!terminal_read_file(pass->terminal, FILE_CVCA, sample_address(pass->sample, FILE_CVCA),
				READ_DECLARED, &pass->memory.cvca))
		return false;
	if (pass->sample->trust_points.size == 0)
		buffer_set(&pass->sample->trust_points, buffer_view(&pass->memory.cvca));
	struct view found = lds_read_cvca(buffer_view(&pass->memory.cvca)).name[0];
	if (!primary || view_equal(found, pass_holder(pass, primary)))
		return true;
	return terminal_fail(
		pass->terminal, FAILURE_HARNESS,
		"the sample's trust point is \"%s\", but the case starts from %s (%s); the set is "
		"for another sample, or this one has been through unit M",
		label_text(found).text, label_text(pass_holder(pass, primary)).text, primary);
}

static void check_names(struct pass_context *pass, const struct step *step, bool zero_fill)
{
	struct trust_point_names found = lds_read_cvca(buffer_view(&pass->terminal->response.data));
	struct label expected = { "" };
	struct label observed = { "" };
	bool met = !zero_fill || view_is_zero(found.fill);

	for (size_t i = 0; i < COUNT_OF(step->inputs.certificates); i++) {
		if (i < found.count)
			observed = label_format("%s%s, ", observed.text,
						label_text(found.name[i]).text);
		if (!step->inputs.certificates[i])
			continue;
		struct view name = pass_holder(pass, step->inputs.certificates[i]);
		met = met && view_equal(found.name[i], name);
		expected = label_format("%s%s, ", expected.text, label_text(name).text);
	}
	pass_record(pass, met ? VERDICT_PASS : VERDICT_FAIL, "content of EF.CVCA",
		    label_format("%s%s", *expected.text ? expected.text : "the names, ",
				 zero_fill ? "then only zero bytes" : "in this order")
			    .text,
		    label_format("%sthen %s", observed.text,
				 found.fill.size ? label_hex(found.fill).text : "nothing")
			    .text);
}

static void compare_with_earlier(struct pass_context *pass)
{
	struct view before = buffer_view(&pass->sample->trust_points);
	struct view now = buffer_view(&pass->terminal->response.data);

	pass_record(
		pass, view_equal(before, now) ? VERDICT_PASS : VERDICT_FAIL, "content of EF.CVCA",
		label_format("%s, as before", label_hex(before).text).text, label_hex(now).text);
}

static void run_check(struct pass_context *pass, const struct step *step)
{
	const struct trust_point_check *check = step->arguments;

	if (check->unchanged)
		compare_with_earlier(pass);
	else
		check_names(pass, step, check->zero_fill);
}

const struct step_type trust_points_steps[] = {
	{ .name = "read-trust-points",
	  .attributes = STEP_ATTRIBUTES({ "primary", .type = "Id" }),
	  .effect = CHIP_EFFECT_SESSION,
	  .parse = parse_reading,
	  .establish = read_trust_points },
	{ .name = "check-trust-points",
	  .attributes = STEP_ATTRIBUTES({ "first", .type = "Id" }, { "second", .type = "Id" },
					{ "zero-fill", .type = "xs:boolean" },
					{ "unchanged", .type = "xs:boolean" }),
	  .effect = CHIP_EFFECT_NONE,
	  .parse = parse_check,
	  .run = run_check },
	{ 0 },
};
