/* AlgorithmIdentifier and public keys (RFC 3279, 4055 and 5754; PKCS #3; TR-03110-3, A.2). */
#include "formats/asn1/pkix.h"
#include "formats/eac/oid.h"

#define ID_SHA1 0x2B, 14, 3, 2, 26
#define ID_RSA(arc) ASN_BYTES(PKCS, 1, arc)
#define ID_DSA ASN_BYTES(X9_57, 4, 1)
#define ID_DH_PKCS3 ASN_BYTES(PKCS, 3, 1)
#define ID_DH_X942 ASN_BYTES(0x2A, 0x86, 0x48, 0xCE, 0x3E, 2, 1)
#define SHA1_FIELDS TAG_OID, 5, ID_SHA1, TAG_NULL, 0
#define BY_OID(rows) .kind = ASN_DEFINED_BY, ASN_ROWS(rows), .element = &asn1_any

static const struct asn1_row hashes[] = {
	{ ASN_BYTES(ID_SHA1), .type = &asn1_null },
	{ ASN_BYTES(0x60, 0x86, 0x48, 1, 0x65, 3, 4, 2), .type = &asn1_null, .arcs = 1 },
};
static const struct asn1_member digest_algorithm[] = {
	{ "algorithm", .type = &asn1_oid },
	{ "parameters", .type = ASN_TYPE(BY_OID(hashes)), .optional = true },
};
const struct asn1_type pkix_digest_algorithm = { "AlgorithmIdentifier",
						 ASN_SEQUENCE_WITH(digest_algorithm) };

static const struct asn1_member pss_parameters[] = {
	{ "hashAlgorithm", .type = &pkix_digest_algorithm, ASN_EXPLICIT(0),
	  ASN_DEFAULT(SHA1_FIELDS) },
	{ "maskGenAlgorithm", .type = &pkix_algorithm, ASN_EXPLICIT(1),
	  ASN_DEFAULT(TAG_OID, 9, PKCS, 1, 8, TAG_SEQUENCE, 9, SHA1_FIELDS) },
	{ "saltLength", .type = &asn1_natural, ASN_EXPLICIT(2), ASN_DEFAULT(20) },
	{ "trailerField", .type = ASN_TYPE(.kind = ASN_INTEGER, ASN_RANGE(1, 1)), ASN_EXPLICIT(3),
	  ASN_DEFAULT(1) },
};
const struct asn1_type pkix_pss_parameters = { "RSASSA-PSS-params",
					       ASN_SEQUENCE_WITH(pss_parameters) };

static const struct asn1_member dss_parameters[] = {
	{ "p", .type = &asn1_integer },
	{ "q", .type = &asn1_integer },
	{ "g", .type = &asn1_integer },
};
const struct asn1_type pkix_dss_parameters = { "Dss-Parms", ASN_SEQUENCE_WITH(dss_parameters) };

static const struct asn1_member dh_parameters[] = {
	{ "prime", .type = &asn1_integer },
	{ "base", .type = &asn1_integer },
	{ "privateValueLength", .type = &asn1_integer, .optional = true },
};
const struct asn1_type pkix_dh_parameters = { "DHParameter", ASN_SEQUENCE_WITH(dh_parameters) };

static const struct asn1_member validation[] = {
	{ "seed", .type = &asn1_bit_string },
	{ "pgenCounter", .type = &asn1_integer },
};
static const struct asn1_member domain_parameters[] = {
	{ "p", .type = &asn1_integer },
	{ "g", .type = &asn1_integer },
	{ "q", .type = &asn1_integer },
	{ "j", .type = &asn1_integer, .optional = true },
	{ "validationParms", .type = ASN_TYPE(ASN_SEQUENCE_WITH(validation)), .optional = true },
};

static const struct asn1_member pentanomial[] = {
	{ "k1", .type = &asn1_integer },
	{ "k2", .type = &asn1_integer },
	{ "k3", .type = &asn1_integer },
};
static const struct asn1_row bases[] = {
	{ ASN_BYTES(X9_62, 1, 2, 3, 1), .type = &asn1_null },
	{ ASN_BYTES(X9_62, 1, 2, 3, 2), .type = &asn1_integer },
	{ ASN_BYTES(X9_62, 1, 2, 3, 3),
	  .type = ASN_TYPE("Pentanomial", ASN_SEQUENCE_WITH(pentanomial)) },
};
static const struct asn1_member characteristic_two[] = {
	{ "m", .type = &asn1_integer },
	{ "basis", .type = &asn1_oid },
	{ "parameters", .type = ASN_TYPE(BY_OID(bases)) },
};
static const struct asn1_row fields[] = {
	{ ASN_BYTES(X9_62, 1, 1), .type = &asn1_integer },
	{ ASN_BYTES(X9_62, 1, 2),
	  .type = ASN_TYPE("Characteristic-two", ASN_SEQUENCE_WITH(characteristic_two)) },
};
const struct asn1_type pkix_field_parameters = { BY_OID(fields) };

static const struct asn1_member field_id[] = {
	{ "fieldType", .type = &asn1_oid },
	{ "parameters", .type = &pkix_field_parameters },
};
static const struct asn1_member curve[] = {
	{ "a", .type = &asn1_octet_string },
	{ "b", .type = &asn1_octet_string },
	{ "seed", .type = &asn1_bit_string, .optional = true },
};
static const struct asn1_member ec_parameters[] = {
	{ "version", .type = &asn1_integer },
	{ "fieldID", .type = ASN_TYPE(ASN_SEQUENCE_WITH(field_id)) },
	{ "curve", .type = ASN_TYPE(ASN_SEQUENCE_WITH(curve)) },
	{ "base", .type = &asn1_octet_string },
	{ "order", .type = &asn1_integer },
	{ "cofactor", .type = &asn1_integer, .optional = true },
};
const struct asn1_type pkix_ec_parameters = { "ECParameters", ASN_SEQUENCE_WITH(ec_parameters) };

static const struct asn1_member ec_key_parameters[] = {
	{ "ecParameters", .type = &pkix_ec_parameters },
	{ "namedCurve", .type = &asn1_oid },
	{ "implicitlyCA", .type = &asn1_null },
};

static const struct asn1_row parameters[] = {
	{ ID_RSA(1), .type = &asn1_null },
	{ ID_RSA(5), .type = &asn1_null },
	{ ID_RSA(8), .type = &pkix_digest_algorithm },
	{ ID_RSA(10), .type = &pkix_pss_parameters },
	{ ID_RSA(11), .type = &asn1_null },
	{ ID_RSA(12), .type = &asn1_null },
	{ ID_RSA(13), .type = &asn1_null },
	{ ID_RSA(14), .type = &asn1_null },
	{ ASN_BYTES(X9_62, 2, 1),
	  .type = ASN_TYPE("EcpkParameters", ASN_CHOICE_OF(ec_key_parameters)) },
	{ ASN_BYTES(X9_62, 4, 1), .type = &asn1_null },
	{ ASN_BYTES(X9_62, 4, 3), .type = &asn1_null, .arcs = 1 },
	{ ID_DSA, .type = &pkix_dss_parameters },
	{ ID_DH_PKCS3, .type = &pkix_dh_parameters },
	{ ID_DH_X942, .type = ASN_TYPE("DomainParameters", ASN_SEQUENCE_WITH(domain_parameters)) },
	{ ASN_BYTES(BSI_DE, 1, 2), .type = &asn1_integer }, /* standardizedDomainParameters */
};
const struct asn1_type pkix_parameters = { BY_OID(parameters) };

static const struct asn1_member algorithm[] = {
	{ "algorithm", .type = &asn1_oid },
	{ "parameters", .type = &pkix_parameters, .optional = true },
};
const struct asn1_type pkix_algorithm = { "AlgorithmIdentifier", ASN_SEQUENCE_WITH(algorithm) };

static const struct asn1_member rsa_key[] = {
	{ "modulus", .type = &asn1_integer },
	{ "publicExponent", .type = &asn1_integer },
};
const struct asn1_type pkix_rsa_key = { "RSAPublicKey", ASN_SEQUENCE_WITH(rsa_key) };

static const struct asn1_type rsa_bits = { .kind = ASN_BIT_STRING, .element = &pkix_rsa_key };
static const struct asn1_type integer_bits = { .kind = ASN_BIT_STRING, .element = &asn1_integer };
static const struct asn1_row keys[] = {
	{ ID_RSA(1), .type = &rsa_bits },      { ID_RSA(10), .type = &rsa_bits },
	{ ID_DSA, .type = &integer_bits },     { ID_DH_PKCS3, .type = &integer_bits },
	{ ID_DH_X942, .type = &integer_bits },
};
const struct asn1_type pkix_key_bits = {
	.kind = ASN_DEFINED_BY, .tag = TAG_BIT_STRING, ASN_ROWS(keys), .element = &asn1_bit_string
};

static const struct asn1_member key_info[] = {
	{ "algorithm", .type = &pkix_algorithm, .selects = true },
	{ "subjectPublicKey", .type = &pkix_key_bits },
};
const struct asn1_type pkix_key_info = { "SubjectPublicKeyInfo", ASN_SEQUENCE_WITH(key_info) };
