/* Judges the seals in files: by the generator cases, or by the validation policy. */
#ifndef SEAL_INSPECT_H
#define SEAL_INSPECT_H

#include "seal/rules/generator.h"

enum {
	SEAL_FILE_LIMIT = 256 << 20
};

struct seal_inspection {
	const struct keyring *keyring;
	enum seal_kind kind;            /* as the user says; SEAL_UNKNOWN to detect it */
	enum seal_feature declared_mrz; /* likewise, or SEAL_FEATURE_COUNT */
	uint8_t declared_version;       /* likewise, the version byte of a visa, or 0 */
	struct date day;                /* for the validation policy */
	struct results *results;
};

/* Each adds a subject for every seal in the file, which is called `name`. */
bool inspect_by_cases(const struct seal_inspection *inspection, const char *name, struct view file,
		      struct error *error);
bool inspect_by_policy(const struct seal_inspection *inspection, const char *name, struct view file,
		       struct error *error);

#endif
