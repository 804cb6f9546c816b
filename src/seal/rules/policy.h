/* Our own verifier: the validation policy of Doc 9303-13 appendix D, for visas and ETDs. */
#ifndef SEAL_RULES_POLICY_H
#define SEAL_RULES_POLICY_H

#include "seal/rules/defect.h"
#include "seal/rules/keyring.h"

struct validation {
	enum indication indication;
	struct defect defect; /* if it is one of the seal itself */
	bool is_undecided; /* `indication` is a check that could not be made, not one that failed */
	struct error detail; /* also for a valid seal */
};

/* `keyring` is resolved. Certificates must be valid on `day`. */
struct validation seal_validate(const struct seal *seal, const struct keyring *keyring,
				struct date day);

bool validation_is_valid(const struct validation *validation);

/* By table D.1: "trustable", "medium fraud potential" or "high fraud potential". */
const char *validation_trust_level(const struct validation *validation);

#endif
