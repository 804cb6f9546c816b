#include "formats/x509/crl_uri.h"

#include <ctype.h>
#include <openssl/x509v3.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "formats/x509/ldap_syntax.h"

#define UNRESERVED "-._~"
#define SUB_DELIMITERS "!$&'()*+,;="
#define IN_PATH UNRESERVED SUB_DELIMITERS ":@/"

static bool is_among(uint8_t byte, const char *bytes)
{
	return byte != 0 && strchr(bytes, byte);
}

/* Takes all that comes before the first of `ends`. */
static struct view take_until(struct view *from, const char *ends)
{
	struct view part = view_head(*from, 0);

	while (part.size < from->size && !is_among(from->at[part.size], ends))
		part.size++;
	*from = view_after(*from, part.size);
	return part;
}

/* True for letters, digits, `others` and percent signs with two hex digits. `plain` may be NULL. */
static bool decode(struct view text, const char *others, struct buffer *plain)
{
	for (uint8_t byte = 0; view_take_byte(&text, &byte);) {
		struct view digits;

		if (byte != '%' && !(byte < 0x80 && isalnum(byte)) && !is_among(byte, others))
			return false;
		if (byte != '%' && plain)
			buffer_put_byte(plain, byte);
		if (byte != '%')
			continue;
		if (!view_take(&text, 2, &digits) || !isxdigit(digits.at[0]) ||
		    !isxdigit(digits.at[1]))
			return false;
		if (plain)
			text_parse_hex(label_text(digits).text, plain);
	}
	return true;
}

static bool is_number(struct view text)
{
	for (size_t i = 0; i < text.size; i++) {
		if (!isdigit(text.at[i]))
			return false;
	}
	return true;
}

/* RFC 2396, 3.2.2: labels of which the last starts with a letter, or four numbers. */
static bool is_host_name(struct view host)
{
	struct view label = NO_BYTES;
	size_t count = 0;
	size_t numbers = 0;

	for (; host.size > 0; host = view_after(host, 1), count++) {
		label = take_until(&host, ".");
		if (label.size == 0 || view_find(label, BYTES('%'), NULL) ||
		    !decode(label, "-", NULL) || label.at[0] == '-' ||
		    label.at[label.size - 1] == '-')
			return false;
		numbers += is_number(label);
	}
	return count > 0 && (isalpha(label.at[0]) || (count == 4 && numbers == 4));
}

/* Takes an IPv6 address in brackets. */
static bool take_address(struct view *from)
{
	struct view address = view_after(take_until(from, "]"), 1);
	const int ipv6_size = 16;
	ASN1_OCTET_STRING *parsed = a2i_IPADDRESS(label_text(address).text);
	bool is_ipv6 = parsed && ASN1_STRING_length(parsed) == ipv6_size;
	struct view bracket;

	ASN1_OCTET_STRING_free(parsed);
	return is_ipv6 && view_take(from, 1, &bracket);
}

/* Neither scheme has a user. Only LDAP may lack the host, and both may have an empty port. */
static const char *authority_flaw(struct view authority, bool ldap)
{
	bool sound = false;

	if (view_starts_with(authority, BYTES('[')))
		sound = take_address(&authority);
	else if (ldap)
		sound = decode(take_until(&authority, ":"), UNRESERVED SUB_DELIMITERS, NULL);
	else
		sound = is_host_name(take_until(&authority, ":"));
	if (!sound)
		return "a missing or malformed host";
	if (authority.size > 0 && (authority.at[0] != ':' || !is_number(view_after(authority, 1))))
		return "a malformed port";
	return NULL;
}

/* RFC 4516, 2. Where `is_list`, a comma that is not encoded separates the values. */
static const struct ldap_part {
	bool (*is_sound)(struct view text);
	bool is_list;
	const char *flaw;
} ldap_parts[] = {
	{ ldap_is_name, false, "a distinguished name that breaks RFC 4514" },
	{ ldap_is_attribute_selector, true, "a malformed attribute" },
	{ ldap_is_scope, false, "a scope other than base, one and sub" },
	{ ldap_is_filter, false,
	  "a filter that lacks its parentheses or otherwise breaks RFC 4515" },
	{ ldap_is_extension, true, "a malformed extension" },
};

static bool is_sound_part(const struct ldap_part *part, struct view text)
{
	struct buffer plain = { 0 };
	struct view comma;
	bool sound = true;

	do {
		buffer_truncate(&plain, 0);
		decode(take_until(&text, part->is_list ? "," : ""), IN_PATH "[]", &plain);
		sound = part->is_sound(buffer_view(&plain));
	} while (sound && view_take(&text, 1, &comma));
	buffer_free(&plain);
	return sound;
}

/* `rest` starts with the slash, and then with the question mark of each further part. */
static const char *ldap_flaw(struct view rest)
{
	for (size_t i = 0; i < COUNT_OF(ldap_parts) && rest.size > 0; i++) {
		bool may_be_empty = i + 1 < COUNT_OF(ldap_parts);

		rest = view_after(rest, 1);
		struct view text = take_until(&rest, "?");
		if ((text.size > 0 || !may_be_empty) && !is_sound_part(&ldap_parts[i], text))
			return ldap_parts[i].flaw;
	}
	return rest.size > 0 ? "more than four question marks" : NULL;
}

const char *crl_uri_flaw(struct view uri)
{
	bool ldap = text_starts_any_case(uri, "ldap://");

	if (!ldap && !text_starts_any_case(uri, "http://") &&
	    !text_starts_any_case(uri, "https://"))
		return "another scheme";
	if (!decode(uri, IN_PATH "?[]", NULL))
		return "a character that must be percent-encoded";
	take_until(&uri, "/");
	uri = view_after(uri, 2);
	const char *flaw = authority_flaw(take_until(&uri, "/?"), ldap);
	if (flaw)
		return flaw;
	if (view_starts_with(uri, BYTES('?')))
		return "a question mark before the first slash";
	if (ldap)
		return ldap_flaw(uri);
	return decode(take_until(&uri, "?"), IN_PATH, NULL) ? NULL : "a bracket in its path";
}
