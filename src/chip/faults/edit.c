#include "chip/faults/edit.h"

#include <string.h>

#include "base/text.h"
#include "base/tlv.h"
#include "formats/eac/oid.h"

enum {
	DEPTH_LIMIT = 12,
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

static bool find_object(struct view list, const char *word, struct tlv *object)
{
	while (tlv_next(&list, object)) {
		if (is_meant(object, word))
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
static void enclose(struct buffer *content, const struct tlv *object, struct view list)
{
	size_t offset = (size_t)(object->whole.at - list.at);

	tlv_wrap(content, 0, object->tag);
	buffer_insert(content, 0, view_head(list, offset));
	buffer_put(content, view_after(list, offset + object->whole.size));
}

bool edit_apply(const struct edit *edit, struct buffer *bytes)
{
	struct tlv way[DEPTH_LIMIT + 1] = { { .value = buffer_view(bytes) } };
	struct buffer edited = { 0 };
	struct label word;
	size_t depth = 0;

	for (const char *path = edit->path; text_next_word(&path, &word); depth++) {
		if (depth == DEPTH_LIMIT ||
		    !find_object(way[depth].value, word.text, &way[depth + 1]))
			return false;
	}
	if (way[depth].value.size == 0)
		return false;
	buffer_put(&edited, way[depth].value);
	change(edit, way[depth].value, &edited);
	if (edit->kind == EDIT_SET_TAG)
		way[depth].tag = edit->value;
	for (; depth > 0; depth--)
		enclose(&edited, &way[depth], way[depth - 1].value);
	buffer_free(bytes);
	*bytes = edited;
	return true;
}
