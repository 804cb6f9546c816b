#include "formats/asn1/security_infos.h"

#include "formats/eac/oid.h"

#define PROTOCOL(...) ASN_BYTES(BSI_DE, 2, 2, __VA_ARGS__)

static const struct asn1_member any_info[] = {
	{ "protocol", .type = &asn1_oid },
	{ "requiredData", .type = &asn1_any },
	{ "optionalData", .type = &asn1_any, .optional = true },
};

static const struct asn1_member pace_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "version", .type = &asn1_integer },
	{ "parameterId", .type = &asn1_integer, .optional = true },
};
static const struct asn1_type pace = { "PACEInfo", ASN_SEQUENCE_WITH(pace_members) };

static const struct asn1_member pace_domain_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "domainParameter", .type = &pkix_algorithm },
	{ "parameterId", .type = &asn1_integer, .optional = true },
};
static const struct asn1_type pace_domain = { "PACEDomainParameterInfo",
					      ASN_SEQUENCE_WITH(pace_domain_members) };

static const struct asn1_member ca_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "version", .type = &asn1_integer },
	{ "keyId", .type = &asn1_integer, .optional = true },
};
const struct asn1_type ca_info_type = { "ChipAuthenticationInfo", ASN_SEQUENCE_WITH(ca_members) };

static const struct asn1_member ca_domain_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "domainParameter", .type = &pkix_algorithm },
	{ "keyId", .type = &asn1_integer, .optional = true },
};
static const struct asn1_type ca_domain = { "ChipAuthenticationDomainParameterInfo",
					    ASN_SEQUENCE_WITH(ca_domain_members) };

static const struct asn1_member ca_key_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "chipAuthenticationPublicKey", .type = &pkix_key_info },
	{ "keyId", .type = &asn1_integer, .optional = true },
};
const struct asn1_type ca_public_key_info_type = { "ChipAuthenticationPublicKeyInfo",
						   ASN_SEQUENCE_WITH(ca_key_members) };

static const struct asn1_member file_id[] = {
	{ "fid", .type = ASN_TYPE(.kind = ASN_OCTET_STRING, ASN_SIZE(2, 2)) },
	{ "sfid", .type = ASN_TYPE(.kind = ASN_OCTET_STRING, ASN_SIZE(1, 1)), .optional = true },
};
const struct asn1_type file_id_type = { "FileID", ASN_SEQUENCE_WITH(file_id) };

static const struct asn1_member ta_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "version", .type = &asn1_integer },
	{ "efCVCA", .type = &file_id_type, .optional = true },
};
const struct asn1_type ta_info_type = { "TerminalAuthenticationInfo",
					ASN_SEQUENCE_WITH(ta_members) };

static const struct asn1_member ri_parameters[] = {
	{ "version", .type = &asn1_integer },
	{ "keyId", .type = &asn1_integer },
	{ "authorizedOnly", .type = &asn1_boolean },
};
static const struct asn1_member ri_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "params", .type = ASN_TYPE(ASN_SEQUENCE_WITH(ri_parameters)) },
	{ "maxKeyLen", .type = &asn1_integer, .optional = true },
};
static const struct asn1_type ri = { "RestrictedIdentificationInfo",
				     ASN_SEQUENCE_WITH(ri_members) };

static const struct asn1_member ri_domain_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "domainParameter", .type = &pkix_algorithm },
};
static const struct asn1_type ri_domain = { "RestrictedIdentificationDomainParameterInfo",
					    ASN_SEQUENCE_WITH(ri_domain_members) };

static const struct asn1_member card_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "urlCardInfo", .type = &asn1_ia5_string },
	{ "optionalCardInfoData", .type = &asn1_any, .optional = true },
};
static const struct asn1_type card = { "CardInfo", ASN_SEQUENCE_WITH(card_members) };

static const struct asn1_member privileged_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "privilegedTerminalInfos", .type = &security_infos_type },
};
static const struct asn1_type privileged = { "PrivilegedTerminalInfo",
					     ASN_SEQUENCE_WITH(privileged_members) };

static const struct asn1_member aa_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "version", .type = &asn1_integer },
	{ "signatureAlgorithm", .type = &asn1_oid },
};
static const struct asn1_type aa = { "ActiveAuthenticationInfo", ASN_SEQUENCE_WITH(aa_members) };

static const struct asn1_member directory_members[] = {
	{ "protocol", .type = &asn1_oid },
	{ "eFDIR", .type = &asn1_octet_string },
};
static const struct asn1_type directory = { "EFDIRInfo", ASN_SEQUENCE_WITH(directory_members) };

static const struct asn1_row infos[] = {
	{ PROTOCOL(1, 1), .type = &ca_public_key_info_type },
	{ PROTOCOL(1, 2), .type = &ca_public_key_info_type },
	{ PROTOCOL(2), .type = &ta_info_type },
	{ PROTOCOL(3, 1), .type = &ca_domain },
	{ PROTOCOL(3, 2), .type = &ca_domain },
	{ PROTOCOL(3), .type = &ca_info_type, .arcs = 2 },
	{ PROTOCOL(4), .type = &pace_domain, .arcs = 1 },
	{ PROTOCOL(4), .type = &pace, .arcs = 2 },
	{ PROTOCOL(5), .type = &ri_domain, .arcs = 1 },
	{ PROTOCOL(5), .type = &ri, .arcs = 2 },
	{ PROTOCOL(6), .type = &card },
	{ PROTOCOL(8), .type = &privileged },
	{ ASN_BYTES(ICAO_SECURITY, 5), .type = &aa },
	{ ASN_BYTES(ICAO_SECURITY, 13), .type = &directory },
};
const struct asn1_type security_info_type = { "SecurityInfo", .kind = ASN_SELECTED, ASN_ROWS(infos),
					      .element = ASN_TYPE(ASN_SEQUENCE_WITH(any_info)) };
const struct asn1_type security_infos_type = { "SecurityInfos", ASN_SET_OF(&security_info_type) };
