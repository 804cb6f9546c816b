#include "formats/asn1/lists.h"

#include "formats/eac/oid.h"

#define ID_DEVIATION(group, arc) ASN_BYTES(ICAO_SECURITY, 7, group, arc)

static const struct asn1_member master_list[] = {
	{ "version", .type = &asn1_integer },
	{ "certList", .type = ASN_TYPE(ASN_SET_OF(&pkix_certificate)) },
};
const struct asn1_type master_list_type = { "CscaMasterList", ASN_SEQUENCE_WITH(master_list) };

static const struct asn1_member signer_ids[] = {
	{ "issuerAndSerialNumber", .type = &cms_issuer_and_serial_type, ASN_IMPLICIT(1) },
	{ "subjectKeyIdentifier", .type = &asn1_octet_string, ASN_IMPLICIT(2) },
	{ "certificateDigest", .type = &asn1_octet_string, ASN_IMPLICIT(3) },
};
static const struct asn1_member issuance_period[] = {
	{ "firstIssued", .type = &asn1_generalized_time },
	{ "lastIssued", .type = &asn1_generalized_time },
};
/* The module gives documentType the size 2, and "P" as its example. */
static const struct asn1_member documents[] = {
	{ "documentType", .type = ASN_TYPE(.kind = ASN_PRINTABLE_STRING, ASN_SIZE(1, 2)),
	  ASN_IMPLICIT(0), .optional = true },
	{ "dscIdentifier", .type = ASN_TYPE(ASN_CHOICE_OF(signer_ids)), .optional = true },
	{ "issuingDate", .type = ASN_TYPE(ASN_SEQUENCE_WITH(issuance_period)), ASN_IMPLICIT(4),
	  .optional = true },
	{ "documentNumbers", .type = ASN_TYPE(ASN_SET_OF(&asn1_printable_string)), ASN_IMPLICIT(5),
	  .optional = true },
};

static const struct asn1_member certificate_fields[] = {
	{ "body", .type = &asn1_integer },
	{ "extension", .type = &asn1_oid },
};
static const struct asn1_type certificate_field = { "CertField",
						    ASN_CHOICE_OF(certificate_fields) };
static const struct asn1_row deviation_parameters[] = {
	{ ID_DEVIATION(1, 2), .type = &certificate_field },
	{ ID_DEVIATION(1, 3), .type = &certificate_field },
	{ ID_DEVIATION(2, 1), .type = &asn1_integer }, /* Datagroup */
	{ ID_DEVIATION(2, 2), .type = &asn1_integer },
	{ ID_DEVIATION(3, 1), .type = &asn1_integer }, /* MRZField */
	{ ID_DEVIATION(3, 2), .type = &asn1_integer },
};
static const struct asn1_type deviation_parameter = { .kind = ASN_DEFINED_BY,
						      ASN_ROWS(deviation_parameters),
						      .element = &asn1_any };
static const struct asn1_member description_members[] = {
	{ "description", .type = &asn1_printable_string, .optional = true },
	{ "deviationType", .type = &asn1_oid },
	{ "parameters", .type = &deviation_parameter, ASN_EXPLICIT(0), .optional = true },
	{ "nationalUse", .type = &asn1_any, ASN_EXPLICIT(1), .optional = true },
};
static const struct asn1_type description = { "DeviationDescription",
					      ASN_SEQUENCE_WITH(description_members) };
static const struct asn1_member deviation_members[] = {
	{ "documents", .type = ASN_TYPE(ASN_SEQUENCE_WITH(documents)) },
	{ "descriptions", .type = ASN_TYPE(ASN_SET_OF(&description)) },
};
static const struct asn1_type deviation = { "Deviation", ASN_SEQUENCE_WITH(deviation_members) };
static const struct asn1_member deviation_list[] = {
	{ "version", .type = ASN_TYPE(.kind = ASN_INTEGER, ASN_RANGE(0, 0)) },
	{ "digestAlgorithm", .type = &pkix_digest_algorithm, .optional = true },
	{ "deviations", .type = ASN_TYPE(ASN_SET_OF(&deviation)) },
};
const struct asn1_type deviation_list_type = { "DeviationList", ASN_SEQUENCE_WITH(deviation_list) };

static const struct asn1_type small_number = { .kind = ASN_INTEGER, ASN_RANGE(0, UINT32_MAX) };

/* 5 to 31 are not assigned. */
const struct asn1_type defect_status_type = { "StatusCode", .kind = ASN_ENUMERATED,
					      ASN_RANGE(0, UINT32_MAX), .gaps = 0xFFFFFFE0 };
const struct asn1_type passport_groups_type = {
	"MalformedDGs", ASN_SET_OF(ASN_TYPE(.kind = ASN_INTEGER, ASN_RANGE(1, 16)))
};
const struct asn1_type eid_groups_type = { "MalformedDGs", ASN_SET_OF(ASN_TYPE(.kind = ASN_INTEGER,
									       ASN_RANGE(1, 22))) };

static const struct asn1_member known_defect_members[] = {
	{ "defectType", .type = &asn1_oid },
	{ "parameters", .type = &asn1_any, .optional = true },
};
static const struct asn1_type known_defect = { "KnownDefect",
					       ASN_SEQUENCE_WITH(known_defect_members) };
static const struct asn1_member defect_members[] = {
	{ "signerIdentifier", .type = &cms_signer_id_type },
	{ "certificateHash", .type = &asn1_octet_string, .optional = true },
	{ "knownDefects", .type = ASN_TYPE(ASN_SET_OF(&known_defect)) },
};
static const struct asn1_type defect = { "Defect", ASN_SEQUENCE_WITH(defect_members) };
static const struct asn1_member defect_list[] = {
	{ "version", .type = &small_number },
	{ "hashAlg", .type = &asn1_oid },
	{ "defects", .type = ASN_TYPE(ASN_SET_OF(&defect)) },
};
const struct asn1_type defect_list_type = { "DefectList", ASN_SEQUENCE_WITH(defect_list) };

static const struct asn1_member details_members[] = {
	{ "sectorID", .type = &asn1_octet_string },
	{ "sectorSpecificIDs", .type = ASN_TYPE(ASN_SEQUENCE_OF(&asn1_octet_string)) },
};
static const struct asn1_type details = { "BlackListDetails", ASN_SEQUENCE_WITH(details_members) };
static const struct asn1_type sectors = { ASN_SEQUENCE_OF(&details) };
static const struct asn1_member black_list_v1[] = {
	{ "version", .type = &small_number },
	{ "type", .type = &small_number },
	{ "listID", .type = &asn1_octet_string },
	{ "deltaBase", .type = &asn1_octet_string, .optional = true },
	{ "content", .type = &sectors },
};
const struct asn1_type black_list_type_v1 = { "BlackList", ASN_SEQUENCE_WITH(black_list_v1) };

/* Later versions, as lists in circulation have them. */
static const struct asn1_member black_list_v2[] = {
	{ "version", .type = &small_number },
	{ "type", .type = &small_number },
	{ "listID", .type = &asn1_octet_string },
	{ "deltaBase", .type = &asn1_octet_string, .optional = true },
	{ "finalEntries", .type = &asn1_integer, .optional = true },
	{ "content", .type = &sectors },
};
const struct asn1_type black_list_type_v2 = { "BlackList", ASN_SEQUENCE_WITH(black_list_v2) };
