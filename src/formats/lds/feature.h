/* The profiles of TR-03105 Parts 3.2 and 3.4, by which a statement selects cases. */
#ifndef FORMATS_LDS_FEATURE_H
#define FORMATS_LDS_FEATURE_H

#include "base/text.h"

/* One bit each, so that a set of profiles is their OR. */
enum profile {
	FEATURE_TA = 1 << 0,
	FEATURE_BAC = 1 << 1,
	FEATURE_PACE = 1 << 2,
	FEATURE_DG3 = 1 << 3,
	FEATURE_DG4 = 1 << 4,
	FEATURE_ODD_INS = 1 << 5,
	FEATURE_ECDSA = 1 << 6,
	FEATURE_RSA = 1 << 7,
	FEATURE_DATE = 1 << 8,
	FEATURE_MIG = 1 << 9,
	FEATURE_EFATR = 1 << 10,
	FEATURE_MF = 1 << 11,
	FEATURE_DH = 1 << 12,
	FEATURE_ECDH = 1 << 13,
	FEATURE_CA_KAT = 1 << 14,
	FEATURE_CA_ATGA = 1 << 15,
	FEATURE_KEY_REF = 1 << 16,
	FEATURE_AA = 1 << 17,
	FEATURE_EID = 1 << 18,
	FEATURE_ESIGN = 1 << 19,
};

/* Both ways, names as the standard spells them, with spaces between. Parsing takes NULL. */
struct label profiles_label(unsigned profiles);
unsigned profiles_parse(const char *names);

#endif
