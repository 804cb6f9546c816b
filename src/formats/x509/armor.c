#include "formats/x509/armor.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/ber.h"
#include "base/encoding.h"
#include "base/memory.h"
#include "base/text.h"

static bool contains(struct view text, const char *part)
{
	return encoding_find(text, part).at != NULL;
}

static size_t count_lines(struct view text)
{
	size_t count = 0;

	while (encoding_take_until(&text, "\n").at)
		count++;
	return count;
}

static struct armor_object *add_object(struct armor *armor, size_t line)
{
	armor->objects = memory_grow(armor->objects, armor->count, sizeof(*armor->objects));
	armor->objects[armor->count].line = line;
	return &armor->objects[armor->count++];
}

/* NULL unless the text decodes to something. */
static struct armor_object *add_decoded(struct armor *armor, struct view text, size_t line,
					bool (*decode)(struct view text, struct buffer *out))
{
	struct armor_object *object = add_object(armor, line);
	bool ok = decode(text, &object->decoded) && object->decoded.size > 0;

	object->der = buffer_view(&object->decoded);
	return ok ? object : NULL;
}

/* `form` is what the error calls the text. */
static struct armor_object *add_base64(struct armor *armor, struct view text, size_t line,
				       const char *form, struct error *error)
{
	if (armor->count == ARMOR_MOST_OBJECTS) {
		error_set(error, "more than the limit of %d objects in one file",
			  ARMOR_MOST_OBJECTS);
		return NULL;
	}
	struct armor_object *object = add_decoded(armor, text, line, encoding_decode_base64);
	if (!object)
		error_set(error, "line %zu: the %s is not base64", line, form);
	return object;
}

static bool add_block(struct armor *armor, const struct pem_block *block, size_t line,
		      struct error *error)
{
	if (!block->base64.at)
		return error_set(error, "line %zu: the PEM block has no end", line);
	if (contains(block->label, "KEY") || contains(block->label, "PARAMETERS") ||
	    contains(block->label, "REQUEST"))
		return true;
	struct armor_object *object = add_base64(armor, block->base64, line, "PEM block", error);
	/* OpenSSL appends its trust settings to such a certificate. */
	if (object && contains(block->label, "TRUSTED"))
		object->der = view_head(object->der, ber_first(object->der).whole.size);
	return object != NULL;
}

static bool decode_pem(struct view text, struct armor *armor, struct error *error)
{
	struct pem_block block;

	armor->damaged = true;
	for (size_t line = 1; encoding_next_pem(&text, &block); line += count_lines(block.base64)) {
		line += count_lines(block.before);
		if (!add_block(armor, &block, line, error))
			return false;
	}
	armor->damaged = false;
	return armor->count > 0 || error_set(error, "its PEM blocks hold only keys or requests");
}

/* A line of LDIF with those that continue it. */
static struct view take_folded_line(struct view *text)
{
	struct view start = *text;

	do {
		if (!encoding_take_until(text, "\n").at)
			*text = view_after(*text, text->size);
	} while (view_starts_with(*text, BYTES(' ')));
	return view_head(start, start.size - text->size);
}

/* The last c= of a distinguished name: earlier ones belong to the certificate's own. */
static struct label country_of(struct view line)
{
	struct buffer name = { 0 };
	struct label country = { "" };

	if (!text_starts_any_case(line, "dn::") ||
	    !encoding_decode_base64(view_after(line, 4), &name)) {
		for (size_t i = 0; i < line.size; i++) {
			if (!isspace(line.at[i]))
				buffer_put_byte(&name, line.at[i]);
		}
	}
	for (size_t i = 1; i + 5 < name.size; i++) {
		struct view rest = view_after(buffer_view(&name), i);

		if (name.at[i - 1] != '\\' && text_starts_any_case(rest, ",c=") &&
		    rest.at[5] == ',')
			country = label_format("%c%c", toupper(rest.at[3]), toupper(rest.at[4]));
	}
	buffer_free(&name);
	return country;
}

static bool holds_object(struct view line)
{
	static const char *const attributes[] = {
		"userCertificate",      "cACertificate",           "certificateRevocationList",
		"pkdMasterListContent", "pkdDeviationListContent", "CscaMasterListData",
	};

	for (size_t i = 0; i < COUNT_OF(attributes); i++) {
		if (text_starts_any_case(line, attributes[i]))
			return true;
	}
	return false;
}

static bool decode_ldif(struct view text, struct armor *armor, struct error *error)
{
	struct label country = { "" };

	armor->damaged = true;
	for (size_t number = 1; text.size > 0;) {
		struct view line = take_folded_line(&text);

		if (text_starts_any_case(line, "dn:"))
			country = country_of(line);
		if (holds_object(line)) {
			struct view value = view_after(encoding_find(line, "::"), 2);
			struct armor_object *object =
				add_base64(armor, value, number, "LDIF value", error);

			if (!object)
				return false;
			memcpy(object->country, country.text, 2);
		}
		number += count_lines(line);
	}
	armor->damaged = false;
	return armor->count > 0 || error_set(error, "the LDIF holds no certificate, CRL or list");
}

/* Text has no byte below 9, and does not start like a long SEQUENCE. */
static bool is_binary(struct view content)
{
	struct view head = view_head(content, 64);
	struct tlv first;

	for (size_t i = 0; i < head.size; i++) {
		if (head.at[i] < '\t')
			return true;
	}
	return (tlv_peek(head, &first) == TLV_INDEFINITE || first.header.size > 2) &&
	       first.tag == TAG_SEQUENCE;
}

static bool decode_lines(struct view text, struct armor *armor, struct error *error)
{
	if (contains(text, PEM_BEGIN))
		return decode_pem(text, armor, error);
	if (text_starts_any_case(text, "dn:") || contains(text, "\ndn:"))
		return decode_ldif(text, armor, error);
	return add_decoded(armor, text, 0, encoding_decode_bare) ||
	       error_set(error, "it is text, but neither PEM nor base64, hex or LDIF");
}

/* Old Macs end a line with CR alone. */
static bool decode_text(struct view text, struct armor *armor, struct error *error)
{
	struct buffer lines = { 0 };

	if (!contains(text, "\r"))
		return decode_lines(text, armor, error);
	buffer_put(&lines, text);
	for (size_t i = 0; i < lines.size; i++) {
		if (lines.at[i] == '\r' && (i + 1 == lines.size || lines.at[i + 1] != '\n'))
			lines.at[i] = '\n';
	}
	bool ok = decode_lines(buffer_view(&lines), armor, error);
	buffer_free(&lines);
	return ok;
}

static bool decode_marked(struct view content, struct armor *armor, struct error *error)
{
	struct buffer text = { 0 };

	encoding_to_utf8(content, &text);
	bool ok = decode_text(buffer_view(&text), armor, error);
	buffer_free(&text);
	return ok;
}

bool armor_decode(struct view content, struct armor *armor, struct error *error)
{
	*armor = (struct armor){ 0 };
	if (content.size == 0)
		return error_set(error, "it is empty");
	if (encoding_wide_form(content) || view_starts_with(content, UTF8_MARK))
		return decode_marked(content, armor, error);
	if (!is_binary(content))
		return decode_text(content, armor, error);
	add_object(armor, 0)->der = content;
	return true;
}

void armor_free(struct armor *armor)
{
	for (size_t i = 0; i < armor->count; i++)
		buffer_free(&armor->objects[i].decoded);
	free(armor->objects);
	*armor = (struct armor){ 0 };
}
