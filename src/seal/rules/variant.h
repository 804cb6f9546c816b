/* Clause 4 of Part 6: the seals for a verifier, each one variance away from a valid seal. */
#ifndef SEAL_RULES_VARIANT_H
#define SEAL_RULES_VARIANT_H

#include "seal/rules/defect.h"
#include "seal/rules/generator.h"

enum test_signer {
	SIGNER_USUAL,
	SIGNER_FIVE_DIGITS,
	SIGNER_LONG_SERIAL,
	SIGNER_NO_COUNTRY,
	SIGNER_COUNT,
};

enum variance_kind {
	VARY_NONE,
	VARY_OMIT,
	VARY_REPEAT,
	VARY_ADD_OTHER_MRZ,
	VARY_RESIZE,       /* to `amount` bytes */
	VARY_FILL,         /* each byte becomes `amount` */
	VARY_LENGTHEN_MRZ, /* by three fillers, since C40 packs three characters into a pair */
	VARY_SHORTEN_MRZ,
	VARY_RANDOM,
	VARY_SWAP_MRZ, /* the value is the other type's */
};

enum signing {
	SIGN_WELL,
	SIGN_NOT,
	SIGN_EMPTY,
	SIGN_WRONG_TAG,
	SIGN_TOO_EARLY,
	SIGN_LONGER_LENGTH,
	SIGN_RANDOM,
	SIGN_MESSAGE_ONLY,
	SIGN_HEADER_ONLY,
	SIGN_MARKER_TOO,
};

/* What is zero is as in the valid seal. */
struct variance {
	uint8_t magic, version, category;
	bool has_other_definition;
	const char *country;
	enum test_signer signer;
	struct date issued, signed_on;
	bool is_mrv_a;
	enum seal_feature feature; /* which `edit` is for */
	enum variance_kind edit;
	uint8_t amount;
	enum signing signing;
};

struct variant {
	struct case_info info;
	enum seal_kind kind;  /* SEAL_UNKNOWN if the case is for every verifier */
	struct defect defect; /* none if the seal must be accepted */
	struct variance variance;
	struct defect defect_as_printed; /* where we depart from the printed result */
	bool is_ours; /* not in Part 6, nor in the kits and forms of release 0.2.0 */
};

/* In the standard's order; NULL beyond the last. */
const struct variant *variant_at(size_t index);
size_t variant_count(void);

/* The index of the case whose seal is the valid one that this variance is applied to. */
size_t variant_baseline(const struct variant *variant);

struct defect variant_defect(const struct variant *variant, bool as_printed);

/* Which documents a verifier reads. */
enum verifier_profile {
	VERIFIER_BOTH,
	VERIFIER_MRV,
	VERIFIER_ETD,
	VERIFIER_PROFILE_COUNT,
};

bool variant_applies(const struct variant *variant, enum verifier_profile profile);

/* All cases: those for generators, then those for verifiers. NULL beyond the last. */
const struct case_info *seal_case_at(size_t index);

#endif
