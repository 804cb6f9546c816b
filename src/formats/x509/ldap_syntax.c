#include "formats/x509/ldap_syntax.h"

#include <ctype.h>
#include <string.h>

#include "formats/asn1/value.h"

static bool starts_with_any(struct view text, const char *bytes)
{
	return text.size > 0 && text.at[0] != 0 && strchr(bytes, text.at[0]);
}

static bool take_any(struct view *from, const char *bytes)
{
	struct view taken;

	return starts_with_any(*from, bytes) && view_take(from, 1, &taken);
}

/* In any letter case. */
static bool take_word(struct view *from, const char *word)
{
	struct view taken;

	return text_starts_any_case(*from, word) && view_take(from, strlen(word), &taken);
}

static size_t take_all(struct view *from, int (*fits)(int character))
{
	size_t count = 0;

	while (count < from->size && from->at[count] < 0x80 && fits(from->at[count]))
		count++;
	*from = view_after(*from, count);
	return count;
}

static int is_key_character(int character)
{
	return isalnum(character) || character == '-';
}

static bool take_hex_pair(struct view *from)
{
	struct view pair = view_head(*from, 2);

	return take_all(&pair, isxdigit) == 2 && view_take(from, 2, &pair);
}

/* A keyword or a dotted number (RFC 4512, 1.4). */
static bool take_oid(struct view *from)
{
	size_t arcs = 0;

	if (!starts_with_any(*from, "0123456789"))
		return !starts_with_any(*from, "-") && take_all(from, is_key_character) > 0;
	do {
		bool zero = starts_with_any(*from, "0");
		size_t digits = take_all(from, isdigit);

		if (digits == 0 || (zero && digits > 1))
			return false;
		arcs++;
	} while (take_any(from, "."));
	return arcs > 1;
}

/* An attribute with its options, such as ";binary". */
static bool take_attribute(struct view *from)
{
	bool sound = take_oid(from);

	while (sound && take_any(from, ";"))
		sound = take_all(from, is_key_character) > 0;
	return sound;
}

static bool take_character(struct view *from)
{
	uint32_t character = 0;

	return asn1_take_character(ASN_UTF8_STRING, from, &character) && character != 0;
}

static bool take_name_value(struct view *from)
{
	bool ends_in_space = false;
	size_t digits = 0;

	if (take_any(from, "#")) {
		digits = take_all(from, isxdigit);
		return digits > 0 && digits % 2 == 0;
	}
	if (starts_with_any(*from, " "))
		return false;
	while (from->size > 0 && !starts_with_any(*from, ",+")) {
		ends_in_space = starts_with_any(*from, " ");
		if (take_any(from, "\\")) {
			if (!take_any(from, "\\\"+,;<> #=") && !take_hex_pair(from))
				return false;
		} else if (starts_with_any(*from, "\";<>") || !take_character(from)) {
			return false;
		}
	}
	return !ends_in_space;
}

bool ldap_is_name(struct view text)
{
	do {
		if (!take_oid(&text) || !take_any(&text, "=") || !take_name_value(&text))
			return false;
	} while (take_any(&text, ",+"));
	return text.size == 0;
}

bool ldap_is_attribute_selector(struct view text)
{
	return (take_any(&text, "*+") || take_attribute(&text)) && text.size == 0;
}

bool ldap_is_scope(struct view text)
{
	return (take_word(&text, "base") || take_word(&text, "one") || take_word(&text, "sub")) &&
	       text.size == 0;
}

/* What follows the attribute, if any, in an extensible match. */
static bool take_matching_rule(struct view *from, bool has_attribute)
{
	if (text_starts_any_case(*from, ":dn:"))
		take_word(from, ":dn");
	if (has_attribute && take_word(from, ":="))
		return true;
	return take_any(from, ":") && take_oid(from) && take_word(from, ":=");
}

static bool take_filter_item(struct view *from)
{
	bool has_attribute = !starts_with_any(*from, ":");

	if (has_attribute && !take_attribute(from))
		return false;
	bool allows_asterisk = take_any(from, "=");
	if (!allows_asterisk && !take_word(from, "~=") && !take_word(from, ">=") &&
	    !take_word(from, "<=") && !take_matching_rule(from, has_attribute))
		return false;
	while (from->size > 0 && !starts_with_any(*from, ")")) {
		if (starts_with_any(*from, allows_asterisk ? "(" : "(*"))
			return false;
		if (take_any(from, "\\") ? !take_hex_pair(from) : !take_character(from))
			return false;
	}
	return true;
}

// NOLINTNEXTLINE(misc-no-recursion): `levels` bounds it
static bool take_filter(struct view *from, unsigned levels)
{
	bool sound = levels > 0 && take_any(from, "(");

	if (sound && take_any(from, "!")) {
		sound = take_filter(from, levels - 1);
	} else if (sound && take_any(from, "&|")) {
		do
			sound = take_filter(from, levels - 1);
		while (sound && starts_with_any(*from, "("));
	} else if (sound) {
		sound = take_filter_item(from);
	}
	return sound && take_any(from, ")");
}

bool ldap_is_filter(struct view text)
{
	return take_filter(&text, BER_DEEPEST) && text.size == 0;
}

bool ldap_is_extension(struct view text)
{
	take_any(&text, "!");
	return take_oid(&text) && (text.size == 0 || take_any(&text, "="));
}
