/* What the cases of Doc 9303 find in a set of files, for a report that does not list them. */
#ifndef RULES_DEFECTS_H
#define RULES_DEFECTS_H

#include "formats/lds/lds.h"
#include "results/results.h"

struct defect {
	const struct case_info *info; /* of the case that found it */
	enum lds_file file;
	bool fails; /* or else the case passes, and has it as a finding */
	char *text;
};

/* Starts zero-initialised. */
struct defect_list {
	struct defect *each;
	size_t count;
};

/*
 * A file whose `at` is NULL is passed over. `typed_mrz` has its lines joined, and may be NULL.
 * `cscas` is as formats/x509/csca.h has them, and may be empty.
 */
void document_find_defects(const struct buffer files[FILE_COUNT], const char *typed_mrz,
			   struct view cscas, struct defect_list *defects);
void defect_list_free(struct defect_list *defects);

#endif
