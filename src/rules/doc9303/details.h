/* The data elements of DG11 and DG12. Each function judges the one with the rule's tag. */
#ifndef RULES_DOC9303_DETAILS_H
#define RULES_DOC9303_DETAILS_H

#include "rules/doc9303/checks.h"

enum {
	TAG_OTHER_NAME = 0x5F0F,
	TAG_OTHER_PERSON = 0x5F1A,
	TAG_CUSTODY = 0x5F18,
};

void judge_element_list(const struct rule_input *input, struct case_result *result);
void judge_free_text(const struct rule_input *input, struct case_result *result);
void judge_full_name(const struct rule_input *input, struct case_result *result);
void judge_other_names(const struct rule_input *input, struct case_result *result);
void judge_telephone(const struct rule_input *input, struct case_result *result);
void judge_full_birth_date(const struct rule_input *input, struct case_result *result);
void judge_issue_date(const struct rule_input *input, struct case_result *result);
void judge_personalization_time(const struct rule_input *input, struct case_result *result);
void judge_document_image(const struct rule_input *input, struct case_result *result);

#endif
