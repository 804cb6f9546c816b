/* The folder that `seal make` writes and `seal grade` reads: a seal for each verifier case. */
#ifndef SEAL_KIT_KIT_H
#define SEAL_KIT_KIT_H

#include "seal/barcode/barcode.h"
#include "seal/rules/variant.h"

#define KIT_INDEX "kit.json"
#define KIT_ANSWERS "answers.csv"

enum {
	KIT_DOTS_PER_INCH = 400,
	KIT_MODULE_PIXELS = 8, /* half a millimetre */
};

struct kit {
	const char *folder;
	enum symbology symbology;
	enum verifier_profile profile;
	bool as_printed;
	json_t *index; /* what KIT_INDEX holds */
};

/* "both", "mrv" or "etd". */
bool verifier_profile_from_name(const char *name, enum verifier_profile *profile);

/* Writes the index last, so a folder that has it is whole. */
bool kit_make(struct kit *kit, struct error *error);

/* False if the kit lacks seals that a verifier of this profile must be shown. */
bool kit_suits(const struct kit *kit, enum verifier_profile profile);

/*
 * Refuses a folder whose images are not those that were made. The caller frees it in either case.
 */
bool kit_open(const char *folder, struct kit *kit, struct error *error);
void kit_free(struct kit *kit);

/* False if the case is not for its profile, or is newer than the kit. */
bool kit_has(const struct kit *kit, const struct variant *variant);

struct label kit_image_name(const struct variant *variant);

/* The width in pixels of a variant's image, or 0 if the kit has none. */
size_t kit_image_width(const struct kit *kit, const struct variant *variant);

#endif
