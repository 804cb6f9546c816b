/* What is wrong with a seal, in terms that the test cases and a verifier's reasons can share. */
#ifndef SEAL_RULES_DEFECT_H
#define SEAL_RULES_DEFECT_H

#include "base/text.h"

/* The sub-indications of Doc 9303-13 appendix D. */
enum indication {
	INDICATION_NONE,
	INDICATION_UNKNOWN_FEATURE,
	INDICATION_READ_ERROR,
	INDICATION_EXPIRED_CERTIFICATE,
	INDICATION_WRONG_FORMAT,
	INDICATION_UNKNOWN_CERTIFICATE,
	INDICATION_UNTRUSTED_CERTIFICATE,
	INDICATION_INVALID_DOCUMENTTYPE,
	INDICATION_REVOKED_CERTIFICATE,
	INDICATION_INVALID_SIGNATURE,
	INDICATION_COUNT,
};

enum seal_part {
	PART_NONE,
	PART_MAGIC,
	PART_VERSION,
	PART_COUNTRY,
	PART_SIGNER,
	PART_ISSUE_DATE,
	PART_SIGNING_DATE,
	PART_DEFINITION,
	PART_CATEGORY,
	PART_MESSAGE,
	PART_MRZ,
	PART_ENTRIES,
	PART_DURATION,
	PART_PASSPORT,
	PART_VISA_TYPE,
	PART_ADDITIONAL,
	PART_SIGNATURE,
	SEAL_PART_COUNT,
};

enum flaw {
	FLAW_INVALID,
	FLAW_MISSING,
	FLAW_REPEATED,
	FLAW_EMPTY,     /* only of a signature, like the next */
	FLAW_MALFORMED, /* its length does not end with the seal */
	FLAW_COUNT,
};

/* How the size of an invalid part compares with the right one. */
enum extent {
	EXTENT_RIGHT,
	EXTENT_EMPTY,
	EXTENT_SHORT,
	EXTENT_LONG,
};

/* Without a part, there is no defect. */
struct defect {
	enum seal_part part;
	enum flaw flaw;
	enum extent extent;
};

/* "WRONG_FORMAT"; empty for none. */
const char *indication_name(enum indication indication);

/* "mrz-missing". */
struct label defect_name(struct defect defect);
enum indication defect_indication(struct defect defect);

#endif
