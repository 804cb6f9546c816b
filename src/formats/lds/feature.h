/* What a document can have or lack, as far as the program itself acts on it. */
#ifndef FORMATS_LDS_FEATURE_H
#define FORMATS_LDS_FEATURE_H

#include <stdbool.h>

/* A test plan builds its profiles from these, and from anything else in a statement. */
enum feature {
	FEATURE_NONE, /* every set has it */
	FEATURE_TA,
	FEATURE_BAC,
	FEATURE_PACE,
	FEATURE_DG3,
	FEATURE_DG4,
	FEATURE_ODD_INS,
	FEATURE_ECDSA,
	FEATURE_RSA,
	FEATURE_DATE,
	FEATURE_MIG,
	FEATURE_EFATR,
	FEATURE_MF,
	FEATURE_DH,
	FEATURE_ECDH,
	FEATURE_CA_KAT,
	FEATURE_CA_ATGA,
	FEATURE_KEY_REF,
	FEATURE_AA,
	FEATURE_EID,
	FEATURE_ESIGN,
	FEATURE_DG5,
	FEATURE_DG6,
	FEATURE_DG7,
	FEATURE_DG8,
	FEATURE_DG9,
	FEATURE_DG10,
	FEATURE_DG11,
	FEATURE_DG12,
	FEATURE_DG13,
	FEATURE_DG16,
	FEATURE_EFDIR,
	FEATURE_COUNT,
};

/* Starts zero-initialised. */
struct features {
	bool has[FEATURE_COUNT];
};

static inline bool features_have(const struct features *features, enum feature feature)
{
	return feature == FEATURE_NONE || features->has[feature];
}

/* Names are spelled as TR-03105 spells its profiles. An unknown one, or NULL, is FEATURE_NONE. */
const char *feature_name(enum feature feature);
enum feature feature_from_name(const char *name);

/* Both ways, names with spaces between. The caller frees the text. Parsing takes NULL. */
char *features_text(const struct features *features);
struct features features_parse(const char *names);

#endif
