#include "seal/format/describe.h"

#include <stdlib.h>

#include "seal/format/values.h"

static json_t *duration_json(const uint8_t parts[3])
{
	struct view value = { parts, 3 };

	if (view_is_zero(value))
		return json_text("until the date in the MRZ");
	if (view_equal(value, BYTES(0xFF, 0xFF, 0xFF)))
		return json_text("set at the border");
	return json_text(
		label_format("%u days, %u months, %u years", parts[0], parts[1], parts[2]).text);
}

static json_t *text_json(enum seal_feature feature, struct view value)
{
	struct c40_text decoded;
	struct error error;
	int line = (int)seal_mrz_line_size(feature);

	if (value.size == 0 || !c40_decode(value, &decoded, &error))
		return NULL;
	if (!feature_is_mrz(feature) || decoded.size <= (size_t)line)
		return json_text(decoded.text);
	char *lines = text_format("%.*s %s", line, decoded.text, decoded.text + line);
	json_t *json = json_text(lines);
	free(lines);
	return json;
}

/* NULL for a value that is binary. That of an unknown feature is shown as C40 if it can be. */
static json_t *meaning_json(enum seal_feature feature, struct view value)
{
	if (feature == FEATURE_ENTRIES && value.size == 1)
		return json_text(value.at[0] ? label_format("%u", value.at[0]).text : "unlimited");
	if (feature == FEATURE_DURATION && value.size == 3)
		return duration_json(value.at);
	if (feature_is_mrz(feature) || feature == FEATURE_PASSPORT || feature == SEAL_FEATURE_COUNT)
		return text_json(feature, value);
	return NULL;
}

static json_t *feature_json(const struct seal_field *field, enum seal_kind kind)
{
	enum seal_feature feature = feature_by_tag(kind, field->tag);
	json_t *meaning = field->status == FIELD_WHOLE ? meaning_json(feature, field->value) : NULL;
	json_t *object = json_object();

	json_put_count(object, "tag", field->tag);
	if (feature != SEAL_FEATURE_COUNT)
		json_put(object, "name", json_text(feature_spec(feature)->name));
	json_put(object, "value", json_hex(field->value));
	if (meaning)
		json_put(object, "text", meaning);
	return object;
}

static const char *profile_name(const struct seal *seal, enum seal_kind kind)
{
	bool has_a = seal_find(seal, feature_spec(FEATURE_MRZ_A)->tag);
	bool has_b = seal_find(seal, feature_spec(FEATURE_MRZ_B)->tag);

	if (kind == SEAL_VISA && has_a != has_b)
		return has_a ? "VISA-MRV-A" : "VISA-MRV-B";
	if (kind == SEAL_VISA || kind == SEAL_ETD)
		return kind == SEAL_VISA ? "VISA" : "ETD";
	return kind == SEAL_OTHER ? "outside Part 6" : "unknown";
}

static void describe_header(const struct seal *seal, json_t *details)
{
	struct signer_reference reference;
	struct c40_text country;
	struct error error;

	if (seal->version.size > 0)
		json_put_count(details, "header_version", seal->version.at[0] + 1U);
	if (c40_decode(seal->country, &country, &error))
		json_put(details, "issuing_country", json_text(country.text));
	if (seal_read_reference(seal, &reference, &error)) {
		json_put(details, "signer", json_text(reference.signer));
		json_put(details, "certificate_reference", json_text(reference.serial));
	}
	if (seal->header_size == 0)
		return;
	json_put(details, "issued", json_text(date_label(seal_read_date(seal->issued)).text));
	json_put(details, "signed", json_text(date_label(seal_read_date(seal->signed_on)).text));
	json_put_count(details, "feature_definition", seal->definition.at[0]);
	json_put_count(details, "document_category", seal->category.at[0]);
}

void seal_describe(const struct seal *seal, enum seal_kind kind, json_t *details)
{
	struct label damage = seal_damage_label(seal);
	json_t *features = json_array();

	json_put(details, "profile", json_text(profile_name(seal, kind)));
	if (kind == SEAL_OTHER)
		json_put(details, "document", json_text(seal_other_profile_name(seal)));
	describe_header(seal, details);
	for (size_t i = 0; i < seal->feature_count; i++) {
		if (seal->features[i].status != FIELD_BAD_LENGTH)
			json_append(features, feature_json(&seal->features[i], kind));
	}
	json_put(details, "features", features);
	if (damage.text[0])
		json_put(details, "damage", json_text(damage.text));
	json_put(details, "bytes", json_hex(seal->bytes));
}
