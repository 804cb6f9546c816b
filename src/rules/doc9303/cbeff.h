/* The templates around the biometric data in DG2, DG3 and DG4 (Doc 9303-10, 4.5.6 and 4.7.2). */
#ifndef RULES_DOC9303_CBEFF_H
#define RULES_DOC9303_CBEFF_H

#include "rules/doc9303/checks.h"

/* One biometric information template, as far as it can be read. */
struct instance {
	enum lds_file file;
	struct view content; /* of the whole file */
	bool is_first;
	struct element whole, header, block;
	const struct biometric_format *format; /* that the case is about, or NULL */
	struct case_result *result;            /* for findings */
};

typedef void instance_check(const struct instance *instance, struct pass_result *pass);

/* A pass for each template in that encoding. `check` gets those that have a whole data block. */
void for_each_block(const struct rule_input *input, enum biometric_encoding encoding,
		    instance_check *check, struct case_result *result);

/* What 7F2E holds in A1. Otherwise the pass is inconclusive. */
bool open_standardized_data(const struct instance *instance, struct view *data,
			    struct pass_result *pass);

void judge_cbeff_count(const struct rule_input *input, struct case_result *result);
void judge_cbeff_templates(const struct rule_input *input, struct case_result *result);
void judge_cbeff_headers(const struct rule_input *input, struct case_result *result);
void judge_cbeff_owners(const struct rule_input *input, struct case_result *result);
void judge_19794_types(const struct rule_input *input, struct case_result *result);
void judge_19794_blocks(const struct rule_input *input, struct case_result *result);
void judge_39794_types(const struct rule_input *input, struct case_result *result);
void judge_39794_blocks(const struct rule_input *input, struct case_result *result);
void judge_39794_wrappers(const struct rule_input *input, struct case_result *result);

/* For fingers and irises, whose schemas are not public: the tag, DER and the version block. */
void judge_39794_records(const struct rule_input *input, struct case_result *result);

#endif
