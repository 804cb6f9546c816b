/* The cases of unit LDS_E that are about Chip Authentication. */
#ifndef RULES_LDS_CHIP_KEYS_H
#define RULES_LDS_CHIP_KEYS_H

#include "formats/asn1/check.h"
#include "formats/asn1/security_infos.h"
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

bool is_public_key(struct view oid, struct view fields);

/* A step on a part of DG14. If that has the syntax, it observes `otherwise`. `others` may be NULL.
 */
bool step_syntax(const struct rule_input *input, struct pass_result *pass, const char *expected,
		 const struct asn1_type *type, const struct asn1_type *const *others,
		 struct view bytes, struct label otherwise);

bool info_has_version_1(struct view fields);

/* Steps 1 and 2 of LDS_E_2 in version 1.4.1, in a pass of their own if one fails. */
void judge_dg14_set(const struct rule_input *input, struct case_result *result);

void judge_dg14_envelope(const struct rule_input *input, struct case_result *result);
void judge_public_keys(const struct rule_input *input, struct case_result *result);
void judge_ca_infos(const struct rule_input *input, struct case_result *result);

#endif
