/* Distinguished names and GeneralName (RFC 5280, appendix A; X.520; RFC 2798, 4519, 4524; PKCS #9).
 */
#include "formats/asn1/pkix.h"
#include "formats/eac/oid.h"

#define ID_AT(arc) ASN_BYTES(0x55, 4, arc)
#define ID_PILOT(arc) ASN_BYTES(0x09, 0x92, 0x26, 0x89, 0x93, 0xF2, 0x2C, 100, 1, arc)
#define ID_PERSON(...) ASN_BYTES(0x60, 0x86, 0x48, 1, 0x86, 0xF8, 0x42, 3, 1, __VA_ARGS__)
#define ID_JURISDICTION(arc) ASN_BYTES(0x2B, 6, 1, 4, 1, 0x82, 0x37, 60, 2, 1, arc)
#define STRING(kind_, most) ASN_TYPE(.kind = (kind_), ASN_SIZE(1, most))

static const struct asn1_member directory_strings[] = {
	{ "teletexString", .type = STRING(ASN_TELETEX_STRING, ASN_MAX) },
	{ "printableString", .type = STRING(ASN_PRINTABLE_STRING, ASN_MAX) },
	{ "universalString", .type = STRING(ASN_UNIVERSAL_STRING, ASN_MAX) },
	{ "utf8String", .type = STRING(ASN_UTF8_STRING, ASN_MAX) },
	{ "bmpString", .type = STRING(ASN_BMP_STRING, ASN_MAX) },
};
const struct asn1_type pkix_directory_string = { "DirectoryString",
						 ASN_CHOICE_OF(directory_strings) };
static const struct asn1_type up_to_64 = { "DirectoryString", ASN_CHOICE_OF(directory_strings),
					   ASN_SIZE(1, 64) };
static const struct asn1_type up_to_128 = { "DirectoryString", ASN_CHOICE_OF(directory_strings),
					    ASN_SIZE(1, 128) };

const struct asn1_type pkix_country = { .kind = ASN_PRINTABLE_STRING, ASN_SIZE(2, 2) };
const struct asn1_type pkix_serial_attribute = { .kind = ASN_PRINTABLE_STRING, ASN_SIZE(1, 64) };

static const struct asn1_type numeric_string = { .kind = ASN_NUMERIC_STRING };
static const struct asn1_member pkcs9_strings[] = {
	{ "ia5String", .type = STRING(ASN_IA5_STRING, 255) },
	{ "directoryString", .type = &pkix_directory_string },
};

static const struct asn1_row attributes[] = {
	{ ID_AT(6), .type = &pkix_country },
	{ ID_AT(3), .type = &up_to_64 },  /* commonName */
	{ ID_AT(10), .type = &up_to_64 }, /* organizationName */
	{ ID_AT(11), .type = &up_to_64 }, /* organizationalUnitName */
	{ ID_AT(5), .type = &pkix_serial_attribute },
	{ ID_AT(7), .type = &up_to_128 },              /* localityName */
	{ ID_AT(8), .type = &up_to_128 },              /* stateOrProvinceName */
	{ ID_AT(2), .type = &pkix_directory_string },  /* knowledgeInformation */
	{ ID_AT(4), .type = &pkix_directory_string },  /* surname */
	{ ID_AT(9), .type = &pkix_directory_string },  /* streetAddress */
	{ ID_AT(12), .type = &up_to_64 },              /* title */
	{ ID_AT(13), .type = &pkix_directory_string }, /* description */
	{ ID_AT(15), .type = &pkix_directory_string }, /* businessCategory */
	{ ID_AT(16), .type = ASN_TYPE("PostalAddress", ASN_SEQUENCE_OF(&pkix_directory_string)) },
	{ ID_AT(17), .type = &pkix_directory_string },             /* postalCode */
	{ ID_AT(18), .type = &pkix_directory_string },             /* postOfficeBox */
	{ ID_AT(19), .type = &pkix_directory_string },             /* physicalDeliveryOfficeName */
	{ ID_AT(20), .type = &asn1_printable_string },             /* telephoneNumber */
	{ ID_AT(24), .type = &numeric_string },                    /* x121Address */
	{ ID_AT(25), .type = &numeric_string },                    /* internationalISDNNumber */
	{ ID_AT(27), .type = &asn1_printable_string },             /* destinationIndicator */
	{ ID_AT(41), .type = &pkix_directory_string },             /* name */
	{ ID_AT(42), .type = &pkix_directory_string },             /* givenName */
	{ ID_AT(43), .type = &pkix_directory_string },             /* initials */
	{ ID_AT(44), .type = &pkix_directory_string },             /* generationQualifier */
	{ ID_AT(45), .type = &asn1_bit_string },                   /* uniqueIdentifier */
	{ ID_AT(46), .type = &asn1_printable_string },             /* dnQualifier */
	{ ID_AT(51), .type = &pkix_directory_string },             /* houseIdentifier */
	{ ID_AT(54), .type = &pkix_directory_string },             /* dmdName */
	{ ID_AT(65), .type = &up_to_128 },                         /* pseudonym */
	{ ID_AT(97), .type = &pkix_directory_string },             /* organizationIdentifier */
	{ ID_PILOT(1), .type = &pkix_directory_string },           /* uid */
	{ ID_PILOT(3), .type = &asn1_ia5_string },                 /* mail */
	{ ID_PILOT(4), .type = &pkix_directory_string },           /* info */
	{ ID_PILOT(5), .type = &pkix_directory_string },           /* drink */
	{ ID_PILOT(6), .type = &pkix_directory_string },           /* roomNumber */
	{ ID_PILOT(8), .type = &pkix_directory_string },           /* userClass */
	{ ID_PILOT(9), .type = &pkix_directory_string },           /* host */
	{ ID_PILOT(11), .type = &pkix_directory_string },          /* documentIdentifier */
	{ ID_PILOT(12), .type = &pkix_directory_string },          /* documentTitle */
	{ ID_PILOT(13), .type = &pkix_directory_string },          /* documentVersion */
	{ ID_PILOT(15), .type = &pkix_directory_string },          /* documentLocation */
	{ ID_PILOT(20), .type = &asn1_printable_string },          /* homePhone */
	{ ID_PILOT(25), .type = &asn1_ia5_string },                /* domainComponent */
	{ ID_PILOT(37), .type = &asn1_ia5_string },                /* associatedDomain */
	{ ID_PILOT(40), .type = &pkix_directory_string },          /* personalTitle */
	{ ID_PILOT(41), .type = &asn1_printable_string },          /* mobile */
	{ ID_PILOT(42), .type = &asn1_printable_string },          /* pager */
	{ ID_PILOT(43), .type = &pkix_directory_string },          /* friendlyCountryName */
	{ ID_PILOT(44), .type = &pkix_directory_string },          /* uniqueIdentifier */
	{ ID_PILOT(45), .type = &pkix_directory_string },          /* organizationalStatus */
	{ ID_PILOT(48), .type = &pkix_directory_string },          /* buildingName */
	{ ID_PILOT(56), .type = &pkix_directory_string },          /* documentPublisher */
	{ ID_PERSON(1), .type = &pkix_directory_string },          /* carLicense */
	{ ID_PERSON(2), .type = &pkix_directory_string },          /* departmentNumber */
	{ ID_PERSON(3), .type = &pkix_directory_string },          /* employeeNumber */
	{ ID_PERSON(4), .type = &pkix_directory_string },          /* employeeType */
	{ ID_PERSON(39), .type = &pkix_directory_string },         /* preferredLanguage */
	{ ID_PERSON(0x81, 0x71), .type = &pkix_directory_string }, /* displayName, 241 */
	{ ID_JURISDICTION(1), .type = &up_to_128 },                /* jurisdictionLocalityName */
	{ ID_JURISDICTION(2), .type = &up_to_128 }, /* jurisdictionStateOrProvinceName */
	{ ID_JURISDICTION(3), .type = ASN_TYPE(.kind = ASN_PRINTABLE_STRING,
					       ASN_SIZE(2, 2)) }, /* jurisdictionCountryName */
	{ ASN_BYTES(PKCS, 9, 1), .type = STRING(ASN_IA5_STRING, 255) }, /* emailAddress */
	{ ASN_BYTES(PKCS, 9, 2),
	  .type = ASN_TYPE("PKCS9String", ASN_CHOICE_OF(pkcs9_strings)) }, /* unstructuredName */
	{ ASN_BYTES(PKCS, 9, 8), .type = &pkix_directory_string },         /* unstructuredAddress */
};
const struct asn1_type pkix_attribute_value = { .kind = ASN_DEFINED_BY,
						ASN_ROWS(attributes),
						.element = &asn1_any };

bool pkix_has_directory_string(struct view attribute_type)
{
	return asn1_type_for(&pkix_attribute_value, attribute_type)->members == directory_strings;
}

static const struct asn1_member type_and_value[] = {
	{ "type", .type = &asn1_oid },
	{ "value", .type = &pkix_attribute_value },
};
static const struct asn1_type attribute = { "AttributeTypeAndValue",
					    ASN_SEQUENCE_WITH(type_and_value) };
const struct asn1_type pkix_relative_name = { "RelativeDistinguishedName", ASN_SET_OF(&attribute),
					      ASN_SIZE(1, ASN_MAX) };
const struct asn1_type pkix_name = { "Name", ASN_SEQUENCE_OF(&pkix_relative_name) };

static const struct asn1_member another_name[] = {
	{ "type-id", .type = &asn1_oid },
	{ "value", .type = &asn1_any, ASN_EXPLICIT(0) },
};

/* The attributes of X.400 are not told apart. */
static const struct asn1_member or_address[] = {
	{ "built-in-standard-attributes", .type = ASN_TYPE(ASN_SEQUENCE_OF(&asn1_any)) },
	{ "built-in-domain-defined-attributes", .type = ASN_TYPE(ASN_SEQUENCE_OF(&asn1_any)),
	  .optional = true },
	{ "extension-attributes", .type = ASN_TYPE(ASN_SET_OF(&asn1_any)), .optional = true },
};

static const struct asn1_member edi_party_name[] = {
	{ "nameAssigner", .type = &pkix_directory_string, ASN_EXPLICIT(0), .optional = true },
	{ "partyName", .type = &pkix_directory_string, ASN_EXPLICIT(1) },
};

static const struct asn1_member general_name[] = {
	{ "otherName", .type = ASN_TYPE(ASN_SEQUENCE_WITH(another_name)), ASN_IMPLICIT(0) },
	{ "rfc822Name", .type = &asn1_ia5_string, ASN_IMPLICIT(1) },
	{ "dNSName", .type = &asn1_ia5_string, ASN_IMPLICIT(2) },
	{ "x400Address", .type = ASN_TYPE(ASN_SEQUENCE_WITH(or_address)), ASN_IMPLICIT(3) },
	{ "directoryName", .type = &pkix_name, ASN_EXPLICIT(4) },
	{ "ediPartyName", .type = ASN_TYPE(ASN_SEQUENCE_WITH(edi_party_name)), ASN_IMPLICIT(5) },
	{ "uniformResourceIdentifier", .type = &asn1_ia5_string, ASN_IMPLICIT(6) },
	{ "iPAddress", .type = &asn1_octet_string, ASN_IMPLICIT(7) },
	{ "registeredID", .type = &asn1_oid, ASN_IMPLICIT(8) },
};
const struct asn1_type pkix_general_name = { "GeneralName", ASN_CHOICE_OF(general_name) };
const struct asn1_type pkix_general_names = { "GeneralNames", ASN_SEQUENCE_OF(&pkix_general_name),
					      ASN_SIZE(1, ASN_MAX) };
