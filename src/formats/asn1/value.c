#include "formats/asn1/value.h"

#include <string.h>

#include "base/date.h"
#include "base/der.h"
#include "formats/eac/oid.h"

bool asn1_is_text(uint32_t tag)
{
	return tag >= ASN_UTF8_STRING && tag <= ASN_BMP_STRING && tag != ASN_UTC_TIME &&
	       tag != ASN_GENERALIZED_TIME && asn1_tag_name(tag);
}

static bool take_utf8(struct view *text, uint32_t *character)
{
	static const uint32_t least[] = { 0, 0x80, 0x800, 0x10000 };
	uint8_t byte = 0;

	if (!view_take_byte(text, &byte) || (byte >= 0x80 && byte < 0xC0) || byte >= 0xF8)
		return false;
	unsigned more = (unsigned)((byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0));
	*character = byte & (0x7FU >> more);
	for (unsigned i = 0; i < more; i++) {
		if (!view_take_byte(text, &byte) || (byte & 0xC0) != 0x80)
			return false;
		*character = *character << 6 | (byte & 0x3FU);
	}
	return *character >= least[more];
}

static bool is_digit(uint32_t character)
{
	return character >= '0' && character <= '9';
}

static bool in_alphabet(enum asn1_kind kind, uint32_t character)
{
	bool visible = character >= ' ' && character < 0x7F;
	bool letter = (character | 0x20) >= 'a' && (character | 0x20) <= 'z';

	switch (kind) {
	case ASN_NUMERIC_STRING:
		return is_digit(character) || character == ' ';
	case ASN_PRINTABLE_STRING:
		return letter || is_digit(character) ||
		       (visible && strchr(" '()+,-./:=?", (int)character));
	case ASN_IA5_STRING:
		return character < 0x80;
	case ASN_VISIBLE_STRING:
		return visible;
	default:
		return character <= 0x10FFFF && (character < 0xD800 || character > 0xDFFF);
	}
}

bool asn1_take_character(enum asn1_kind kind, struct view *text, uint32_t *character)
{
	struct view rest = *text;
	struct view unit;
	size_t width = kind == ASN_BMP_STRING ? 2 : 1;
	bool taken = false;

	if (kind == ASN_UTF8_STRING)
		taken = take_utf8(&rest, character);
	else if (view_take(&rest, kind == ASN_UNIVERSAL_STRING ? 4 : width, &unit))
		taken = view_to_number(unit, character);
	if (!taken || !in_alphabet(kind, *character))
		return false;
	*text = rest;
	return true;
}

/* Leaves in `text` what follows the last character. */
static int64_t take_characters(enum asn1_kind kind, struct view *text)
{
	uint32_t character = 0;
	int64_t count = 0;

	while (asn1_take_character(kind, text, &character))
		count++;
	return count;
}

static bool take_pair(struct view *from, int most, int *number)
{
	if (from->size < 2 || !is_digit(from->at[0]) || !is_digit(from->at[1]))
		return false;
	*number = (from->at[0] - '0') * 10 + from->at[1] - '0';
	if (*number > most)
		return false;
	*from = view_after(*from, 2);
	return true;
}

static bool take_day(struct view *from, bool utc)
{
	struct date date = { 0 };
	int century = 0;

	if ((!utc && !take_pair(from, 99, &century)) || !take_pair(from, 99, &date.year))
		return false;
	if (utc)
		century = date.year < 50 ? 20 : 19;
	date.year += 100 * century;
	return take_pair(from, 12, &date.month) && take_pair(from, 31, &date.day) &&
	       date_is_valid(date);
}

/* With its point or comma; empty if there is none. */
static struct view take_fraction(struct view *from)
{
	struct view fraction = { 0 };
	size_t size = 1;

	while (size < from->size && is_digit(from->at[size]))
		size++;
	if (size > 1 && (from->at[0] == '.' || from->at[0] == ','))
		view_take(from, size, &fraction);
	return fraction;
}

static bool is_zone(struct view text, bool utc)
{
	struct view offset = view_after(text, 1);
	int part = 0;

	if (text.size == 0)
		return !utc;
	if (text.at[0] != '+' && text.at[0] != '-')
		return view_equal(text, BYTES('Z'));
	return take_pair(&offset, 23, &part) && (take_pair(&offset, 59, &part) || !utc) &&
	       offset.size == 0;
}

static const char *time_flaw(struct view text, bool utc, bool der)
{
	int part = 0;
	bool hour = take_day(&text, utc) && take_pair(&text, 23, &part);
	bool minute = take_pair(&text, 59, &part);
	bool second = take_pair(&text, 59, &part);
	struct view fraction = utc ? NO_BYTES : take_fraction(&text);

	if (!hour || (utc && !minute) || !is_zone(text, utc))
		return "a time that is malformed or does not exist";
	bool plain_fraction = fraction.size == 0 ||
			      (fraction.at[0] == '.' && fraction.at[fraction.size - 1] != '0');
	if (der && !(second && plain_fraction && view_equal(text, BYTES('Z'))))
		return "a time that is not in DER's form";
	return NULL;
}

const char *asn1_content_flaw(enum asn1_kind kind, struct view content, bool der)
{
	if (asn1_is_text(kind)) {
		take_characters(kind, &content);
		return content.size == 0 ? NULL : "a character that its type does not have";
	}
	if (kind == ASN_UTC_TIME || kind == ASN_GENERALIZED_TIME)
		return time_flaw(content, kind == ASN_UTC_TIME, der);
	if (!der && kind == ASN_BOOLEAN && content.size == 1)
		return NULL;
	if (!der && kind == ASN_BIT_STRING && content.size > 1 && content.at[0] < 8)
		return NULL;
	return der_value_flaw((struct tlv){ .tag = kind, .value = content });
}

static int64_t number_of(struct view content)
{
	bool negative = tlv_integer_is_negative(content);
	int64_t number = negative ? -1 : 0;

	if (content.size > sizeof(number))
		return negative ? ASN_MIN : ASN_MAX;
	for (size_t i = 0; i < content.size; i++)
		number = number * 256 + content.at[i];
	return number;
}

int64_t asn1_measure(enum asn1_kind kind, struct view content)
{
	if (kind == ASN_INTEGER || kind == ASN_ENUMERATED)
		return number_of(content);
	if (kind == ASN_BIT_STRING && content.size > 0)
		return 8 * (int64_t)(content.size - 1) - content.at[0];
	return asn1_is_text(kind) ? take_characters(kind, &content) : (int64_t)content.size;
}

struct label asn1_element_text(struct tlv element)
{
	const char *name = asn1_tag_name(element.tag);
	struct view head = view_head(element.value, 20);
	const char *more = head.size < element.value.size ? "..." : "";
	uint32_t number = 0;

	if (!ber_present(element))
		return label_format("none");
	if (element.tag == TAG_OID && element.value.size <= 64)
		return oid_label(element.value);
	if (element.value.size <= 2 && der_integer_is_minimal(element.value) &&
	    ber_number(element, &number))
		return label_format("INTEGER %u", number);
	if (!name)
		return label_format("an element with the tag %02X", element.tag);
	if (element.tag >= TAG_UTF8_STRING && element.tag < TAG_SEQUENCE)
		return label_format("%s \"%.80s\"", name, label_text(element.value).text);
	if (head.size == 0)
		return label_format("%s%s", name,
				    element.tag == TAG_NULL ? "" : " without content");
	return label_format("%s 0x%s%s", name, label_hex(head).text, more);
}
