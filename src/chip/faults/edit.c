#include "chip/faults/edit.h"

#include <limits.h>
#include <string.h>

#include "base/text.h"
#include "base/tlv.h"
#include "chip/perso/signer.h"
#include "formats/eac/oid.h"
#include "formats/lds/lds.h"
#include "formats/x509/cms.h"

enum {
	DEPTH_LIMIT = 16,
	SIGN_BIT = 0x80
};

static bool has_oid_below(const struct tlv *object, const char *arc)
{
	size_t length = strlen(arc);
	struct view oid;

	if (!tlv_find(object->value, TAG_OID, &oid))
		return false;
	struct label dotted = oid_label(oid);
	return strncmp(dotted.text, arc, length) == 0 &&
	       (dotted.text[length] == '\0' || dotted.text[length] == '.');
}

static bool is_meant(const struct tlv *object, const char *word)
{
	if (strchr(word, '.'))
		return has_oid_below(object, word);
	return text_equal(word, "*") || text_equal(word, label_format("%02X", object->tag).text);
}

static bool find_object(struct view list, char *word, struct tlv *object)
{
	const char *name = text_cut(&word, "#");
	unsigned place = 1;

	if (word && !text_parse_number(word, UINT_MAX, &place))
		return false;
	while (tlv_next(&list, object)) {
		if (is_meant(object, name) && --place == 0)
			return true;
	}
	return false;
}

static void negate(struct buffer *number)
{
	unsigned carry = 1;

	for (size_t i = number->size; i > 0; i--) {
		carry += (uint8_t)~number->at[i - 1];
		number->at[i - 1] = (uint8_t)carry;
		carry >>= 8;
	}
}

/* `out` starts as a copy of `content`, which is not empty. */
static void change(const struct edit *edit, struct view content, struct buffer *out)
{
	uint8_t byte = (uint8_t)edit->value;
	struct tlv object;

	switch (edit->kind) {
	case EDIT_SET_TAG:
	case EDIT_DROP:
	case EDIT_DROP_OTHERS:
	case EDIT_DOUBLE:
		break;
	case EDIT_SET_FIRST_BYTE:
		out->at[0] = byte;
		break;
	case EDIT_FLIP_FIRST_BYTE:
		out->at[0] ^= byte;
		break;
	case EDIT_FLIP_LAST_BYTE:
		out->at[out->size - 1] ^= byte;
		break;
	case EDIT_CUT_OFF:
		buffer_truncate(out, out->size > edit->value ? out->size - edit->value : 0);
		break;
	case EDIT_APPEND_BYTE:
		buffer_put_byte(out, byte);
		break;
	case EDIT_EMPTY:
		buffer_truncate(out, 0);
		break;
	case EDIT_FILL:
		memset(out->at, byte, out->size);
		break;
	case EDIT_REVERSE_OBJECTS:
		buffer_truncate(out, 0);
		while (tlv_next(&content, &object))
			buffer_insert(out, 0, object.whole);
		buffer_put(out, content);
		break;
	case EDIT_STRIP_ZEROS:
		buffer_set(out, view_strip_zeros(content));
		break;
	case EDIT_READ_AS_SIGNED:
		if (out->at[0] & SIGN_BIT)
			negate(out);
		break;
	}
}

/* Turns the new content of `object` into the new content of the `list` that holds it. */
static void enclose(struct buffer *content, const struct tlv *object, size_t copies,
		    struct view list)
{
	size_t offset = (size_t)(object->whole.at - list.at);
	struct buffer whole = { 0 };

	buffer_put(&whole, view_head(list, offset));
	for (size_t i = 0; i < copies; i++)
		tlv_put(&whole, object->tag, buffer_view(content));
	buffer_put(&whole, view_after(list, offset + object->whole.size));
	buffer_free(content);
	*content = whole;
}

static size_t copies_after(enum edit_kind kind)
{
	if (kind == EDIT_DROP)
		return 0;
	return kind == EDIT_DOUBLE ? 2 : 1;
}

static bool edit_at(const struct edit *edit, const char *path, struct buffer *bytes)
{
	struct tlv way[DEPTH_LIMIT + 1] = { { .value = buffer_view(bytes) } };
	struct buffer edited = { 0 };
	struct label word;
	unsigned offset = 0;
	size_t depth = 0;

	for (; text_next_word(&path, &word); depth++) {
		if (word.text[0] == '@' && text_parse_number(word.text + 1, UINT_MAX, &offset))
			break;
		if (depth == DEPTH_LIMIT ||
		    !find_object(way[depth].value, word.text, &way[depth + 1]))
			return false;
	}
	if (way[depth].value.size <= offset)
		return false;
	buffer_put(&edited, view_after(way[depth].value, offset));
	change(edit, view_after(way[depth].value, offset), &edited);
	buffer_insert(&edited, 0, view_head(way[depth].value, offset));
	if (edit->kind == EDIT_SET_TAG)
		way[depth].tag = edit->value;
	if (edit->kind == EDIT_DROP_OTHERS && depth > 0)
		way[depth - 1].value = way[depth].whole;
	for (size_t copies = copies_after(edit->kind); depth > 0; depth--, copies = 1)
		enclose(&edited, &way[depth], copies, way[depth - 1].value);
	buffer_free(bytes);
	*bytes = edited;
	return true;
}

/* The SignedData fills the file, or in EF.SOD the object around it. */
static bool edit_signed(const struct edit *edit, const char *path, struct buffer *file)
{
	uint8_t sod_tag = lds_file_info(FILE_SOD)->tag;
	struct view signed_data = buffer_view(file);
	bool is_sod = tlv_unwrap(buffer_view(file), sod_tag, &signed_data);
	struct buffer content = { 0 };
	struct buffer edited = { 0 };
	struct cms cms;

	if (cms_parse(signed_data, &cms))
		buffer_put(&content, cms.content);
	bool ok = edit_at(edit, path, &content);
	if (ok) {
		signer_put_signed_data("PPUTO", cms.content_type.value, buffer_view(&content),
				       &edited);
		if (is_sod)
			tlv_wrap(&edited, 0, sod_tag);
		buffer_set(file, buffer_view(&edited));
	}
	cms_free(&cms);
	buffer_free(&content);
	buffer_free(&edited);
	return ok;
}

bool edit_apply(const struct edit *edit, struct buffer *bytes)
{
	const char *rest = edit->path;
	struct label first;

	if (text_next_word(&rest, &first) && text_equal(first.text, "signed"))
		return edit_signed(edit, rest, bytes);
	return edit_at(edit, edit->path, bytes);
}
