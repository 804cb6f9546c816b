#include "chip/perso/signer.h"

#include <openssl/cms.h>
#include <openssl/core_names.h>
#include <openssl/x509v3.h>

#include "base/date.h"
#include "base/memory.h"
#include "base/tlv.h"
#include "crypto/key.h"
#include "crypto/openssl.h"
#include "crypto/signature.h"
#include "formats/lds/country.h"

enum {
	DAYS_VALID = 3653,
	DAYS_OF_USE = 90,
	TAG_PRINTABLE_STRING = 0x13,
	TAG_RFC822_NAME = 0x81,
	TAG_DIRECTORY_NAME = 0xA4,
	TAG_URI = 0x86,
};

struct issuer {
	const struct country *country;
	uint8_t document_type;
};

/* A signature card has no MRZ, and a statement may have a code that no State has. */
static struct issuer issuer_of(const char *mrz)
{
	const struct country *country = country_by_code(view_slice(view_of_text(mrz), 2, 3));

	if (!country || !country->two[0])
		country = country_by_code(view_of_text("UTO"));
	return (struct issuer){ country, *mrz >= 'A' && *mrz <= 'Z' ? (uint8_t)*mrz : 'I' };
}

static struct key *generate_key(bool names_curve)
{
	const struct algorithm algorithm = { .curve = named_group_by_name("secp256r1") };
	struct key *key = algorithm_generate_key(&algorithm);

	openssl_require(names_curve ||
			EVP_PKEY_set_utf8_string_param(key_handle(key), OSSL_PKEY_PARAM_EC_ENCODING,
						       OSSL_PKEY_EC_ENCODING_EXPLICIT) == 1);
	return key;
}

static void set_name(X509_NAME *name, const struct issuer *issuer)
{
	openssl_require(X509_NAME_add_entry_by_txt(name, "C", MBSTRING_ASC,
						   (const uint8_t *)issuer->country->two, -1, -1,
						   0) &&
			X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC,
						   (const uint8_t *)"Simulated document signer", -1,
						   -1, 0));
}

/* Empties `value` for the next one. */
static void add_extension(X509 *certificate, const char *oid, bool critical, struct buffer *value)
{
	ASN1_OBJECT *type = memory_require(OBJ_txt2obj(oid, 0));
	ASN1_OCTET_STRING *octets = memory_require(ASN1_OCTET_STRING_new());

	openssl_require(ASN1_OCTET_STRING_set(octets, value->at, (int)value->size));
	X509_EXTENSION *extension = X509_EXTENSION_create_by_OBJ(NULL, type, critical, octets);
	openssl_require(extension && X509_add_ext(certificate, extension, -1));
	X509_EXTENSION_free(extension);
	ASN1_OCTET_STRING_free(octets);
	ASN1_OBJECT_free(type);
	buffer_truncate(value, 0);
}

static void put_key_identifier(const struct key *key, uint32_t tag, struct buffer *out)
{
	struct buffer point = { 0 };

	key_put_public(key, &point);
	hash_put(out, HASH_SHA1, buffer_view(&point));
	tlv_wrap(out, 0, tag);
	buffer_free(&point);
}

static void put_time(struct buffer *out, uint32_t tag, struct date day)
{
	tlv_put(out, tag,
		view_of_text(
			label_format("%04d%02d%02d000000Z", day.year, day.month, day.day).text));
}

static void put_usage_period(struct buffer *out)
{
	put_time(out, 0x80, date_today());
	put_time(out, 0x81, date_add_days(date_today(), DAYS_OF_USE));
	tlv_wrap(out, 0, TAG_SEQUENCE);
}

/* A contact, and the State's code as a locality. */
static void put_alternative_name(const struct issuer *issuer, struct buffer *out)
{
	tlv_put(out, TAG_OID, BYTES(0x55, 0x04, 0x07));
	tlv_put(out, TAG_PRINTABLE_STRING, view_of_text(country_mrz_code(issuer->country)));
	tlv_wrap(out, 0, TAG_SEQUENCE);
	tlv_wrap(out, 0, TAG_SET);
	tlv_wrap(out, 0, TAG_SEQUENCE);
	tlv_wrap(out, 0, TAG_DIRECTORY_NAME);
	tlv_put(out, TAG_RFC822_NAME, view_of_text("csca@specimen.example"));
	tlv_wrap(out, 0, TAG_SEQUENCE);
}

static void put_distribution_point(struct buffer *out)
{
	tlv_put(out, TAG_URI, view_of_text("https://specimen.example/csca.crl"));
	tlv_wrap(out, 0, 0xA0); /* a full name, */
	tlv_wrap(out, 0, 0xA0); /* of the point */
	tlv_wrap(out, 0, TAG_SEQUENCE);
	tlv_wrap(out, 0, TAG_SEQUENCE);
}

static void put_document_type(const struct issuer *issuer, struct buffer *out)
{
	tlv_put_number(out, 0);
	tlv_put(out, TAG_SET, BYTES(TAG_PRINTABLE_STRING, 1, issuer->document_type));
	tlv_wrap(out, 0, TAG_SEQUENCE);
}

static void add_extensions(X509 *certificate, const struct issuer *issuer, const struct key *key)
{
	struct buffer value = { 0 };

	put_key_identifier(key, TAG_OCTET_STRING, &value);
	add_extension(certificate, "subjectKeyIdentifier", false, &value);
	put_key_identifier(key, 0x80, &value);
	tlv_wrap(&value, 0, TAG_SEQUENCE);
	add_extension(certificate, "authorityKeyIdentifier", false, &value);
	tlv_put(&value, TAG_BIT_STRING, BYTES(7, 0x80)); /* digitalSignature */
	add_extension(certificate, "keyUsage", true, &value);
	put_usage_period(&value);
	add_extension(certificate, "privateKeyUsagePeriod", false, &value);
	put_alternative_name(issuer, &value);
	add_extension(certificate, "subjectAltName", false, &value);
	put_alternative_name(issuer, &value);
	add_extension(certificate, "issuerAltName", false, &value);
	put_distribution_point(&value);
	add_extension(certificate, "crlDistributionPoints", false, &value);
	put_document_type(issuer, &value);
	add_extension(certificate, "2.23.136.1.1.6.2", false, &value);
	buffer_free(&value);
}

static X509 *certify(const struct key *key, const struct issuer *issuer, bool has_profile)
{
	X509 *certificate = memory_require(X509_new());

	set_name(X509_get_issuer_name(certificate), issuer);
	set_name(X509_get_subject_name(certificate), issuer);
	if (has_profile)
		add_extensions(certificate, issuer, key);
	openssl_require(X509_set_version(certificate, X509_VERSION_3) &&
			ASN1_INTEGER_set(X509_get_serialNumber(certificate), 1) &&
			X509_time_adj_ex(X509_getm_notBefore(certificate), -1, 0, NULL) &&
			X509_time_adj_ex(X509_getm_notAfter(certificate), DAYS_VALID, 0, NULL) &&
			X509_set_pubkey(certificate, key_handle(key)) &&
			X509_sign(certificate, key_handle(key), EVP_sha256()) > 0);

	return certificate;
}

void signer_put_signed_data(const char *mrz, struct view content_type, struct view content,
			    struct buffer *out)
{
	const struct issuer issuer = issuer_of(mrz);
	const unsigned flags = CMS_BINARY | CMS_PARTIAL | CMS_NOSMIMECAP;
	/* A card's file is read in every session, and no case judges its signer, so that is kept
	 * short. */
	bool is_travel_document = *mrz != '\0';
	struct key *key = generate_key(!is_travel_document);
	X509 *certificate = certify(key, &issuer, is_travel_document);
	BIO *input = memory_require(BIO_new_mem_buf(content.at, (int)content.size));
	ASN1_OBJECT *type = openssl_object(content_type);
	CMS_ContentInfo *signed_data = CMS_sign(certificate, key_handle(key), NULL, NULL, flags);

	openssl_require(signed_data && type && CMS_set1_eContentType(signed_data, type) &&
			CMS_final(signed_data, input, NULL, flags));
	int size = i2d_CMS_ContentInfo(signed_data, NULL);
	openssl_require(size > 0);
	uint8_t *der = buffer_extend(out, (size_t)size);
	openssl_require(i2d_CMS_ContentInfo(signed_data, &der) == size);
	CMS_ContentInfo_free(signed_data);
	ASN1_OBJECT_free(type);
	BIO_free(input);
	X509_free(certificate);
	key_free(key);
}
