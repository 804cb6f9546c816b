/* The extensions of certificates, CRLs and their entries (RFC 5280; Doc 9303-12, 7.1.1). */
#include "formats/asn1/pkix.h"
#include "formats/eac/oid.h"

#define ID_CE(arc) ASN_BYTES(0x55, 0x1D, arc)
#define ID_PKIX(group, arc) ASN_BYTES(0x2B, 6, 1, 5, 5, 7, group, arc)
#define ONE_OR_MORE(type) ASN_SEQUENCE_OF(type), ASN_SIZE(1, ASN_MAX)

static const struct asn1_type named_bits = { .kind = ASN_BIT_STRING, .named_bits = true };

static const struct asn1_member authority_key_id[] = {
	{ "keyIdentifier", .type = &asn1_octet_string, ASN_IMPLICIT(0), .optional = true },
	{ "authorityCertIssuer", .type = &pkix_general_names, ASN_IMPLICIT(1), .optional = true },
	{ "authorityCertSerialNumber", .type = &pkix_serial_number, ASN_IMPLICIT(2),
	  .optional = true },
};

static const struct asn1_member usage_period[] = {
	{ "notBefore", .type = &asn1_generalized_time, ASN_IMPLICIT(0), .optional = true },
	{ "notAfter", .type = &asn1_generalized_time, ASN_IMPLICIT(1), .optional = true },
};

static const struct asn1_member display_texts[] = {
	{ "ia5String", .type = &asn1_ia5_string },
	{ "visibleString", .type = ASN_TYPE(.kind = ASN_VISIBLE_STRING) },
	{ "bmpString", .type = ASN_TYPE(.kind = ASN_BMP_STRING) },
	{ "utf8String", .type = &asn1_utf8_string },
};
static const struct asn1_type display_text = { "DisplayText", ASN_CHOICE_OF(display_texts),
					       ASN_SIZE(1, 200) };
static const struct asn1_member notice_reference[] = {
	{ "organization", .type = &display_text },
	{ "noticeNumbers", .type = ASN_TYPE(ASN_SEQUENCE_OF(&asn1_integer)) },
};
static const struct asn1_member user_notice[] = {
	{ "noticeRef", .type = ASN_TYPE(ASN_SEQUENCE_WITH(notice_reference)), .optional = true },
	{ "explicitText", .type = &display_text, .optional = true },
};
static const struct asn1_row qualifiers[] = {
	{ ID_PKIX(2, 1), .type = ASN_TYPE("CPSuri", .kind = ASN_IA5_STRING) },
	{ ID_PKIX(2, 2), .type = ASN_TYPE("UserNotice", ASN_SEQUENCE_WITH(user_notice)) },
};
static const struct asn1_member qualifier_members[] = {
	{ "policyQualifierId", .type = &asn1_oid },
	{ "qualifier", .type = ASN_TYPE(.kind = ASN_DEFINED_BY, ASN_ROWS(qualifiers)) },
};
static const struct asn1_type qualifier = { "PolicyQualifierInfo",
					    ASN_SEQUENCE_WITH(qualifier_members) };
static const struct asn1_member policy_information[] = {
	{ "policyIdentifier", .type = &asn1_oid },
	{ "policyQualifiers", .type = ASN_TYPE(ONE_OR_MORE(&qualifier)), .optional = true },
};
const struct asn1_type pkix_policy_information = { "PolicyInformation",
						   ASN_SEQUENCE_WITH(policy_information) };

static const struct asn1_member mapping_members[] = {
	{ "issuerDomainPolicy", .type = &asn1_oid },
	{ "subjectDomainPolicy", .type = &asn1_oid },
};
static const struct asn1_type mapping = { ASN_SEQUENCE_WITH(mapping_members) };

static const struct asn1_member attribute_members[] = {
	{ "type", .type = &asn1_oid },
	{ "values", .type = ASN_TYPE(ASN_SET_OF(&pkix_attribute_value), ASN_SIZE(1, ASN_MAX)) },
};
static const struct asn1_type attribute = { "Attribute", ASN_SEQUENCE_WITH(attribute_members) };

static const struct asn1_member basic_constraints[] = {
	{ "cA", .type = &asn1_boolean, ASN_DEFAULT(0) },
	{ "pathLenConstraint", .type = &asn1_natural, .optional = true },
};

static const struct asn1_member subtree_members[] = {
	{ "base", .type = &pkix_general_name },
	{ "minimum", .type = &asn1_natural, ASN_IMPLICIT(0), ASN_DEFAULT(0) },
	{ "maximum", .type = &asn1_natural, ASN_IMPLICIT(1), .optional = true },
};
static const struct asn1_type subtree = { "GeneralSubtree", ASN_SEQUENCE_WITH(subtree_members) };
static const struct asn1_type subtrees = { ONE_OR_MORE(&subtree) };
static const struct asn1_member name_constraints[] = {
	{ "permittedSubtrees", .type = &subtrees, ASN_IMPLICIT(0), .optional = true },
	{ "excludedSubtrees", .type = &subtrees, ASN_IMPLICIT(1), .optional = true },
};

static const struct asn1_member policy_constraints[] = {
	{ "requireExplicitPolicy", .type = &asn1_natural, ASN_IMPLICIT(0), .optional = true },
	{ "inhibitPolicyMapping", .type = &asn1_natural, ASN_IMPLICIT(1), .optional = true },
};

static const struct asn1_member point_names[] = {
	{ "fullName", .type = &pkix_general_names, ASN_IMPLICIT(0) },
	{ "nameRelativeToCRLIssuer", .type = &pkix_relative_name, ASN_IMPLICIT(1) },
};
const struct asn1_type pkix_distribution_point_name = { "DistributionPointName",
							ASN_CHOICE_OF(point_names) };
static const struct asn1_member point_members[] = {
	{ "distributionPoint", .type = &pkix_distribution_point_name, ASN_EXPLICIT(0),
	  .optional = true },
	{ "reasons", .type = &named_bits, ASN_IMPLICIT(1), .optional = true },
	{ "cRLIssuer", .type = &pkix_general_names, ASN_IMPLICIT(2), .optional = true },
};
static const struct asn1_type point = { "DistributionPoint", ASN_SEQUENCE_WITH(point_members) };
static const struct asn1_type points = { "CRLDistributionPoints", ONE_OR_MORE(&point) };

static const struct asn1_member issuing_point[] = {
	{ "distributionPoint", .type = &pkix_distribution_point_name, ASN_EXPLICIT(0),
	  .optional = true },
	{ "onlyContainsUserCerts", .type = &asn1_boolean, ASN_IMPLICIT(1), ASN_DEFAULT(0) },
	{ "onlyContainsCACerts", .type = &asn1_boolean, ASN_IMPLICIT(2), ASN_DEFAULT(0) },
	{ "onlySomeReasons", .type = &named_bits, ASN_IMPLICIT(3), .optional = true },
	{ "indirectCRL", .type = &asn1_boolean, ASN_IMPLICIT(4), ASN_DEFAULT(0) },
	{ "onlyContainsAttributeCerts", .type = &asn1_boolean, ASN_IMPLICIT(5), ASN_DEFAULT(0) },
};

static const struct asn1_member access_members[] = {
	{ "accessMethod", .type = &asn1_oid },
	{ "accessLocation", .type = &pkix_general_name },
};
static const struct asn1_type access_description = { "AccessDescription",
						     ASN_SEQUENCE_WITH(access_members) };

static const struct asn1_type document_type = { "DocumentType", .kind = ASN_PRINTABLE_STRING,
						ASN_SIZE(1, 2) };
static const struct asn1_member document_types[] = {
	{ "version", .type = ASN_TYPE(.kind = ASN_INTEGER, ASN_RANGE(0, 0)) },
	{ "docTypeList", .type = ASN_TYPE(ASN_SET_OF(&document_type)) },
};

static const struct asn1_row syntaxes[] = {
	{ ID_CE(35),
	  .type = ASN_TYPE("AuthorityKeyIdentifier", ASN_SEQUENCE_WITH(authority_key_id)) },
	{ ID_CE(14), .type = ASN_TYPE("SubjectKeyIdentifier", .kind = ASN_OCTET_STRING) },
	{ ID_CE(15), .type = ASN_TYPE("KeyUsage", .kind = ASN_BIT_STRING, .named_bits = true) },
	{ ID_CE(16), .type = ASN_TYPE("PrivateKeyUsagePeriod", ASN_SEQUENCE_WITH(usage_period)) },
	{ ID_CE(32),
	  .type = ASN_TYPE("CertificatePolicies", ONE_OR_MORE(&pkix_policy_information)) },
	{ ID_CE(33), .type = ASN_TYPE("PolicyMappings", ONE_OR_MORE(&mapping)) },
	{ ID_CE(17), .type = &pkix_general_names }, /* SubjectAltName */
	{ ID_CE(18), .type = &pkix_general_names }, /* IssuerAltName */
	{ ID_CE(9), .type = ASN_TYPE("SubjectDirectoryAttributes", ONE_OR_MORE(&attribute)) },
	{ ID_CE(19), .type = ASN_TYPE("BasicConstraints", ASN_SEQUENCE_WITH(basic_constraints)) },
	{ ID_CE(30), .type = ASN_TYPE("NameConstraints", ASN_SEQUENCE_WITH(name_constraints)) },
	{ ID_CE(36), .type = ASN_TYPE("PolicyConstraints", ASN_SEQUENCE_WITH(policy_constraints)) },
	{ ID_CE(37), .type = ASN_TYPE("ExtKeyUsageSyntax", ONE_OR_MORE(&asn1_oid)) },
	{ ID_CE(31), .type = &points },
	{ ID_CE(46), .type = &points },       /* FreshestCRL */
	{ ID_CE(54), .type = &asn1_natural }, /* InhibitAnyPolicy */
	{ ID_PKIX(1, 1),
	  .type = ASN_TYPE("AuthorityInfoAccessSyntax", ONE_OR_MORE(&access_description)) },
	{ ID_PKIX(1, 11),
	  .type = ASN_TYPE("SubjectInfoAccessSyntax", ONE_OR_MORE(&access_description)) },
	{ ASN_BYTES(ICAO_SECURITY, 6, 1), .type = &asn1_null }, /* NameChange */
	{ ASN_BYTES(ICAO_SECURITY, 6, 2),
	  .type = ASN_TYPE("DocumentTypeListSyntax", ASN_SEQUENCE_WITH(document_types)) },
	{ ID_CE(20), .type = &asn1_natural }, /* CRLNumber */
	{ ID_CE(27), .type = &asn1_natural }, /* BaseCRLNumber */
	{ ID_CE(28),
	  .type = ASN_TYPE("IssuingDistributionPoint", ASN_SEQUENCE_WITH(issuing_point)) },
	{ ID_CE(21),
	  .type = ASN_TYPE("CRLReason", .kind = ASN_ENUMERATED, ASN_RANGE(0, 10), .gaps = 1 << 7) },
	{ ID_CE(23), .type = &asn1_oid },              /* HoldInstructionCode */
	{ ID_CE(24), .type = &asn1_generalized_time }, /* InvalidityDate */
	{ ID_CE(29), .type = &pkix_general_names },    /* CertificateIssuer */
};
const struct asn1_type pkix_extension_syntax = {
	.kind = ASN_DEFINED_BY, ASN_ROWS(syntaxes), .element = &asn1_any, .always_der = true
};
const struct asn1_type pkix_extension_value = { ASN_CONTAINING(&pkix_extension_syntax) };

static const struct asn1_member extension_members[] = {
	{ "extnID", .type = &asn1_oid },
	{ "critical", .type = &asn1_boolean, ASN_DEFAULT(0) },
	{ "extnValue", .type = &pkix_extension_value },
};
static const struct asn1_type extension = { "Extension", ASN_SEQUENCE_WITH(extension_members) };
const struct asn1_type pkix_extensions = { "Extensions", ONE_OR_MORE(&extension) };
