/* The checks of units LDS_G and LDS_H, which differ only in their constants. */
#ifndef RULES_LDS_BIOMETRICS_H
#define RULES_LDS_BIOMETRICS_H

#include "rules/steps.h"

/* The data group and its group template. */
void judge_data_group_tag(const struct rule_input *input, struct case_result *result);
void judge_data_group_length(const struct rule_input *input, struct case_result *result);
void judge_group_template(const struct rule_input *input, struct case_result *result);
void judge_instance_count(const struct rule_input *input, struct case_result *result);

/* One pass for each biometric information template. */
void judge_templates(const struct rule_input *input, struct case_result *result);
void judge_headers(const struct rule_input *input, struct case_result *result);
void judge_format_owners(const struct rule_input *input, struct case_result *result);
void judge_format_types(const struct rule_input *input, struct case_result *result);
void judge_subtypes(const struct rule_input *input, struct case_result *result);
void judge_data_blocks(const struct rule_input *input, struct case_result *result);
void judge_format_identifiers(const struct rule_input *input, struct case_result *result);

/* What follows the counter in the group template. Without one, the case is inconclusive. */
bool find_templates(const struct rule_input *input, struct view *templates,
		    struct case_result *result);

#endif
