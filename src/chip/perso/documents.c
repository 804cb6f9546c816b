#include "chip/perso/documents.h"

#include <openssl/cms.h>
#include <openssl/x509.h>

#include "base/memory.h"
#include "base/tlv.h"
#include "crypto/openssl.h"
#include "formats/eac/oid.h"

enum {
	TAG_LDS_VERSION = 0x5F01,
	TAG_UNICODE_VERSION = 0x5F36,
	TAG_LIST = 0x5C
};

/* Doc 9303-10, 4.7.2 to 4.7.4. */
static const struct modality {
	const char *format_identifier;
	uint8_t type;
	uint8_t format_type;
	uint8_t subtypes[2];
	uint32_t count;
	size_t length_size; /* of the record's own length, by ISO/IEC 19794 of 2005 */
} modalities[FILE_COUNT] = {
	[FILE_DG2] = { "FAC", 0x02, 0x08, { 0x00 }, 1, 4 },
	[FILE_DG3] = { "FIR", 0x08, 0x07, { 0x09, 0x0A }, 2, 6 },
	[FILE_DG4] = { "IIR", 0x10, 0x09, { 0x01, 0x02 }, 2, 4 },
};

static void put_template(const struct modality *modality, uint8_t subtype, size_t record_size,
			 size_t excess, struct buffer *out)
{
	size_t start = out->size;

	tlv_put(out, TAG_BIOMETRIC_TYPE, BYTES(modality->type));
	tlv_put(out, TAG_BIOMETRIC_SUBTYPE, BYTES(subtype));
	tlv_put(out, TAG_FORMAT_OWNER, BYTES(0x01, 0x01));
	tlv_put(out, TAG_FORMAT_TYPE, BYTES(0x00, modality->format_type));
	tlv_wrap(out, start, TAG_BIOMETRIC_HEADER);
	size_t record = out->size;
	buffer_put(out, view_of_text(modality->format_identifier));
	buffer_put(out, BYTES(0, '0', '1', '0', 0));
	buffer_put_number(out, record_size + excess, modality->length_size);
	entropy_put(&system_entropy, record + record_size - out->size, out);
	tlv_wrap(out, record, TAG_BIOMETRIC_DATA);
	tlv_wrap(out, start, TAG_BIOMETRIC_TEMPLATE);
}

void documents_put_biometrics(enum lds_file file, size_t record_size, size_t excess,
			      struct buffer *out)
{
	const struct modality *modality = &modalities[file];

	tlv_put_number(out, modality->count);
	for (size_t i = 0; i < modality->count; i++)
		put_template(modality, modality->subtypes[i], record_size, excess, out);
	tlv_wrap(out, 0, TAG_BIOMETRIC_GROUP);
	tlv_wrap(out, 0, lds_file_info(file)->tag);
}

void documents_put_atr_info(bool extended_length, struct buffer *out)
{
	tlv_put(out, TAG_CARD_CAPABILITIES, BYTES(0x84, 0x21, extended_length ? 0xE0 : 0xA0));
	size_t start = out->size;
	tlv_put_number(out, extended_length ? 65535 : 261);
	tlv_put_number(out, extended_length ? 65535 : 258);
	tlv_wrap(out, start, TAG_EXTENDED_LENGTHS);
}

void documents_put_common(const struct view files[FILE_COUNT], struct buffer *out)
{
	tlv_put(out, TAG_LDS_VERSION, view_of_text("0107"));
	tlv_put(out, TAG_UNICODE_VERSION, view_of_text("040000"));
	size_t list = out->size;
	for (enum lds_file file = FILE_DG1; file < FILE_COUNT; file++) {
		if (files[file].size > 0)
			buffer_put_byte(out, lds_file_info(file)->tag);
	}
	tlv_wrap(out, list, TAG_LIST);
	tlv_wrap(out, 0, lds_file_info(FILE_COM)->tag);
}

static void put_security_object(const struct view files[FILE_COUNT], struct buffer *out)
{
	tlv_put_number(out, 0);
	size_t start = out->size;
	tlv_put(out, TAG_OID, hash_oid(HASH_SHA256));
	tlv_wrap(out, start, TAG_SEQUENCE);
	start = out->size;
	for (enum lds_file file = FILE_DG1; file < FILE_COUNT; file++) {
		size_t entry = out->size;

		if (files[file].size == 0)
			continue;
		tlv_put_number(out, lds_file_info(file)->data_group);
		tlv_put_header(out, TAG_OCTET_STRING, hash_size(HASH_SHA256));
		hash_put(out, HASH_SHA256, files[file]);
		tlv_wrap(out, entry, TAG_SEQUENCE);
	}
	tlv_wrap(out, start, TAG_SEQUENCE);
	tlv_wrap(out, 0, TAG_SEQUENCE);
}

static bool add_name_part(X509_NAME *name, const char *field, const char *value)
{
	return X509_NAME_add_entry_by_txt(name, field, MBSTRING_ASC, (const uint8_t *)value, -1, -1,
					  0);
}

static X509 *certify(EVP_PKEY *key)
{
	const int days_valid = 3653;
	X509 *certificate = memory_require(X509_new());
	X509_NAME *name = X509_get_subject_name(certificate);

	openssl_require(add_name_part(name, "C", "UT") &&
			add_name_part(name, "CN", "Simulated document signer") &&
			X509_set_issuer_name(certificate, name) &&
			X509_set_version(certificate, X509_VERSION_3) &&
			ASN1_INTEGER_set(X509_get_serialNumber(certificate), 1) &&
			X509_time_adj_ex(X509_getm_notBefore(certificate), 0, 0, NULL) &&
			X509_time_adj_ex(X509_getm_notAfter(certificate), days_valid, 0, NULL) &&
			X509_set_pubkey(certificate, key) &&
			X509_sign(certificate, key, EVP_sha256()) > 0);
	return certificate;
}

static void put_signed_data(struct view content_type, struct view object, struct buffer *out)
{
	const struct algorithm algorithm = { .curve = named_group_by_name("brainpoolP256r1") };
	struct key *signer = algorithm_generate_key(&algorithm);
	const unsigned flags = CMS_BINARY | CMS_PARTIAL | CMS_NOSMIMECAP;
	X509 *certificate = certify(key_handle(signer));
	BIO *content = memory_require(BIO_new_mem_buf(object.at, (int)object.size));
	ASN1_OBJECT *type = OBJ_txt2obj(oid_label(content_type).text, 1);
	CMS_ContentInfo *signed_data = CMS_sign(certificate, key_handle(signer), NULL, NULL, flags);

	openssl_require(signed_data && type && CMS_set1_eContentType(signed_data, type) &&
			CMS_final(signed_data, content, NULL, flags));
	int size = i2d_CMS_ContentInfo(signed_data, NULL);
	openssl_require(size > 0);
	uint8_t *der = buffer_extend(out, (size_t)size);
	openssl_require(i2d_CMS_ContentInfo(signed_data, &der) == size);
	CMS_ContentInfo_free(signed_data);
	ASN1_OBJECT_free(type);
	BIO_free(content);
	X509_free(certificate);
	key_free(signer);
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

void documents_put_sod(const struct view files[FILE_COUNT], bool indefinite, struct buffer *out)
{
	struct buffer object = { 0 };

	put_security_object(files, &object);
	put_signed_data(OID_LDS_SECURITY_OBJECT, buffer_view(&object), out);
	if (indefinite)
		make_indefinite(out);
	tlv_wrap(out, 0, lds_file_info(FILE_SOD)->tag);
	buffer_free(&object);
}

void documents_put_card_security(struct view security_infos, struct buffer *out)
{
	put_signed_data(OID_CARD_SECURITY_OBJECT, security_infos, out);
}
