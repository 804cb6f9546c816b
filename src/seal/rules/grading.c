#include "seal/rules/grading.h"

#include <stdlib.h>

#include "seal/rules/reason.h"

static const struct outcome {
	enum verdict verdict;
	const char *remark;
} outcomes[] = {
	[REASON_ABSENT] = { VERDICT_PASS, "no reason was given" },
	[REASON_EXACT] = { VERDICT_PASS, "the reason names the defect" },
	[REASON_GENERAL] = { VERDICT_PASS, "the reason fits, but does not name the defect" },
	[REASON_UNCLEAR] = { VERDICT_INCONCLUSIVE,
			     "the reason is not understood; compare it with the defect yourself" },
	[REASON_OTHER] = { VERDICT_FAIL, "the reason is not the defect" },
	[REASON_READ_ERROR] = { VERDICT_FAIL, "the bar code was not decoded" },
};

static struct outcome outcome_of(struct defect defect, const struct answer *answer)
{
	bool is_valid = defect.part == PART_NONE;

	if (answer->kind != (is_valid ? ANSWER_ACCEPT : ANSWER_REJECT))
		return (struct outcome){ VERDICT_FAIL, NULL };
	if (is_valid)
		return (struct outcome){ VERDICT_PASS, NULL };
	enum agreement agreement = reason_compare(answer->reason ? answer->reason : "", defect);
	return outcomes[agreement == REASON_UNCLEAR && answer->may_be_noise ? REASON_ABSENT
									    : agreement];
}

static char *observation(const struct answer *answer, const char *remark)
{
	static const char *const names[] = { [ANSWER_ACCEPT] = "acceptance",
					     [ANSWER_REJECT] = "rejection",
					     [ANSWER_ERROR] = "no verdict" };
	bool has_reason = answer->reason && *answer->reason;

	return text_format("%s (%s)%s%s%s%s%s", names[answer->kind], answer->how.text,
			   has_reason ? ", saying \"" : "", has_reason ? answer->reason : "",
			   has_reason ? "\"" : "", remark ? ": " : "", remark ? remark : "");
}

void grade_answer(const struct variant *variant, bool as_printed, const struct answer *answer,
		  struct case_result *result)
{
	struct defect defect = variant_defect(variant, as_printed);
	struct label expected = label_format("acceptance");

	if (answer->kind == ANSWER_NONE) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "no answer is filled in");
		return;
	}
	if (defect.part != PART_NONE)
		expected = label_format("rejection for %s (%s)", defect_name(defect).text,
					indication_name(defect_indication(defect)));
	struct outcome outcome = outcome_of(defect, answer);
	char *observed = observation(answer, outcome.remark);
	pass_add_step(case_add_pass(result, "verifier"), 1, outcome.verdict, "read the image",
		      expected.text, observed);
	free(observed);
	if (outcome.verdict == VERDICT_PASS && defect.part != variant_defect(variant, true).part)
		case_conclude(result, VERDICT_PASS, "%s", variant->info.reading);
	case_gather_passes(result);
}

void grade_control(const struct variant *variant, const struct answer *answers,
		   struct case_result *result)
{
	size_t baseline = variant_baseline(variant);

	if (answers[baseline].kind == ANSWER_NONE && variant_at(baseline)->is_ours)
		baseline = variant_baseline(variant_at(baseline));
	enum answer_kind kind = answers[baseline].kind;

	if (kind == ANSWER_REJECT || kind == ANSWER_ERROR)
		case_add_control(result, "valid seal",
				 "The verifier accepts the same seal without the variance.",
				 CONTROL_VOIDS_PASS,
				 label_format("the seal of %s is not accepted either",
					      variant_at(baseline)->info.id)
					 .text);
}
