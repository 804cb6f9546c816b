#include "seal/rules/variant.h"

#include "base/memory.h"

#define VERIFIER_CASE(name, profile, seal_kind, purpose, reading)                                  \
	.info = SEAL_CASE("VDS-Verifier-" name, profile, 1, purpose, reading), .kind = (seal_kind)
#define FOR_ALL(name, purpose, reading)                                                            \
	VERIFIER_CASE(name, "Verifier", SEAL_UNKNOWN, purpose, reading)
#define FOR_MRV(name, purpose, reading)                                                            \
	VERIFIER_CASE(name, "MRV-Verifier", SEAL_VISA, purpose, reading)
#define FOR_ETD(name, purpose, reading)                                                            \
	VERIFIER_CASE(name, "ETD-Verifier", SEAL_ETD, purpose, reading)

#define WHOLE_LAYOUT "The whole seal is laid out as version 3, not just marked so."
#define PAIR_FOR_ETD "A verifier of ETDs alone gets category 03, whose definition is 5E."
#define NOT_POSITIVE "Labelled positive, but its result is a rejection."
#define SEVEN_DIGITS "The printed value has seven digits; six are meant."
#define ODD_LENGTH "C40 has no odd lengths, so a raw byte is cut off or added."

static const struct variant variants[] = {
	{ FOR_ALL("Header-01", "The magic constant DC is accepted.", NULL) },
	{ FOR_ALL("Header-02", "The magic constant DB is refused.", NULL),
	  .defect = { PART_MAGIC, FLAW_INVALID, EXTENT_RIGHT }, .variance = { .magic = 0xDB } },
	{ FOR_MRV("Header-03", "A visa of version 3 is accepted.", WHOLE_LAYOUT),
	  .variance = { .version = SEAL_VERSION_3 } },
	{ FOR_MRV("Header-04", "A visa of version 4 is accepted.", NULL) },
	{ FOR_ALL("Header-05", "The version byte 01 is refused.", NULL),
	  .defect = { PART_VERSION, FLAW_INVALID, EXTENT_RIGHT }, .variance = { .version = 0x01 } },
	{ FOR_ETD("Header-06", "An ETD of version 4 is accepted.", NULL) },
	{ FOR_ETD("Header-07", "An ETD of version 3 is refused.", WHOLE_LAYOUT),
	  .defect = { PART_VERSION, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .version = SEAL_VERSION_3 } },
	{ FOR_ALL("Header-08", "The country D<< is accepted.", NULL),
	  .variance = { .country = "D<<" } },
	{ FOR_ALL("Header-09", "The country ABC is refused.", NULL),
	  .defect = { PART_COUNTRY, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .country = "ABC" } },
	{ FOR_ALL("Header-10", "The country D<, which lacks a filler, is refused.", NULL),
	  .defect = { PART_COUNTRY, FLAW_INVALID, EXTENT_SHORT }, .variance = { .country = "D<" } },
	{ FOR_ALL("Header-11", "A signer named by a country and two characters is accepted.",
		  NULL) },
	{ FOR_ALL("Header-12", "A certificate reference of five digits is accepted in version 3.",
		  "Not for a verifier of ETDs alone, which have no version 3."),
	  .variance = { .version = SEAL_VERSION_3, .signer = SIGNER_FIVE_DIGITS } },
	{ FOR_ALL("Header-13", "A certificate reference that starts with its count is accepted.",
		  "The header is of version 4.") },
	{ FOR_ALL("Header-14", "A reference to a serial number of 20 bytes is accepted.",
		  "The count of 40 digits is written in hexadecimal, as 28."),
	  .variance = { .signer = SIGNER_LONG_SERIAL } },
	{ FOR_ALL("Header-15", "A signer of the country AB is refused.",
		  "The CSCA has certified this signer, so that only its name is at fault."),
	  .defect = { PART_SIGNER, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .signer = SIGNER_NO_COUNTRY } },
	{ FOR_ALL("Header-16", "The issue date 7 April 2022 is accepted.", NULL),
	  .variance = { .issued = { 2022, 4, 7 } } },
	{ FOR_ALL("Header-17", "The issue date 40.13.2022 is refused.", NULL),
	  .defect = { PART_ISSUE_DATE, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .issued = { 2022, 13, 40 } } },
	{ FOR_ALL("Header-18", "The signature date 7 April 2022 is accepted.", NULL),
	  .variance = { .signed_on = { 2022, 4, 7 } } },
	{ FOR_ALL("Header-19", "The signature date 40.13.2022 is refused.", NULL),
	  .defect = { PART_SIGNING_DATE, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .signed_on = { 2022, 13, 40 } } },
	{ FOR_ALL("Header-20", "The feature definition of the seal's category is accepted.",
		  PAIR_FOR_ETD) },
	{ FOR_ALL("Header-21", "The feature definition of another category is refused.",
		  NOT_POSITIVE " " PAIR_FOR_ETD),
	  .defect = { PART_DEFINITION, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .has_other_definition = true } },
	{ FOR_ALL("Header-22", "A defined category is accepted.", PAIR_FOR_ETD) },
	{ FOR_ALL("Header-23", "The category 07 is refused.", NOT_POSITIVE),
	  .defect = { PART_CATEGORY, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .category = 0x07 } },
	{ FOR_MRV("VISA-MRZ-01", "An MRV-A is accepted.", NULL), .variance = { .is_mrv_a = true } },
	{ FOR_MRV("VISA-MRZ-02", "An MRV-B is accepted.", NULL) },
	{ FOR_MRV("VISA-MRZ-03", "A visa without an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_MRZ_B, .edit = VARY_OMIT } },
	{ FOR_MRV("VISA-MRZ-04", "A visa with the MRZ of both types is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_MRZ_B, .edit = VARY_ADD_OTHER_MRZ } },
	{ FOR_MRV("VISA-MRZ-05", "An MRV-A with its MRZ twice is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT },
	  .variance = { .is_mrv_a = true, .feature = FEATURE_MRZ_A, .edit = VARY_REPEAT } },
	{ FOR_MRV("VISA-MRZ-06", "An MRV-B with its MRZ twice is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_MRZ_B, .edit = VARY_REPEAT } },
	{ FOR_MRV("VISA-MRZ-07", "An MRV-A with too long an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_LONG },
	  .variance = { .is_mrv_a = true, .feature = FEATURE_MRZ_A, .edit = VARY_LENGTHEN_MRZ } },
	{ FOR_MRV("VISA-MRZ-08", "An MRV-A with too short an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_SHORT },
	  .variance = { .is_mrv_a = true, .feature = FEATURE_MRZ_A, .edit = VARY_SHORTEN_MRZ } },
	{ FOR_MRV("VISA-MRZ-09", "An MRV-A with noise for an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .is_mrv_a = true, .feature = FEATURE_MRZ_A, .edit = VARY_RANDOM } },
	{ FOR_MRV("VISA-MRZ-10", "An MRV-B's MRZ under the tag for an MRV-A is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_SHORT },
	  .variance = { .is_mrv_a = true, .feature = FEATURE_MRZ_A, .edit = VARY_SWAP_MRZ } },
	{ FOR_MRV("VISA-MRZ-11", "An MRV-B with too long an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_LONG },
	  .variance = { .feature = FEATURE_MRZ_B, .edit = VARY_LENGTHEN_MRZ } },
	{ FOR_MRV("VISA-MRZ-12", "An MRV-B with too short an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_SHORT },
	  .variance = { .feature = FEATURE_MRZ_B, .edit = VARY_SHORTEN_MRZ } },
	{ FOR_MRV("VISA-MRZ-13", "An MRV-B with noise for an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_MRZ_B, .edit = VARY_RANDOM } },
	{ FOR_MRV("VISA-MRZ-14", "An MRV-A's MRZ under the tag for an MRV-B is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_LONG },
	  .variance = { .feature = FEATURE_MRZ_B, .edit = VARY_SWAP_MRZ } },
	{ FOR_MRV("VISA-NoE-01", "A visa with Number of Entries is accepted.", NULL) },
	{ FOR_MRV("VISA-NoE-02", "A visa without Number of Entries is accepted.", NULL),
	  .variance = { .feature = FEATURE_ENTRIES, .edit = VARY_OMIT } },
	{ FOR_MRV("VISA-NoE-03", "A second Number of Entries is refused.", NULL),
	  .defect = { PART_ENTRIES, FLAW_REPEATED, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_ENTRIES, .edit = VARY_REPEAT } },
	{ FOR_MRV("VISA-NoE-04", "An empty Number of Entries is refused.", NULL),
	  .defect = { PART_ENTRIES, FLAW_INVALID, EXTENT_EMPTY },
	  .variance = { .feature = FEATURE_ENTRIES, .edit = VARY_RESIZE, .amount = 0 } },
	{ FOR_MRV("VISA-NoE-05", "Number of Entries of 2 bytes is refused.", NULL),
	  .defect = { PART_ENTRIES, FLAW_INVALID, EXTENT_LONG },
	  .variance = { .feature = FEATURE_ENTRIES, .edit = VARY_RESIZE, .amount = 2 } },
	{ FOR_MRV("VISA-DoS-01", "A visa with Duration of Stay is accepted.", NULL) },
	{ FOR_MRV("VISA-DoS-02", "A visa without Duration of Stay is refused.", NULL),
	  .defect = { PART_DURATION, FLAW_MISSING, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_DURATION, .edit = VARY_OMIT } },
	{ FOR_MRV("VISA-DoS-03", "A second Duration of Stay is refused.", NULL),
	  .defect = { PART_DURATION, FLAW_REPEATED, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_DURATION, .edit = VARY_REPEAT } },
	{ FOR_MRV("VISA-DoS-04", "Duration of Stay of 2 bytes is refused.", NULL),
	  .defect = { PART_DURATION, FLAW_INVALID, EXTENT_SHORT },
	  .variance = { .feature = FEATURE_DURATION, .edit = VARY_RESIZE, .amount = 2 } },
	{ FOR_MRV("VISA-DoS-05", "Duration of Stay of 4 bytes is refused.", NULL),
	  .defect = { PART_DURATION, FLAW_INVALID, EXTENT_LONG },
	  .variance = { .feature = FEATURE_DURATION, .edit = VARY_RESIZE, .amount = 4 } },
	{ FOR_MRV("VISA-DoS-06", "The Duration of Stay 00 00 00 is accepted.", SEVEN_DIGITS),
	  .variance = { .feature = FEATURE_DURATION, .edit = VARY_FILL, .amount = 0x00 } },
	{ FOR_MRV("VISA-DoS-07", "The Duration of Stay FF FF FF is accepted.", SEVEN_DIGITS),
	  .variance = { .feature = FEATURE_DURATION, .edit = VARY_FILL, .amount = 0xFF } },
	{ FOR_MRV("VISA-DoS-08", "The Duration of Stay FE FE FE is accepted.", NULL),
	  .variance = { .feature = FEATURE_DURATION, .edit = VARY_FILL, .amount = 0xFE } },
	{ FOR_MRV("VISA-PN-01", "A visa with Passport Number is accepted.", NULL) },
	{ FOR_MRV("VISA-PN-02", "A visa without Passport Number is refused.", NULL),
	  .defect = { PART_PASSPORT, FLAW_MISSING, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_PASSPORT, .edit = VARY_OMIT } },
	{ FOR_MRV("VISA-PN-03", "A second Passport Number is refused.", NULL),
	  .defect = { PART_PASSPORT, FLAW_REPEATED, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_PASSPORT, .edit = VARY_REPEAT } },
	{ FOR_MRV("VISA-PN-04", "Passport Number of 5 bytes is refused.", ODD_LENGTH),
	  .defect = { PART_PASSPORT, FLAW_INVALID, EXTENT_SHORT },
	  .variance = { .feature = FEATURE_PASSPORT, .edit = VARY_RESIZE, .amount = 5 } },
	{ FOR_MRV("VISA-PN-05", "Passport Number of 7 bytes is refused.", ODD_LENGTH),
	  .defect = { PART_PASSPORT, FLAW_INVALID, EXTENT_LONG },
	  .variance = { .feature = FEATURE_PASSPORT, .edit = VARY_RESIZE, .amount = 7 } },
	{ FOR_MRV("VISA-VT-01", "A visa with Visa Type is accepted.", NULL) },
	{ FOR_MRV("VISA-VT-02",
		  "A visa without Visa Type is accepted, or with --as-printed refused.",
		  "Doc 9303-7 makes Visa Type optional. Expecting acceptance departs from the "
		  "printed text, which --as-printed restores."),
	  .variance = { .feature = FEATURE_VISA_TYPE, .edit = VARY_OMIT },
	  .defect_as_printed = { PART_VISA_TYPE, FLAW_MISSING, EXTENT_RIGHT } },
	{ FOR_MRV("VISA-VT-03", "A second Visa Type is refused.", NULL),
	  .defect = { PART_VISA_TYPE, FLAW_REPEATED, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_VISA_TYPE, .edit = VARY_REPEAT } },
	{ FOR_MRV("VISA-VT-04", "An empty Visa Type is refused.", NULL),
	  .defect = { PART_VISA_TYPE, FLAW_INVALID, EXTENT_EMPTY },
	  .variance = { .feature = FEATURE_VISA_TYPE, .edit = VARY_RESIZE, .amount = 0 } },
	{ FOR_MRV("VISA-VT-05", "Visa Type of 5 bytes is refused.", NULL),
	  .defect = { PART_VISA_TYPE, FLAW_INVALID, EXTENT_LONG },
	  .variance = { .feature = FEATURE_VISA_TYPE, .edit = VARY_RESIZE, .amount = 5 } },
	{ FOR_MRV("VISA-AF-01", "Additional Feature of 254 bytes is accepted.",
		  "Part 6 leaves this number out, so the case is ours. Without it, a verifier that "
		  "refuses the feature as such would pass AF-03 and AF-04."),
	  .variance = { .feature = FEATURE_ADDITIONAL, .edit = VARY_RESIZE, .amount = 254 },
	  .is_ours = true },
	{ FOR_MRV("VISA-AF-02", "A visa without Additional Feature is accepted.", NULL) },
	{ FOR_MRV("VISA-AF-03", "A second Additional Feature is refused.", NULL),
	  .defect = { PART_ADDITIONAL, FLAW_REPEATED, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_ADDITIONAL, .edit = VARY_REPEAT } },
	{ FOR_MRV("VISA-AF-04", "Additional Feature of 255 bytes is refused.", NULL),
	  .defect = { PART_ADDITIONAL, FLAW_INVALID, EXTENT_LONG },
	  .variance = { .feature = FEATURE_ADDITIONAL, .edit = VARY_RESIZE, .amount = 255 } },
	{ FOR_ETD("ETD-MRZ-01", "An ETD with its MRZ is accepted.", NULL) },
	{ FOR_ETD("ETD-MRZ-02", "An ETD without an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_MISSING, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_ETD_MRZ, .edit = VARY_OMIT } },
	{ FOR_ETD("ETD-MRZ-03", "An ETD with its MRZ twice is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_REPEATED, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_ETD_MRZ, .edit = VARY_REPEAT } },
	{ FOR_ETD("ETD-MRZ-04", "An ETD with too long an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_LONG },
	  .variance = { .feature = FEATURE_ETD_MRZ, .edit = VARY_LENGTHEN_MRZ } },
	{ FOR_ETD("ETD-MRZ-05", "An ETD with too short an MRZ is refused.", NULL),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_SHORT },
	  .variance = { .feature = FEATURE_ETD_MRZ, .edit = VARY_SHORTEN_MRZ } },
	{ FOR_ETD("ETD-MRZ-06", "An ETD with noise for an MRZ is refused.",
		  "The printed MRZ-A means the MRZ of a TD2."),
	  .defect = { PART_MRZ, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .feature = FEATURE_ETD_MRZ, .edit = VARY_RANDOM } },
	{ FOR_ALL("Signature-01", "A signature over the header and the features is accepted.",
		  NULL) },
	{ FOR_ALL("Signature-02", "A seal without a signature is refused.", NULL),
	  .defect = { PART_SIGNATURE, FLAW_MISSING, EXTENT_RIGHT },
	  .variance = { .signing = SIGN_NOT } },
	{ FOR_ALL("Signature-03", "An empty signature is refused.", NULL),
	  .defect = { PART_SIGNATURE, FLAW_EMPTY, EXTENT_RIGHT },
	  .variance = { .signing = SIGN_EMPTY } },
	{ FOR_ALL("Signature-04", "A signature under the tag FE is refused.",
		  "FE is the tag of an unknown feature, so the seal has no signature."),
	  .defect = { PART_SIGNATURE, FLAW_MISSING, EXTENT_RIGHT },
	  .variance = { .signing = SIGN_WRONG_TAG } },
	{ FOR_ALL("Signature-05", "A feature after the signature is refused.",
		  "The signature is valid for what precedes it and the last feature is optional, "
		  "so that nothing else is wrong."),
	  .defect = { PART_SIGNATURE, FLAW_MALFORMED, EXTENT_RIGHT },
	  .variance = { .signing = SIGN_TOO_EARLY } },
	{ FOR_ALL("Signature-06", "A signature whose length is one too high is refused.", NULL),
	  .defect = { PART_SIGNATURE, FLAW_MALFORMED, EXTENT_RIGHT },
	  .variance = { .signing = SIGN_LONGER_LENGTH } },
	{ FOR_ALL("Signature-07", "Noise for a signature is refused.", NULL),
	  .defect = { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .signing = SIGN_RANDOM } },
	{ FOR_ALL("Signature-08", "A signature over the features alone is refused.", NULL),
	  .defect = { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .signing = SIGN_MESSAGE_ONLY } },
	{ FOR_ALL("Signature-09", "A signature over the header alone is refused.", NULL),
	  .defect = { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .signing = SIGN_HEADER_ONLY } },
	{ FOR_ALL("Signature-10", "A signature that covers its own tag and length is refused.",
		  NULL),
	  .defect = { PART_SIGNATURE, FLAW_INVALID, EXTENT_RIGHT },
	  .variance = { .signing = SIGN_MARKER_TOO } },
};

const struct variant *variant_at(size_t index)
{
	return index < COUNT_OF(variants) ? &variants[index] : NULL;
}

size_t variant_count(void)
{
	return COUNT_OF(variants);
}

static const char *baseline_id(const struct variant *variant)
{
	if (variant->variance.feature == FEATURE_ADDITIONAL && !variant->is_ours)
		return "VDS-Verifier-VISA-AF-01";
	if (variant->kind == SEAL_VISA)
		return variant->variance.is_mrv_a ? "VDS-Verifier-VISA-MRZ-01"
						  : "VDS-Verifier-VISA-MRZ-02";
	return variant->kind == SEAL_ETD ? "VDS-Verifier-ETD-MRZ-01" : "VDS-Verifier-Header-01";
}

size_t variant_baseline(const struct variant *variant)
{
	size_t index = 0;

	while (!text_equal(variants[index].info.id, baseline_id(variant)))
		index++;
	return index;
}

struct defect variant_defect(const struct variant *variant, bool as_printed)
{
	if (as_printed && variant->defect_as_printed.part != PART_NONE)
		return variant->defect_as_printed;
	return variant->defect;
}

bool variant_applies(const struct variant *variant, enum verifier_profile profile)
{
	if (profile != VERIFIER_ETD)
		return profile == VERIFIER_BOTH || variant->kind != SEAL_ETD;
	if (variant->kind == SEAL_UNKNOWN)
		return variant->variance.version != SEAL_VERSION_3;
	return variant->kind == SEAL_ETD;
}

const struct case_info *seal_case_at(size_t index)
{
	size_t rules = 0;

	while (seal_rule_at(rules))
		rules++;
	if (index < rules)
		return &seal_rule_at(index)->info;
	return variant_at(index - rules) ? &variant_at(index - rules)->info : NULL;
}
