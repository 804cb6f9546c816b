#include "formats/lds/feature.h"

#include "base/memory.h"

/* In the order of the bits. */
static const char *const profile_names[] = {
	"TA",    "BAC", "PACE", "DG3",  "DG4",    "OddIns",  "ECDSA",  "RSA", "DATE", "MIG",
	"EFATR", "MF",  "DH",   "ECDH", "CA_KAT", "CA_ATGA", "KeyRef", "AA",  "eID",  "eSign",
};

struct label profiles_label(unsigned profiles)
{
	struct label label = { "" };

	for (size_t i = 0; i < COUNT_OF(profile_names); i++) {
		if (profiles & 1U << i)
			label = label_format("%s%s%s", label.text, *label.text ? " " : "",
					     profile_names[i]);
	}
	return label;
}

unsigned profiles_parse(const char *names)
{
	unsigned profiles = 0;
	struct label word;

	while (names && text_next_word(&names, &word)) {
		for (size_t i = 0; i < COUNT_OF(profile_names); i++)
			profiles |= text_equal(word.text, profile_names[i]) ? 1U << i : 0;
	}
	return profiles;
}
