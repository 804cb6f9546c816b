#include "chip/perso/documents.h"

#include "base/tlv.h"
#include "chip/perso/signer.h"
#include "crypto/hash.h"
#include "formats/eac/oid.h"

enum {
	TAG_LDS_VERSION = 0x5F01,
	TAG_UNICODE_VERSION = 0x5F36,
	TAG_LIST = 0x5C,
	TAG_PRINTABLE_STRING = 0x13,
};

#define LDS_1_7 "0107"
#define LDS_1_8 "0108"
#define UNICODE_VERSION "040000"

void documents_put_atr_info(bool extended_length, struct buffer *out)
{
	tlv_put(out, TAG_CARD_CAPABILITIES, BYTES(0x84, 0x21, extended_length ? 0xE0 : 0xA0));
	size_t start = out->size;
	tlv_put_number(out, extended_length ? 65535 : 261);
	tlv_put_number(out, extended_length ? 65535 : 258);
	tlv_wrap(out, start, TAG_EXTENDED_LENGTHS);
}

bool documents_is_version_1_8(struct view common)
{
	struct view fields = NO_BYTES;
	struct view version = NO_BYTES;

	return tlv_unwrap(common, lds_file_info(FILE_COM)->tag, &fields) &&
	       tlv_find(fields, TAG_LDS_VERSION, &version) &&
	       view_equal(version, view_of_text(LDS_1_8));
}

void documents_put_common(const struct lds_content *lds, struct buffer *out)
{
	tlv_put(out, TAG_LDS_VERSION, view_of_text(lds->is_version_1_8 ? LDS_1_8 : LDS_1_7));
	tlv_put(out, TAG_UNICODE_VERSION, view_of_text(UNICODE_VERSION));
	size_t list = out->size;
	for (enum lds_file file = FILE_DG1; file < FILE_COUNT; file++) {
		if (lds->groups[file].size > 0)
			buffer_put_byte(out, lds_file_info(file)->tag);
	}
	tlv_wrap(out, list, TAG_LIST);
	tlv_wrap(out, 0, lds_file_info(FILE_COM)->tag);
}

static void put_security_object(const struct lds_content *lds, struct buffer *out)
{
	tlv_put_number(out, lds->is_version_1_8 ? 1 : 0);
	size_t start = out->size;
	tlv_put(out, TAG_OID, hash_oid(HASH_SHA256));
	tlv_wrap(out, start, TAG_SEQUENCE);
	start = out->size;
	for (enum lds_file file = FILE_DG1; file < FILE_COUNT; file++) {
		size_t entry = out->size;

		if (lds->groups[file].size == 0)
			continue;
		tlv_put_number(out, lds_file_info(file)->data_group);
		tlv_put_header(out, TAG_OCTET_STRING, hash_size(HASH_SHA256));
		hash_put(out, HASH_SHA256, lds->groups[file]);
		tlv_wrap(out, entry, TAG_SEQUENCE);
	}
	tlv_wrap(out, start, TAG_SEQUENCE);
	if (lds->is_version_1_8) {
		start = out->size;
		tlv_put(out, TAG_PRINTABLE_STRING, view_of_text(LDS_1_8));
		tlv_put(out, TAG_PRINTABLE_STRING, view_of_text(UNICODE_VERSION));
		tlv_wrap(out, start, TAG_SEQUENCE);
	}
	tlv_wrap(out, 0, TAG_SEQUENCE);
}

/* Rewrites ContentInfo, and the explicit tag of its content, as a streaming encoder leaves them. */
static void make_indefinite(struct buffer *content_info)
{
	struct buffer loose = { 0 };
	struct view fields = NO_BYTES;
	struct tlv type = { 0 };
	struct tlv content = { 0 };

	tlv_unwrap(buffer_view(content_info), TAG_SEQUENCE, &fields);
	tlv_next(&fields, &type);
	tlv_next(&fields, &content);
	buffer_put(&loose, BYTES(TAG_SEQUENCE, 0x80));
	buffer_put(&loose, type.whole);
	buffer_put(&loose, BYTES((uint8_t)content.tag, 0x80));
	buffer_put(&loose, content.value);
	buffer_put(&loose, BYTES(0, 0, 0, 0));
	buffer_free(content_info);
	*content_info = loose;
}

void documents_put_sod(const struct lds_content *lds, bool indefinite, struct buffer *out)
{
	struct buffer object = { 0 };

	put_security_object(lds, &object);
	signer_put_signed_data(lds->mrz, OID_LDS_SECURITY_OBJECT, buffer_view(&object), out);
	if (indefinite)
		make_indefinite(out);
	tlv_wrap(out, 0, lds_file_info(FILE_SOD)->tag);
	buffer_free(&object);
}

void documents_put_card_security(const char *mrz, struct view security_infos, struct buffer *out)
{
	signer_put_signed_data(mrz, OID_CARD_SECURITY_OBJECT, security_infos, out);
}
