/* The protocols of a statement that agree on keys: BAC, PACE and Chip Authentication. */
#include "formats/eac/pace.h"
#include "ics/sections.h"

/* NULL for DH and ECDH, which leave the parameters to the chip. */
static const struct named_group *read_parameters(const xmlNode *element, bool *elliptic)
{
	const char *name = xml_attribute(element, "parameters");
	const struct named_group *group = named_group_by_name(name);

	*elliptic = group ? group->family != FAMILY_MODP : text_equal(name, "ECDH");
	return group;
}

static bool read_pace(const xmlNode *element, struct pace_info *info, struct error *error)
{
	const struct named_group *group = read_parameters(element, &info->elliptic);

	pace_mapping_from_name(xml_attribute(element, "mapping"), &info->mapping);
	cipher_from_name(xml_attribute(element, "cipher"), &info->cipher);
	info->is_explicit = xml_flag(element, "explicit") || !group;
	if (info->is_explicit)
		info->explicit_group = group;
	else
		info->parameters = (struct optional_id){ true, (uint32_t)group->standard_id };
	if (info->mapping == MAPPING_CHIP_AUTHENTICATION &&
	    (!info->elliptic || info->cipher == CIPHER_3DES))
		return xml_error(error, element,
				 "the chip authentication mapping needs a curve and AES");
	return !group || pace_is_supported(info) ||
	       xml_error(error, element, "Doc 9303-11 defines no integrated mapping on %s",
			 group->name);
}

bool ics_read_access(const xmlNode *element, struct ics *ics, struct error *error)
{
	for (const xmlNode *pace = xml_child(element, "pace"); pace;
	     pace = xml_next(pace, "pace")) {
		if (!read_pace(pace, &ics->pace[ics->pace_count++], error))
			return false;
	}
	ics->names_pace_parameters = xml_flag(element, "name-parameters");
	ics_declare(ics, FEATURE_BAC, xml_flag(element, "bac"));
	ics_declare(ics, FEATURE_PACE, ics->pace_count > 0);
	return ics_has(ics, FEATURE_BAC) || ics_has(ics, FEATURE_PACE) ||
	       xml_error(error, element, "declare bac=\"yes\", a <pace> element, or both");
}

static struct optional_id read_id(const xmlNode *element, const char *name)
{
	return (struct optional_id){ xml_attribute(element, name) != NULL,
				     xml_number(element, name, 0) };
}

static bool read_ca_key(const xmlNode *element, struct ics *ics, struct error *error)
{
	struct ics_ca_key *key = &ics->ca_keys[ics->ca_key_count++];
	struct ca_info *info = &key->info;

	key->group = read_parameters(element, &info->elliptic);
	info->key = read_id(element, "id");
	ciphers_from_names(xml_attribute(element, "cipher"), &info->cipher, &key->ciphers);
	ics_declare(ics, FEATURE_CA_KAT, key->ciphers & 1U << CIPHER_3DES);
	ics_declare(ics, FEATURE_CA_ATGA,
		    key->ciphers != 1U << CIPHER_3DES || ics->set_at_for_3des);
	ics_declare(ics, info->elliptic ? FEATURE_ECDH : FEATURE_DH, true);
	if (info->key.present != ics_has(ics, FEATURE_KEY_REF))
		return xml_error(
			error, element,
			"a key has an id if, and only if, explicit-key-selection is \"yes\"");
	if (info->key.present && ics->invalid_key_id.present &&
	    info->key.value == ics->invalid_key_id.value)
		return xml_error(error, element, "this key has the id that invalid-key-id names");
	for (const struct ics_ca_key *other = ics->ca_keys; other < key; other++) {
		if (other->info.key.value == info->key.value)
			return xml_error(error, element,
					 "several keys need an id each, all different");
	}
	return true;
}

bool ics_read_chip_authentication(const xmlNode *element, struct ics *ics, struct error *error)
{
	ics->set_at_for_3des = xml_flag(element, "set-at-for-3des");
	ics->invalid_key_id = read_id(element, "invalid-key-id");
	ics_declare(ics, FEATURE_KEY_REF, xml_flag(element, "explicit-key-selection"));
	for (const xmlNode *key = xml_child(element, "key"); key; key = xml_next(key, "key")) {
		if (!read_ca_key(key, ics, error))
			return false;
	}
	return true;
}
