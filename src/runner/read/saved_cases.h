/* The layer 7 cases on files that were saved from a chip. `cscas` comes from csca_collect(). */
#ifndef RUNNER_READ_SAVED_CASES_H
#define RUNNER_READ_SAVED_CASES_H

#include "rules/rule.h"
#include "runner/read/saved_files.h"

/* Where the run folder of such cases keeps `cscas`. */
#define SAVED_CSCAS "inputs/cscas.der"

void saved_files_judge_rule(const struct saved_files *files, struct view cscas,
			    const struct rule *rule, struct case_result *result);
void saved_files_judge(const struct saved_files *files, struct view cscas, struct results *results);

/* The certificate cases on the signer in EF.SOD. */
bool saved_files_judge_signer(const struct saved_files *files, struct view cscas,
			      struct results *results, struct error *error);

#endif
