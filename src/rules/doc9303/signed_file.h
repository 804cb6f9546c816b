/* The SignedData of EF.SOD and of EF.CardSecurity. Each function serves both files. */
#ifndef RULES_DOC9303_SIGNED_FILE_H
#define RULES_DOC9303_SIGNED_FILE_H

#include "formats/x509/cms.h"
#include "rules/doc9303/checks.h"

/* False, and the case is inconclusive, if there is none. Call cms_free() in either case. */
bool open_signed_data(const struct rule_input *input, struct cms *cms, struct case_result *result);

/* That it is one of Doc 9303-12, 4.1.6.4. */
bool step_hash_algorithm(struct pass_result *pass, const char *action, struct tlv algorithm,
			 struct case_result *result);

void judge_signed_data_syntax(const struct rule_input *input, struct case_result *result);
void judge_signed_data_values(const struct rule_input *input, struct case_result *result);
void judge_signer_infos(const struct rule_input *input, struct case_result *result);
void judge_signer_certificates(const struct rule_input *input, struct case_result *result);

/* The certificate in the file that the present `cms->signer` names. */
bool find_signer_certificate(const struct cms *cms, struct x509 *certificate);

typedef void signer_check(const struct rule_input *input, const struct cms *cms,
			  struct pass_result *pass, struct case_result *result);

/* A pass for each SignerInfo, with `cms->signer` set to it. */
void for_each_signer(const struct rule_input *input, signer_check *check,
		     struct case_result *result);

void step_verification(struct pass_result *pass, const char *action, const char *expected,
		       enum proof proof, const char *detail);

#endif
