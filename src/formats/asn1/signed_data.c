#include "formats/asn1/signed_data.h"

#include "formats/eac/oid.h"

static const struct asn1_member issuer_and_serial[] = {
	{ "issuer", .type = &pkix_name },
	{ "serialNumber", .type = &pkix_serial_number },
};
const struct asn1_type cms_issuer_and_serial_type = { "IssuerAndSerialNumber",
						      ASN_SEQUENCE_WITH(issuer_and_serial) };

static const struct asn1_member signer_ids[] = {
	{ "issuerAndSerialNumber", .type = &cms_issuer_and_serial_type },
	{ "subjectKeyIdentifier", .type = &asn1_octet_string, ASN_IMPLICIT(0) },
};
const struct asn1_type cms_signer_id_type = { "SignerIdentifier", ASN_CHOICE_OF(signer_ids) };

const struct asn1_type cms_content_type_value = { "ContentType", .kind = ASN_OID };
const struct asn1_type cms_message_digest_value = { "MessageDigest", .kind = ASN_OCTET_STRING };
const struct asn1_type cms_list_description_value = { "Description", .kind = ASN_UTF8_STRING,
						      .always_der = true };

static const struct asn1_member times[] = {
	{ "utcTime", .type = &asn1_utc_time },
	{ "generalizedTime", .type = &asn1_generalized_time },
};
const struct asn1_type cms_signing_time_value = { "SigningTime", ASN_CHOICE_OF(times),
						  .always_der = true };

/* RFC 6211 */
static const struct asn1_member algorithm_protection[] = {
	{ "digestAlgorithm", .type = &pkix_digest_algorithm },
	{ "signatureAlgorithm", .type = &pkix_algorithm, ASN_IMPLICIT(1), .optional = true },
	{ "macAlgorithm", .type = &pkix_algorithm, ASN_IMPLICIT(2), .optional = true },
};

static const struct asn1_row attribute_values[] = {
	{ ASN_BYTES(PKCS, 9, 3), .type = &cms_content_type_value },
	{ ASN_BYTES(PKCS, 9, 4), .type = &cms_message_digest_value },
	{ ASN_BYTES(PKCS, 9, 5), .type = &cms_signing_time_value },
	{ ASN_BYTES(PKCS, 9, 6), .type = &cms_signer_info_type }, /* a countersignature */
	{ ASN_BYTES(PKCS, 9, 52),
	  .type = ASN_TYPE("CMSAlgorithmProtection", ASN_SEQUENCE_WITH(algorithm_protection)) },
	{ ASN_BYTES(BSI_DE, 3, 1, 6), .type = &cms_list_description_value },
};
static const struct asn1_type attribute_value = { .kind = ASN_DEFINED_BY,
						  ASN_ROWS(attribute_values),
						  .element = &asn1_any };
static const struct asn1_member attribute[] = {
	{ "attrType", .type = &asn1_oid },
	{ "attrValues", .type = ASN_TYPE(ASN_SET_OF(&attribute_value)) },
};
const struct asn1_type cms_attribute_type = { "Attribute", ASN_SEQUENCE_WITH(attribute) };

static const struct asn1_type signed_attributes = { ASN_SET_OF(&cms_attribute_type),
						    ASN_SIZE(1, ASN_MAX), .always_der = true };
static const struct asn1_type unsigned_attributes = { ASN_SET_OF(&cms_attribute_type),
						      ASN_SIZE(1, ASN_MAX) };
static const struct asn1_member signer_info[] = {
	{ "version", .type = &asn1_integer },
	{ "sid", .type = &cms_signer_id_type },
	{ "digestAlgorithm", .type = &pkix_digest_algorithm },
	{ "signedAttrs", .type = &signed_attributes, ASN_IMPLICIT(0), .optional = true },
	{ "signatureAlgorithm", .type = &pkix_algorithm },
	{ "signature", .type = &asn1_octet_string },
	{ "unsignedAttrs", .type = &unsigned_attributes, ASN_IMPLICIT(1), .optional = true },
};
const struct asn1_type cms_signer_info_type = { "SignerInfo", ASN_SEQUENCE_WITH(signer_info) };

/* Of the certificates of PKCS #6 and of attribute certificates, only the envelope is described. */
static const struct asn1_member envelope_members[] = {
	{ "info", .type = ASN_TYPE(ASN_SEQUENCE_OF(&asn1_any)) },
	{ "signatureAlgorithm", .type = &pkix_algorithm },
	{ "signature", .type = &asn1_bit_string },
};
static const struct asn1_type envelope = { ASN_SEQUENCE_WITH(envelope_members) };
static const struct asn1_member other_members[] = {
	{ "format", .type = &asn1_oid },
	{ "value", .type = &asn1_any },
};
static const struct asn1_type other_format = { ASN_SEQUENCE_WITH(other_members) };

static const struct asn1_member certificates[] = {
	{ "certificate", .type = &pkix_certificate },
	{ "extendedCertificate", .type = &envelope, ASN_IMPLICIT(0) },
	{ "v1AttrCert", .type = &envelope, ASN_IMPLICIT(1) },
	{ "v2AttrCert", .type = &envelope, ASN_IMPLICIT(2) },
	{ "other", .type = &other_format, ASN_IMPLICIT(3) },
};
const struct asn1_type cms_certificate_choice_type = { "CertificateChoices",
						       ASN_CHOICE_OF(certificates) };

static const struct asn1_member revocations[] = {
	{ "crl", .type = &pkix_crl },
	{ "other", .type = &other_format, ASN_IMPLICIT(1) },
};
const struct asn1_type cms_revocation_choice_type = { "RevocationInfoChoice",
						      ASN_CHOICE_OF(revocations) };

const struct asn1_type cms_digest_algorithms_type = { "DigestAlgorithmIdentifiers",
						      ASN_SET_OF(&pkix_digest_algorithm) };

static const struct asn1_member encapsulated[] = {
	{ "eContentType", .type = &asn1_oid },
	{ "eContent", .type = &asn1_octet_string, ASN_EXPLICIT(0), .optional = true },
};
static const struct asn1_member signed_data[] = {
	{ "version", .type = &asn1_integer },
	{ "digestAlgorithms", .type = &cms_digest_algorithms_type },
	{ "encapContentInfo", .type = ASN_TYPE(ASN_SEQUENCE_WITH(encapsulated)) },
	{ "certificates", .type = ASN_TYPE(ASN_SET_OF(&cms_certificate_choice_type)),
	  ASN_IMPLICIT(0), .optional = true },
	{ "crls", .type = ASN_TYPE(ASN_SET_OF(&cms_revocation_choice_type)), ASN_IMPLICIT(1),
	  .optional = true },
	{ "signerInfos", .type = ASN_TYPE(ASN_SET_OF(&cms_signer_info_type)) },
};
const struct asn1_type cms_signed_data_type = { "SignedData", ASN_SEQUENCE_WITH(signed_data) };

/* Whether the type is id-signedData is left to the profiles. */
static const struct asn1_member content_info[] = {
	{ "contentType", .type = &asn1_oid },
	{ "content", .type = &cms_signed_data_type, ASN_EXPLICIT(0) },
};
const struct asn1_type cms_content_info_type = { "ContentInfo", ASN_SEQUENCE_WITH(content_info) };
