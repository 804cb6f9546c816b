#include "formats/x509/x509_name.h"

#include <string.h>

#include "base/memory.h"
#include "formats/asn1/value.h"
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

/* The next character of a text in lower case, with runs of spaces as one. 0 at the end. */
static uint32_t next_folded(struct tlv *text, bool first)
{
	uint32_t character = ' ';
	struct view before = text->value;
	size_t taken = 0;

	for (; character == ' '; taken++) {
		before = text->value;
		if (!asn1_take_character(text->tag, &text->value, &character))
			return 0;
	}
	if (taken > 1 && !first) {
		text->value = before;
		return ' ';
	}
	bool capital = (character >= 'A' && character <= 'Z') ||
		       (character >= 0xC0 && character <= 0xDE && character != 0xD7);
	return capital ? character + 0x20 : character;
}

static bool values_match(struct tlv a, struct tlv b)
{
	if (view_equal(a.value, b.value))
		return true;
	if (!asn1_is_text(a.tag) || !asn1_is_text(b.tag))
		return false;
	uint32_t character = 1;
	for (bool first = true; character != 0; first = false) {
		character = next_folded(&a, first);
		if (character != next_folded(&b, first))
			return false;
	}
	return a.value.size == 0 && b.value.size == 0;
}

bool x509_values_read_alike(struct tlv a, struct tlv b)
{
	uint32_t first = 0;
	uint32_t second = 0;

	if (view_equal(a.value, b.value))
		return true;
	if (!asn1_is_text(a.tag) || !asn1_is_text(b.tag))
		return false;
	while (asn1_take_character(a.tag, &a.value, &first)) {
		if (!asn1_take_character(b.tag, &b.value, &second) || first != second)
			return false;
	}
	return a.value.size == 0 && b.value.size == 0;
}

static bool names_agree(struct tlv a, struct tlv b, bool (*values_agree)(struct tlv, struct tlv))
{
	struct name_walk walks[2] = { { .names = a.value }, { .names = b.value } };
	struct name_attribute first;
	struct name_attribute second;

	while (x509_name_next(&walks[0], &first)) {
		if (!x509_name_next(&walks[1], &second) ||
		    !view_equal(first.type.value, second.type.value) ||
		    !values_agree(first.value, second.value))
			return false;
	}
	return !x509_name_next(&walks[1], &second) &&
	       view_equal(walks[0].malformed, walks[1].malformed);
}

bool x509_names_read_alike(struct tlv a, struct tlv b)
{
	return names_agree(a, b, x509_values_read_alike);
}

bool x509_names_match(struct tlv a, struct tlv b)
{
	return ber_count(a.value) == ber_count(b.value) && names_agree(a, b, values_match);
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
