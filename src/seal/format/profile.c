#include "seal/format/profile.h"

#include <string.h>

#include "base/memory.h"

static const struct feature_spec specs[SEAL_FEATURE_COUNT] = {
	[FEATURE_MRZ_A] = { "MRZ of an MRV-A", SEAL_VISA, 0x01, 48, 48 },
	[FEATURE_MRZ_B] = { "MRZ of an MRV-B", SEAL_VISA, 0x02, 44, 44 },
	[FEATURE_ENTRIES] = { "Number of Entries", SEAL_VISA, 0x03, 1, 1 },
	[FEATURE_DURATION] = { "Duration of Stay", SEAL_VISA, 0x04, 3, 3 },
	[FEATURE_PASSPORT] = { "Passport Number", SEAL_VISA, 0x05, 6, 6 },
	[FEATURE_VISA_TYPE] = { "Visa Type", SEAL_VISA, 0x06, 1, 4 },
	[FEATURE_ADDITIONAL] = { "Additional Feature", SEAL_VISA, 0x07, 0, 254 },
	[FEATURE_ETD_MRZ] = { "MRZ", SEAL_ETD, 0x02, 48, 48 },
};

const struct feature_spec *feature_spec(enum seal_feature feature)
{
	return &specs[feature];
}

enum seal_feature feature_by_tag(enum seal_kind kind, uint8_t tag)
{
	enum seal_feature feature = 0;

	while (feature < SEAL_FEATURE_COUNT &&
	       (specs[feature].kind != kind || specs[feature].tag != tag))
		feature++;
	return feature;
}

bool feature_is_mrz(enum seal_feature feature)
{
	return feature == FEATURE_MRZ_A || feature == FEATURE_MRZ_B || feature == FEATURE_ETD_MRZ;
}

struct label feature_size_label(enum seal_feature feature)
{
	const struct feature_spec *spec = &specs[feature];

	if (spec->least == spec->most)
		return label_format("%zu byte%s", spec->most, spec->most == 1 ? "" : "s");
	return label_format("%zu to %zu bytes", spec->least, spec->most);
}

static enum seal_kind kind_of_pair(struct view pair)
{
	if (view_equal(pair, BYTES(VISA_DEFINITION, VISA_CATEGORY)))
		return SEAL_VISA;
	return view_equal(pair, BYTES(ETD_DEFINITION, ETD_CATEGORY)) ? SEAL_ETD : SEAL_OTHER;
}

static enum seal_kind kind_before(const struct seal *seal, size_t header_size)
{
	return kind_of_pair(header_size ? view_slice(seal->bytes, header_size - 2, 2) : NO_BYTES);
}

enum seal_kind seal_declared_kind(const struct seal *seal)
{
	return kind_before(seal, seal->header_size);
}

size_t seal_apparent_header_size(const struct seal *seal)
{
	const size_t largest = 12 + c40_size(6 + 0xFF);

	for (size_t size = 2; size <= largest && size < seal->bytes.size; size++) {
		if (kind_before(seal, size) != SEAL_OTHER && seal_body_starts_at(seal, size))
			return size;
	}
	return 0;
}

/* By its first character alone, so that no other defect of the MRZ hides the document. */
static bool holds_mrz(const struct seal *seal, enum seal_feature feature, const char *first_letters)
{
	const struct seal_field *field = seal_find(seal, specs[feature].tag);
	struct c40_text text;
	struct error error;

	return field && c40_decode(view_head(field->value, 2), &text, &error) && text.size > 0 &&
	       strchr(first_letters, text.text[0]);
}

static bool has_size(const struct seal *seal, enum seal_feature feature)
{
	const struct seal_field *field = seal_find(seal, specs[feature].tag);

	return field && field->length == specs[feature].most;
}

static bool has_only_tags_of(const struct seal *seal, enum seal_kind kind)
{
	for (size_t i = 0; i < seal->feature_count; i++) {
		if (feature_by_tag(kind, seal->features[i].tag) == SEAL_FEATURE_COUNT)
			return false;
	}
	return true;
}

static bool is_byte_of(struct view element, uint8_t visa, uint8_t etd)
{
	return view_equal(element, BYTES(visa)) || view_equal(element, BYTES(etd));
}

/* Doc 9303-13 leaves the even categories from 2 to 254 to the States. */
static bool may_be_icaos(const struct seal *seal)
{
	return is_byte_of(seal->definition, VISA_DEFINITION, ETD_DEFINITION) ||
	       seal->category.at[0] % 2 == 1 || seal->category.at[0] == 0;
}

static bool resembles_visa(const struct seal *seal)
{
	return holds_mrz(seal, FEATURE_MRZ_A, "V") || holds_mrz(seal, FEATURE_MRZ_B, "V") ||
	       (has_size(seal, FEATURE_DURATION) && has_size(seal, FEATURE_PASSPORT));
}

/* Doc 9303-8 gives an ETD with further features a new definition reference: another profile. */
static bool resembles_etd(const struct seal *seal)
{
	return holds_mrz(seal, FEATURE_ETD_MRZ, "ACIP") &&
	       (has_only_tags_of(seal, SEAL_ETD) ||
		view_equal(seal->definition, BYTES(ETD_DEFINITION)));
}

static enum seal_kind kind_by_content(const struct seal *seal)
{
	if (seal->header_size == 0)
		return SEAL_OTHER;
	enum seal_kind swapped = kind_of_pair(BYTES(seal->category.at[0], seal->definition.at[0]));
	if (swapped == SEAL_OTHER && !may_be_icaos(seal))
		return SEAL_OTHER;
	if (resembles_visa(seal))
		return SEAL_VISA;
	if (resembles_etd(seal))
		return SEAL_ETD;
	if (swapped != SEAL_OTHER)
		return swapped;
	if (seal->category.at[0] == VISA_CATEGORY && has_only_tags_of(seal, SEAL_VISA))
		return SEAL_VISA;
	if (seal->category.at[0] == ETD_CATEGORY && has_only_tags_of(seal, SEAL_ETD))
		return SEAL_ETD;
	return SEAL_OTHER;
}

/* Without this, damage to a visa's header would excuse it from every case. */
static bool is_some_seal(const struct seal *seal)
{
	return view_equal(seal->magic, BYTES(SEAL_MAGIC)) && seal->header_size > 0 &&
	       (seal_body_starts_at(seal, seal->header_size) ||
		(date_is_valid(seal_read_date(seal->issued)) &&
		 date_is_valid(seal_read_date(seal->signed_on))));
}

enum seal_kind seal_detect_kind(const struct seal *seal)
{
	enum seal_kind kind = seal_declared_kind(seal);

	if (kind == SEAL_OTHER)
		kind = kind_before(seal, seal_apparent_header_size(seal));
	if (kind == SEAL_OTHER)
		kind = kind_by_content(seal);
	return kind != SEAL_OTHER || is_some_seal(seal) ? kind : SEAL_UNKNOWN;
}

const char *seal_other_profile_name(const struct seal *seal)
{
	/* From BSI TR-03137 v2.5. */
	static const struct {
		uint8_t definition, category;
		const char *name;
	} known[] = {
		{ 0xFD, 0x02, "Germany's arrival attestation" },
		{ 0xFC, 0x04, "Germany's social insurance card" },
		{ 0xFB, 0x06, "Germany's residence permit" },
		{ 0xFA, 0x06, "Germany's supplementary sheet to a residence permit" },
		{ 0xF9, 0x08, "Germany's address sticker" },
		{ 0xF8, 0x0A, "Germany's place of residence sticker" },
	};

	for (size_t i = 0; i < COUNT_OF(known); i++) {
		if (view_equal(seal->definition, BYTES(known[i].definition)) &&
		    view_equal(seal->category, BYTES(known[i].category)))
			return known[i].name;
	}
	return "another profile";
}
