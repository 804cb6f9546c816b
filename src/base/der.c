#include "base/der.h"

#include <ctype.h>

enum {
	TAG_ENUMERATED = 0x0A,
	OCTET_STRING_IN_PIECES = TAG_OCTET_STRING | TAG_CONSTRUCTED,
	CLASS_BITS = 0xC0
};

bool der_integer_is_minimal(struct view value)
{
	return value.size < 2 || !((value.at[0] == 0x00 && value.at[1] < 0x80) ||
				   (value.at[0] == 0xFF && value.at[1] >= 0x80));
}

struct tlv der_first_unsorted(struct view elements)
{
	struct tlv before = { 0 };
	struct tlv element;

	for (; ber_next(&elements, &element); before = element) {
		if (view_compare(before.whole, element.whole) > 0)
			return element;
	}
	return (struct tlv){ 0 };
}

/* A SET, unlike a SET OF, is sorted by tag alone. Without a schema either order will do. */
static bool is_sorted_by_tag(struct view elements)
{
	struct tlv element;
	int before = -1;

	while (ber_next(&elements, &element)) {
		int rank = element.header.at[0] & ~TAG_CONSTRUCTED;

		if (rank <= before)
			return false;
		before = rank;
	}
	return true;
}

static size_t count_digits(struct view text)
{
	size_t count = 0;

	while (count < text.size && isdigit(text.at[count]))
		count++;
	return count;
}

static bool time_is_canonical(struct tlv time)
{
	size_t digits = count_digits(time.value);
	struct view rest = view_after(time.value, digits);

	if (time.tag == TAG_GENERALIZED_TIME && view_starts_with(rest, BYTES('.'))) {
		size_t fraction = count_digits(view_after(rest, 1));

		if (fraction == 0 || rest.at[fraction] == '0')
			return false;
		rest = view_after(rest, 1 + fraction);
	}
	return digits == (time.tag == TAG_UTC_TIME ? 12 : 14) && view_equal(rest, BYTES('Z'));
}

static bool oid_is_sound(struct view value)
{
	bool starts_arc = true;

	for (size_t i = 0; i < value.size; i++) {
		if (starts_arc && value.at[i] == 0x80)
			return false;
		starts_arc = value.at[i] < 0x80;
	}
	return value.size > 0 && starts_arc;
}

static const char *bit_string_flaw(struct view value)
{
	if (value.size == 0 || value.at[0] > (value.size == 1 ? 0 : 7))
		return "a BIT STRING with an impossible count of unused bits";
	if (value.size > 1 && (value.at[value.size - 1] & ((1U << value.at[0]) - 1)))
		return "a BIT STRING whose unused bits are not zero";
	return NULL;
}

const char *der_value_flaw(struct tlv object)
{
	struct view value = object.value;

	switch (object.tag) {
	case TAG_BOOLEAN:
		if (value.size == 1 && (value.at[0] == 0 || value.at[0] == 0xFF))
			return NULL;
		return "a BOOLEAN that is neither 00 nor FF";
	case TAG_INTEGER:
	case TAG_ENUMERATED:
		if (value.size == 0)
			return "an INTEGER without content";
		return der_integer_is_minimal(value) ? NULL : "a padded INTEGER";
	case TAG_BIT_STRING:
		return bit_string_flaw(value);
	case TAG_NULL:
		return value.size == 0 ? NULL : "a NULL with content";
	case TAG_OID:
		return oid_is_sound(value) ? NULL : "a padded or unfinished OBJECT IDENTIFIER";
	case TAG_UTC_TIME:
	case TAG_GENERALIZED_TIME:
		return time_is_canonical(object) ? NULL : "a time that is not in DER's form";
	case TAG_SET:
		if (!ber_present(der_first_unsorted(value)) || is_sorted_by_tag(value))
			return NULL;
		return "a SET whose elements are not sorted";
	case TAG_SEQUENCE & ~TAG_CONSTRUCTED:
	case TAG_SET & ~TAG_CONSTRUCTED:
		return "a primitive SEQUENCE or SET";
	default:
		return NULL;
	}
}

/* Of the universal types, only these are constructed in DER: the last three are rare. */
static bool may_be_constructed(uint8_t first)
{
	return (first & CLASS_BITS) || first == TAG_SEQUENCE || first == TAG_SET || first == 0x28 ||
	       first == 0x2B || first == 0x3D;
}

bool der_tag_is_minimal(struct tlv object)
{
	const uint8_t *header = object.header.at;

	return tlv_tag_size(object.tag) == 1 || (header[1] != 0x80 && header[1] >= 31);
}

static const char *header_flaw(struct tlv object)
{
	size_t tag_size = tlv_tag_size(object.tag);

	if (!der_tag_is_minimal(object))
		return "a tag in more octets than needed";
	if (object.header.size - tag_size > tlv_length_size(object.length))
		return "a length in more octets than needed";
	if (tlv_is_constructed(object) && !may_be_constructed(object.header.at[0]))
		return "a constructed form of a primitive type";
	return NULL;
}

static void note(struct der_flaw *flaw, const char *what, struct view place)
{
	if (what && !flaw->what)
		*flaw = (struct der_flaw){ what, place };
}

static bool broken(struct der_summary *summary, const char *what, struct view place)
{
	note(&summary->structure, what, place);
	note(&summary->encoding, what, place);
	return false;
}

static bool starts_with_octet_string(struct view bytes)
{
	struct tlv piece;

	tlv_peek(bytes, &piece);
	return piece.tag == TAG_OCTET_STRING || piece.tag == OCTET_STRING_IN_PIECES;
}

static bool may_be_padded(struct tlv object, struct view region)
{
	return object.tag == TAG_INTEGER && object.value.size > 0 &&
	       (uintptr_t)object.whole.at - (uintptr_t)region.at < region.size;
}

/* Advances past one object. False if the walk cannot go on. */
// NOLINTNEXTLINE(misc-no-recursion): BER_DEEPEST bounds it
static bool walk(struct view *from, unsigned depth, struct view padded, struct der_summary *summary)
{
	struct tlv object;
	enum tlv_status status = tlv_peek(*from, &object);
	bool open = status == TLV_INDEFINITE;

	if (status != TLV_OK && !open)
		return broken(summary, tlv_status_text(status), *from);
	bool constructed = tlv_is_constructed(object);
	summary->too_deep = constructed && depth > BER_DEEPEST;
	if (summary->too_deep)
		return broken(summary, "nesting more than 64 deep", *from);
	if (object.tag == 0 || (open && !constructed))
		return broken(summary, "an indefinite length or its end out of place", *from);
	note(&summary->encoding, open ? tlv_status_text(status) : header_flaw(object), *from);
	if (!open && !may_be_padded(object, padded))
		note(&summary->encoding, der_value_flaw(object), *from);
	struct view inner = object.value;
	while (constructed && (open ? !view_starts_with(inner, BYTES(0, 0)) : inner.size > 0)) {
		if (object.tag == OCTET_STRING_IN_PIECES && !starts_with_octet_string(inner))
			return broken(summary, "a piece of an OCTET STRING that is none itself",
				      inner);
		if (!walk(&inner, depth + 1, padded, summary))
			return false;
	}
	*from = open ? view_after(inner, 2) : view_after(*from, object.whole.size);
	return true;
}

struct der_summary der_summarise(struct view bytes)
{
	return der_summarise_padded(bytes, NO_BYTES);
}

struct der_summary der_summarise_padded(struct view bytes, struct view padded)
{
	struct der_summary summary = { 0 };

	if (walk(&bytes, 1, padded, &summary) && bytes.size > 0)
		broken(&summary, "bytes after the end", bytes);
	return summary;
}
