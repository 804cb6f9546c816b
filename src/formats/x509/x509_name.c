#include "formats/x509/x509_name.h"

#include <string.h>

#include "base/memory.h"
#include "formats/eac/oid.h"

bool x509_name_fits(struct tlv object)
{
	return object.tag == TAG_SEQUENCE &&
	       (object.value.size == 0 || ber_first(object.value).tag == TAG_SET);
}

bool x509_name_next(struct name_walk *walk, struct name_attribute *attribute)
{
	if (walk->attributes.size == 0 && walk->names.size == 0)
		return false;
	struct view place = walk->attributes.size > 0 ? walk->attributes : walk->names;
	if (walk->attributes.size == 0)
		walk->attributes = ber_take(&walk->names, TAG_SET).value;
	struct view pair = ber_take(&walk->attributes, TAG_SEQUENCE).value;
	attribute->type = ber_take(&pair, TAG_OID);
	if (ber_present(attribute->type) && ber_next(&pair, &attribute->value) && pair.size == 0)
		return true;
	*walk = (struct name_walk){ .malformed = place };
	return false;
}

struct tlv x509_name_find(struct tlv name, struct view type)
{
	struct name_walk walk = { .names = name.value };
	struct name_attribute attribute;

	while (x509_name_next(&walk, &attribute)) {
		if (view_equal(attribute.type.value, type))
			return attribute.value;
	}
	return (struct tlv){ 0 };
}

struct view x509_name_country(struct tlv name)
{
	return x509_name_find(name, OID_COUNTRY_NAME).value;
}

bool x509_names_read_alike(struct tlv a, struct tlv b)
{
	struct name_walk walks[2] = { { .names = a.value }, { .names = b.value } };
	struct name_attribute first;
	struct name_attribute second;

	while (x509_name_next(&walks[0], &first)) {
		if (!x509_name_next(&walks[1], &second) ||
		    !view_equal(first.type.value, second.type.value) ||
		    !view_equal(first.value.value, second.value.value))
			return false;
	}
	return !x509_name_next(&walks[1], &second) &&
	       view_equal(walks[0].malformed, walks[1].malformed);
}

bool x509_general_name_fits(struct tlv object)
{
	static const uint32_t others[] = { 0xA0, 0x81, 0x82, 0xA3, 0xA5, TAG_URI, 0x87, 0x88 };

	for (size_t i = 0; i < COUNT_OF(others); i++) {
		if (object.tag == others[i])
			return true;
	}
	return object.tag == TAG_DIRECTORY_NAME &&
	       x509_name_fits(ber_only(object.value, TAG_SEQUENCE));
}

struct label x509_name_type_label(struct view type)
{
	static const char *const names[] = {
		[3] = "CN", [4] = "SN",     [5] = "serialNumber", [6] = "C",   [7] = "L",
		[8] = "ST", [9] = "street", [10] = "O",           [11] = "OU",
	};
	uint8_t arc = 0;

	if (oid_arcs_below(type, BYTES(0x55, 4), &arc, 1) && arc < COUNT_OF(names) && names[arc])
		return label_format("%s", names[arc]);
	return oid_label(type);
}

struct label x509_name_label(struct tlv name)
{
	struct name_walk walk = { .names = name.value };
	struct name_attribute attribute;
	struct label label = { "" };

	while (strlen(label.text) + 1 < sizeof(label.text) && x509_name_next(&walk, &attribute))
		label = label_format("%s%s%s=%s", label.text, label.text[0] ? ", " : "",
				     x509_name_type_label(attribute.type.value).text,
				     label_text(attribute.value.value).text);
	return label;
}
