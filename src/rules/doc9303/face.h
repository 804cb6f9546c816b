/* The portrait inside a data block of DG2, in its two encodings. */
#ifndef RULES_DOC9303_FACE_H
#define RULES_DOC9303_FACE_H

#include "rules/doc9303/cbeff.h"

/* ISO/IEC 19794-5:2005. */
void judge_face_header(const struct rule_input *input, struct case_result *result);
void judge_face_information(const struct rule_input *input, struct case_result *result);
void judge_feature_points(const struct rule_input *input, struct case_result *result);
void judge_image_information(const struct rule_input *input, struct case_result *result);

/* ISO/IEC 39794-5. */
void judge_face_data_block(const struct rule_input *input, struct case_result *result);
void judge_version_block(const struct rule_input *input, struct case_result *result);
void judge_representation_blocks(const struct rule_input *input, struct case_result *result);
void judge_representation_block(const struct rule_input *input, struct case_result *result);
void judge_gender(const struct rule_input *input, struct case_result *result);
void judge_image_representation(const struct rule_input *input, struct case_result *result);
void judge_2d_block(const struct rule_input *input, struct case_result *result);
void judge_image_data_format(const struct rule_input *input, struct case_result *result);
void judge_image_kind(const struct rule_input *input, struct case_result *result);

#endif
