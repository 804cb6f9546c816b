/* The seal profiles of Doc 9303-7 (visas) and 9303-8 (emergency travel documents). */
#ifndef SEAL_FORMAT_PROFILE_H
#define SEAL_FORMAT_PROFILE_H

#include "seal/format/seal.h"

enum {
	VISA_DEFINITION = 0x5D,
	VISA_CATEGORY = 0x01,
	ETD_DEFINITION = 0x5E,
	ETD_CATEGORY = 0x03,
};

enum seal_feature {
	FEATURE_MRZ_A,
	FEATURE_MRZ_B,
	FEATURE_ENTRIES,
	FEATURE_DURATION,
	FEATURE_PASSPORT,
	FEATURE_VISA_TYPE,
	FEATURE_ADDITIONAL,
	FEATURE_ETD_MRZ,
	SEAL_FEATURE_COUNT,
};

enum seal_kind {
	SEAL_UNKNOWN, /* too damaged to tell, or no seal at all */
	SEAL_OTHER,   /* a seal of some other profile */
	SEAL_VISA,
	SEAL_ETD,
};

struct feature_spec {
	const char *name;
	enum seal_kind kind;
	uint8_t tag;
	size_t least, most; /* bytes */
};

const struct feature_spec *feature_spec(enum seal_feature feature);

/* SEAL_FEATURE_COUNT for a tag that the profile does not define. */
enum seal_feature feature_by_tag(enum seal_kind kind, uint8_t tag);
bool feature_is_mrz(enum seal_feature feature);

/* "48 bytes", or "1 to 4 bytes". */
struct label feature_size_label(enum seal_feature feature);

/* By the last two bytes of the header alone: SEAL_OTHER unless both are a profile's. */
enum seal_kind seal_declared_kind(const struct seal *seal);

/* Also knows a visa or ETD with those bytes wrong or swapped, or with a header of the wrong size.
 */
enum seal_kind seal_detect_kind(const struct seal *seal);

/* Where a profile's two bytes are followed by a sound body, whatever the header says; or 0. */
size_t seal_apparent_header_size(const struct seal *seal);

/* What a seal of another profile is, as far as that is known. */
const char *seal_other_profile_name(const struct seal *seal);

#endif
