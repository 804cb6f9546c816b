/* The cases of unit LDS_E that are about Chip Authentication. */
#ifndef RULES_LDS_CHIP_KEYS_H
#define RULES_LDS_CHIP_KEYS_H

#include "rules/steps.h"

/* Judges one SecurityInfo. `fields` are those after its protocol. */
typedef void info_judge(const struct rule_input *input, const struct element *info, struct view oid,
			struct view fields, struct pass_result *pass);

/*
 * Gives each SecurityInfo that is `wanted` a pass, even a damaged one. Without any, the case is
 * not applicable for lack of `name`.
 */
void judge_each_info(const struct rule_input *input, const char *name,
		     bool (*wanted)(struct view oid, struct view fields), info_judge *judge,
		     struct case_result *result);

bool info_has_version_1(struct view fields);

void judge_dg14_envelope(const struct rule_input *input, struct case_result *result);
void judge_public_keys(const struct rule_input *input, struct case_result *result);
void judge_ca_infos(const struct rule_input *input, struct case_result *result);

#endif
