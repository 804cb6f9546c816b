/* Our own cases for defect lists and black lists, from TR-03129, appendices A to C. */
#ifndef RULES_LISTS_LISTS_H
#define RULES_LISTS_LISTS_H

#include "formats/lists/signed_list.h"
#include "results/results.h"

#define TR03129_STANDARD "BSI TR-03129 v1.10 (cases by emrtdtest, not by BSI)"

struct list_under_test {
	enum list_kind kind; /* a defect list or a black list */
	struct view file;
	const struct cms *cms;      /* of the file, as far as it could be parsed */
	const struct x509 *issuers; /* who may have certified the signer */
	size_t issuer_count;
};

/* True for the content type of a defect list or a black list. */
bool lists_kind_of(struct view content_type, enum list_kind *kind);

/* Adds the cases for a subject of `results`, and what is found out to its `details`. */
void lists_judge(const struct list_under_test *list, const char *subject, json_t *details,
		 struct results *results);

/* NULL beyond the last. */
const struct case_info *lists_case_at(size_t index);

#endif
