#include "seal/rules/generator.h"

#include "base/memory.h"
#include "rules/steps.h"

const struct seal_rule *seal_rule_at(size_t index)
{
	static const struct seal_unit *const units[] = { &seal_header_unit, &seal_feature_unit,
							 &seal_signature_unit };

	for (size_t i = 0; i < COUNT_OF(units); i++) {
		if (index < units[i]->count)
			return &units[i]->rules[index];
		index -= units[i]->count;
	}
	return NULL;
}

struct pass_result *seal_pass(struct case_result *result)
{
	return case_add_pass(result, "seal");
}

struct label seal_finding(const struct error *error)
{
	return label_format("%s", error->text);
}

void step_shortest_length(struct pass_result *pass, const struct seal_field *field, bool applies)
{
	const char *action = "form of the length";
	const char *expected = "as few bytes as possible";

	if (!applies)
		pass_add_step(pass, (unsigned)pass->step_count + 1, VERDICT_NOT_RUN, action,
			      expected, "version 3 has one byte");
	else if (field->status == FIELD_BAD_LENGTH)
		step(pass, action, false, expected, seal_field_label(field));
	else
		step(pass, action, field->is_shortest, expected, label_hex(field->length_bytes));
}

/* A visa with neither MRZ is of no known type: the cases of both apply, and are inconclusive. */
static bool is_of_type(const struct seal_subject *subject, enum seal_feature mrz)
{
	enum seal_feature other = mrz == FEATURE_MRZ_A ? FEATURE_MRZ_B : FEATURE_MRZ_A;

	if (subject->declared_mrz != SEAL_FEATURE_COUNT)
		return subject->declared_mrz == mrz;
	return seal_find(subject->seal, feature_spec(mrz)->tag) ||
	       !seal_find(subject->seal, feature_spec(other)->tag);
}

/* NULL if the rule applies. */
static const char *exemption(const struct seal_subject *subject, const struct seal_rule *rule)
{
	bool is_late_layout = subject->seal->has_layout_4 || subject->kind == SEAL_ETD;

	if (subject->declared_version)
		is_late_layout = subject->declared_version == SEAL_VERSION_4;
	if (rule->kind != SEAL_UNKNOWN && subject->kind != SEAL_UNKNOWN &&
	    rule->kind != subject->kind)
		return subject->kind == SEAL_VISA ? "the seal is a visa's" : "the seal is an ETD's";
	if (rule->scope == SCOPE_LAYOUT_3 && is_late_layout)
		return "the seal is not a visa's of version 3";
	if (rule->scope == SCOPE_LAYOUT_4 && !is_late_layout)
		return "the header is of version 3";
	if (rule->scope == SCOPE_FEATURE && !is_of_type(subject, rule->feature))
		return "the visa is of the other type";
	return NULL;
}

static void apply(const struct seal_subject *subject, const struct seal_rule *rule,
		  struct case_result *result)
{
	const char *exempt = exemption(subject, rule);

	if (subject->kind == SEAL_OTHER) {
		case_conclude(result, VERDICT_NOT_APPLICABLE, "the seal is outside Part 6: %s",
			      seal_other_profile_name(subject->seal));
	} else if (exempt) {
		case_conclude(result, VERDICT_NOT_APPLICABLE, "%s", exempt);
	} else if (subject->kind == SEAL_UNKNOWN && rule->kind != SEAL_UNKNOWN) {
		case_conclude(
			result, VERDICT_INCONCLUSIVE,
			"the seal is too damaged to show its profile; give it with --profile");
	} else {
		rule->judge(subject, rule->feature, result);
		case_gather_passes(result);
	}
}

void seal_judge(const struct seal_subject *subject, const char *name, struct results *results)
{
	for (size_t i = 0; seal_rule_at(i); i++) {
		struct case_result *result = results_add_case(results, &seal_rule_at(i)->info);

		result->subject = name;
		apply(subject, seal_rule_at(i), result);
	}
}
