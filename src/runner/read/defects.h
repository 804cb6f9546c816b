/* What a defect list says about one document, and what follows from it (TR-03129, A.2). */
#ifndef RUNNER_READ_DEFECTS_H
#define RUNNER_READ_DEFECTS_H

#include "crypto/public_key.h"
#include "formats/lists/defect_list.h"
#include "results/results.h"

/* Starts zero-initialised, and points into the list. */
struct document_defects {
	bool consulted;
	struct known_defect *known;
	size_t count;
};

/* Verifies a signed list as signed_list_open() does, and that all of its content can be applied. */
bool defects_open_list(struct view file, struct view csca, struct buffer *content,
		       struct error *error);

/* `content` is from defects_open_list(), or empty. */
struct document_defects defects_find(struct view content, struct view sod);
void defects_free(struct document_defects *defects);

/* NULL unless the list has that defect for the document. */
const struct known_defect *defects_get(const struct document_defects *defects,
				       enum defect_type type);
bool defects_spoil_group(const struct document_defects *defects, unsigned data_group);

/* Like sod_verify(), with the key of the certificate that a CertReplaced defect brings. */
enum proof defects_verify_sod(const struct known_defect *replaced, struct view sod,
			      struct buffer *object, struct error *error);

/* Adds a pass to Passive Authentication, with a step for each defect. */
void defects_judge(const struct document_defects *defects, struct case_result *result);

/* Makes a pass of Chip or Active Authentication inconclusive if the keys are compromised. */
void defects_judge_key(const struct document_defects *defects, enum defect_type type,
		       struct case_result *result);

#endif
