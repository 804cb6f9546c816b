/* Certificate and CertificateList (RFC 5280, 4.1 and 5.1). */
#include "formats/asn1/pkix.h"

const struct asn1_type *const pkix_open_types[] = { &pkix_attribute_value, &pkix_extension_value,
						    &pkix_parameters, &pkix_key_bits, NULL };
const struct asn1_type *const pkix_keys_and_extensions[] = { &pkix_extension_value,
							     &pkix_parameters, &pkix_key_bits,
							     NULL };

const struct asn1_type pkix_serial_number = { "CertificateSerialNumber", .kind = ASN_INTEGER };

static const struct asn1_member times[] = {
	{ "utcTime", .type = &asn1_utc_time },
	{ "generalTime", .type = &asn1_generalized_time },
};
const struct asn1_type pkix_time = { "Time", ASN_CHOICE_OF(times) };

static const struct asn1_member validity[] = {
	{ "notBefore", .type = &pkix_time },
	{ "notAfter", .type = &pkix_time },
};

static const struct asn1_member tbs_certificate[] = {
	{ "version", .type = &asn1_integer, ASN_EXPLICIT(0), ASN_DEFAULT(0) },
	{ "serialNumber", .type = &pkix_serial_number },
	{ "signature", .type = &pkix_algorithm },
	{ "issuer", .type = &pkix_name },
	{ "validity", .type = ASN_TYPE(ASN_SEQUENCE_WITH(validity)) },
	{ "subject", .type = &pkix_name },
	{ "subjectPublicKeyInfo", .type = &pkix_key_info },
	{ "issuerUniqueID", .type = &asn1_bit_string, ASN_IMPLICIT(1), .optional = true },
	{ "subjectUniqueID", .type = &asn1_bit_string, ASN_IMPLICIT(2), .optional = true },
	{ "extensions", .type = &pkix_extensions, ASN_EXPLICIT(3), .optional = true },
};
static const struct asn1_member certificate[] = {
	{ "tbsCertificate", .type = ASN_TYPE(ASN_SEQUENCE_WITH(tbs_certificate)) },
	{ "signatureAlgorithm", .type = &pkix_algorithm },
	{ "signatureValue", .type = &asn1_bit_string },
};
const struct asn1_type pkix_certificate = { "Certificate", ASN_SEQUENCE_WITH(certificate) };

static const struct asn1_member revocation_members[] = {
	{ "userCertificate", .type = &pkix_serial_number },
	{ "revocationDate", .type = &pkix_time },
	{ "crlEntryExtensions", .type = &pkix_extensions, .optional = true },
};
static const struct asn1_type revocation = { ASN_SEQUENCE_WITH(revocation_members) };
static const struct asn1_member tbs_list[] = {
	{ "version", .type = &asn1_integer, .optional = true },
	{ "signature", .type = &pkix_algorithm },
	{ "issuer", .type = &pkix_name },
	{ "thisUpdate", .type = &pkix_time },
	{ "nextUpdate", .type = &pkix_time, .optional = true },
	{ "revokedCertificates", .type = ASN_TYPE(ASN_SEQUENCE_OF(&revocation)), .optional = true },
	{ "crlExtensions", .type = &pkix_extensions, ASN_EXPLICIT(0), .optional = true },
};
static const struct asn1_member crl[] = {
	{ "tbsCertList", .type = ASN_TYPE(ASN_SEQUENCE_WITH(tbs_list)) },
	{ "signatureAlgorithm", .type = &pkix_algorithm },
	{ "signatureValue", .type = &asn1_bit_string },
};
const struct asn1_type pkix_crl = { "CertificateList", ASN_SEQUENCE_WITH(crl) };
