#include "formats/lds/feature.h"

#include "base/text.h"

static const char *const feature_names[FEATURE_COUNT] = {
	[FEATURE_TA] = "TA",           [FEATURE_BAC] = "BAC",        [FEATURE_PACE] = "PACE",
	[FEATURE_DG3] = "DG3",         [FEATURE_DG4] = "DG4",        [FEATURE_ODD_INS] = "OddIns",
	[FEATURE_ECDSA] = "ECDSA",     [FEATURE_RSA] = "RSA",        [FEATURE_DATE] = "DATE",
	[FEATURE_MIG] = "MIG",         [FEATURE_EFATR] = "EFATR",    [FEATURE_MF] = "MF",
	[FEATURE_DH] = "DH",           [FEATURE_ECDH] = "ECDH",      [FEATURE_CA_KAT] = "CA_KAT",
	[FEATURE_CA_ATGA] = "CA_ATGA", [FEATURE_KEY_REF] = "KeyRef", [FEATURE_AA] = "AA",
	[FEATURE_EID] = "eID",         [FEATURE_ESIGN] = "eSign",    [FEATURE_DG5] = "DG5",
	[FEATURE_DG6] = "DG6",         [FEATURE_DG7] = "DG7",        [FEATURE_DG8] = "DG8",
	[FEATURE_DG9] = "DG9",         [FEATURE_DG10] = "DG10",      [FEATURE_DG11] = "DG11",
	[FEATURE_DG12] = "DG12",       [FEATURE_DG13] = "DG13",      [FEATURE_DG16] = "DG16",
	[FEATURE_EFDIR] = "EFDIR",
};

const char *feature_name(enum feature feature)
{
	return feature_names[feature];
}

enum feature feature_from_name(const char *name)
{
	for (enum feature feature = 0; feature < FEATURE_COUNT; feature++) {
		if (text_equal(name, feature_names[feature]))
			return feature;
	}
	return FEATURE_NONE;
}

char *features_text(const struct features *features)
{
	struct buffer text = { 0 };

	for (enum feature feature = FEATURE_NONE + 1; feature < FEATURE_COUNT; feature++) {
		if (!features->has[feature])
			continue;
		if (text.size > 0)
			buffer_put_byte(&text, ' ');
		buffer_put(&text, view_of_text(feature_names[feature]));
	}
	buffer_put_byte(&text, 0);
	return (char *)text.at;
}

struct features features_parse(const char *names)
{
	struct features features = { 0 };
	struct label word;

	while (names && text_next_word(&names, &word))
		features.has[feature_from_name(word.text)] = true;
	return features;
}
