#include "seal/format/seal.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tlv.h"

#define HEX_DIGITS "0123456789ABCDEF"

enum {
	SIGNER_OFFSET = 4,
	SIGNER_CHARACTERS = 4,
	COUNT_CHARACTERS = 2,
	REFERENCE_3_CHARACTERS = 5,
	DATE_SIZE = 3,
};

static bool take_length(struct view *from, bool is_der, struct seal_field *field)
{
	struct view start = *from;
	uint8_t byte = 0;

	if (is_der ? tlv_take_length(from, &field->length) != TLV_OK : !view_take_byte(from, &byte))
		return false;
	if (!is_der)
		field->length = byte;
	field->length_bytes = view_head(start, start.size - from->size);
	field->is_shortest = !is_der || field->length_bytes.size == tlv_length_size(field->length);
	return true;
}

/* Tags are single bytes of any value, and version 3 has lengths of one byte. */
static struct seal_field take_field(const struct seal *seal, struct view *from)
{
	struct seal_field field = { .offset = seal->bytes.size - from->size };

	if (!view_take_byte(from, &field.tag))
		return field;
	if (!take_length(from, seal->has_layout_4 || field.tag == SEAL_SIGNATURE_TAG, &field)) {
		field.status = FIELD_BAD_LENGTH;
		return field;
	}
	field.value = view_head(*from, field.length);
	field.status = field.value.size == field.length ? FIELD_WHOLE : FIELD_CUT_SHORT;
	*from = view_after(*from, field.length);
	return field;
}

/* The characters of the reference in a version 4 header, by the count that precedes them. */
static bool read_count(struct view field, size_t *count)
{
	struct c40_text start;
	struct error error;

	if (!c40_decode(view_head(field, c40_size(SIGNER_CHARACTERS + COUNT_CHARACTERS)), &start,
			&error) ||
	    strspn(start.text + SIGNER_CHARACTERS, HEX_DIGITS) != COUNT_CHARACTERS)
		return false;
	*count = strtoul(start.text + SIGNER_CHARACTERS, NULL, 16);
	return true;
}

static void parse_header(struct seal *seal)
{
	struct view rest = view_after(seal->bytes, SIGNER_OFFSET);
	size_t characters = SIGNER_CHARACTERS + REFERENCE_3_CHARACTERS;
	size_t count = 0;

	if (seal->has_layout_4 && !read_count(rest, &count)) {
		seal->signer = view_head(rest, c40_size(SIGNER_CHARACTERS + COUNT_CHARACTERS));
		seal->is_unmeasurable = rest.size > seal->signer.size;
		return;
	}
	if (seal->has_layout_4)
		characters = SIGNER_CHARACTERS + COUNT_CHARACTERS + count;
	seal->signer = view_head(rest, c40_size(characters));
	rest = view_after(rest, seal->signer.size);
	if (view_take(&rest, DATE_SIZE, &seal->issued) &&
	    view_take(&rest, DATE_SIZE, &seal->signed_on) &&
	    view_take(&rest, 1, &seal->definition) && view_take(&rest, 1, &seal->category))
		seal->header_size = seal->bytes.size - rest.size;
}

static void parse_body(struct seal *seal)
{
	struct view rest = view_after(seal->bytes, seal->header_size);
	struct seal_field field = take_field(seal, &rest);

	for (; field.status != FIELD_ABSENT && field.tag != SEAL_SIGNATURE_TAG;
	     field = take_field(seal, &rest)) {
		seal->features = memory_grow(seal->features, seal->feature_count, sizeof(field));
		seal->features[seal->feature_count++] = field;
		if (field.status != FIELD_WHOLE)
			return;
	}
	seal->signature = field;
	seal->signed_part = view_head(seal->bytes, field.offset);
	if (field.status == FIELD_WHOLE)
		seal->trailing = rest;
}

static bool fits_layout_4(struct seal seal)
{
	struct signer_reference reference;
	struct error error;

	seal.has_layout_4 = true;
	parse_header(&seal);
	return seal_read_reference(&seal, &reference, &error);
}

void seal_parse(struct view bytes, struct seal *seal)
{
	*seal = (struct seal){ .bytes = bytes,
			       .magic = view_slice(bytes, 0, 1),
			       .version = view_slice(bytes, 1, 1),
			       .country = view_slice(bytes, 2, 2) };
	seal->has_layout_4 =
		view_equal(seal->version, BYTES(SEAL_VERSION_4)) ||
		(!view_equal(seal->version, BYTES(SEAL_VERSION_3)) && fits_layout_4(*seal));
	parse_header(seal);
	if (seal->header_size > 0)
		parse_body(seal);
}

void seal_free(struct seal *seal)
{
	free(seal->features);
	*seal = (struct seal){ 0 };
}

bool seal_message_is_whole(const struct seal *seal)
{
	return seal->signed_part.size > 0;
}

bool seal_body_starts_at(const struct seal *seal, size_t offset)
{
	struct view rest = view_after(seal->bytes, offset);
	struct seal_field field;

	do
		field = take_field(seal, &rest);
	while (field.status == FIELD_WHOLE && field.tag != SEAL_SIGNATURE_TAG);
	return field.status == FIELD_WHOLE && rest.size == 0;
}

const struct seal_field *seal_find(const struct seal *seal, uint8_t tag)
{
	for (size_t i = 0; i < seal->feature_count; i++) {
		if (seal->features[i].tag == tag)
			return &seal->features[i];
	}
	return NULL;
}

struct label seal_field_label(const struct seal_field *field)
{
	if (field->status == FIELD_ABSENT)
		return label_format("the end of the seal at offset %zu", field->offset);
	if (field->status == FIELD_BAD_LENGTH)
		return label_format("tag %02X at offset %zu, with a length that cannot be read",
				    field->tag, field->offset);
	if (field->status == FIELD_CUT_SHORT)
		return label_format(
			"tag %02X with length %zu at offset %zu, where only %zu bytes follow",
			field->tag, field->length, field->offset, field->value.size);
	return label_format("tag %02X with length %zu at offset %zu", field->tag, field->length,
			    field->offset);
}

struct label seal_end_label(const struct seal *seal)
{
	if (seal->header_size == 0)
		return label_format("a header that is not whole");
	if (seal_message_is_whole(seal))
		return seal_field_label(&seal->signature);
	return seal_field_label(&seal->features[seal->feature_count - 1]);
}

struct label seal_damage_label(const struct seal *seal)
{
	if (seal->header_size == 0)
		return label_format("the header is not whole");
	if (!seal_message_is_whole(seal))
		return label_format("the message zone cannot be read past %s",
				    seal_end_label(seal).text);
	if (seal->signature.status != FIELD_WHOLE)
		return label_format("in place of a signature there is %s",
				    seal_end_label(seal).text);
	if (seal->trailing.size > 0)
		return label_format("%zu bytes follow the signature", seal->trailing.size);
	return (struct label){ "" };
}

bool seal_read_reference(const struct seal *seal, struct signer_reference *reference,
			 struct error *error)
{
	size_t start = SIGNER_CHARACTERS + (seal->has_layout_4 ? COUNT_CHARACTERS : 0);
	size_t count = REFERENCE_3_CHARACTERS;
	struct c40_text field;

	*reference = (struct signer_reference){ 0 };
	if (!c40_decode(seal->signer, &field, error))
		return false;
	if (seal->has_layout_4 && (!read_count(seal->signer, &count) || count == 0))
		return error_set(error, "\"%s\" has no count from 01 to FF after the signer",
				 field.text);
	if (field.size != start + count)
		return error_set(error, "\"%s\" has %zu characters, not %zu", field.text,
				 field.size, start + count);
	if (strcspn(field.text, "<") < SIGNER_CHARACTERS)
		return error_set(error, "the signer in \"%s\" has a filler", field.text);
	if (strspn(field.text + start, HEX_DIGITS) != count)
		return error_set(error, "the reference in \"%s\" is not hexadecimal", field.text);
	memcpy(reference->signer, field.text, SIGNER_CHARACTERS);
	memcpy(reference->serial, field.text + start, count);
	return true;
}

struct date seal_read_date(struct view bytes)
{
	uint32_t number = 0;

	view_to_number(bytes, &number);
	return (struct date){ .year = (int)(number % 10000),
			      .month = (int)(number / 1000000),
			      .day = (int)(number / 10000 % 100) };
}

void seal_put_date(struct buffer *out, struct date date)
{
	int number = date.month * 1000000 + date.day * 10000 + date.year;

	buffer_put_number(out, (size_t)number, DATE_SIZE);
}

bool seal_scheme(const struct key *key, struct scheme *scheme, struct error *error)
{
	if (!key_curve(key))
		return error_set(error, "the signer's key is RSA, but seals are signed by ECDSA");
	size_t order_size = signature_size(key) / 2;
	for (enum hash hash = HASH_SHA224; hash <= HASH_SHA512; hash++) {
		*scheme = (struct scheme){ SIGNATURE_ECDSA, hash };
		if (order_size <= hash_size(hash))
			return true;
	}
	return error_set(error, "no hash is defined for a curve of %u bits", key_bits(key));
}

bool seal_verify(const struct seal *seal, const struct key *key, struct error *error)
{
	struct view signature = seal->signature.value;
	struct scheme scheme = { 0 };

	if (!seal_scheme(key, &scheme, error))
		return false;
	if (signature.size != signature_size(key))
		return error_set(error, "%zu bytes, where r and s of the signer's key take %zu",
				 signature.size, signature_size(key));
	return signature_verify(key, scheme, seal->signed_part, signature) ||
	       error_set(error, "it does not verify by %s", scheme_label(scheme).text);
}
