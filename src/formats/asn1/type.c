#include "formats/asn1/type.h"

const struct asn1_type asn1_any = { .kind = ASN_ANY };
const struct asn1_type asn1_boolean = { .kind = ASN_BOOLEAN };
const struct asn1_type asn1_integer = { .kind = ASN_INTEGER };
const struct asn1_type asn1_natural = { .kind = ASN_INTEGER, ASN_RANGE(0, ASN_MAX) };
const struct asn1_type asn1_bit_string = { .kind = ASN_BIT_STRING };
const struct asn1_type asn1_octet_string = { .kind = ASN_OCTET_STRING };
const struct asn1_type asn1_null = { .kind = ASN_NULL };
const struct asn1_type asn1_oid = { .kind = ASN_OID };
const struct asn1_type asn1_utf8_string = { .kind = ASN_UTF8_STRING };
const struct asn1_type asn1_printable_string = { .kind = ASN_PRINTABLE_STRING };
const struct asn1_type asn1_ia5_string = { .kind = ASN_IA5_STRING };
const struct asn1_type asn1_utc_time = { .kind = ASN_UTC_TIME };
const struct asn1_type asn1_generalized_time = { .kind = ASN_GENERALIZED_TIME };

static bool row_is_for(const struct asn1_row *row, struct view oid)
{
	size_t arcs = 0;

	if (!view_starts_with(oid, row->oid))
		return false;
	for (size_t i = row->oid.size; i < oid.size; i++)
		arcs += oid.at[i] < 0x80;
	return arcs == row->arcs;
}

const struct asn1_type *asn1_type_for(const struct asn1_type *type, struct view oid)
{
	for (size_t i = 0; i < type->count; i++) {
		if (row_is_for(&type->rows[i], oid))
			return type->rows[i].type;
	}
	return type->element;
}

const char *asn1_tag_name(uint32_t tag)
{
	static const char *const names[] = {
		[ASN_BOOLEAN] = "BOOLEAN",
		[ASN_INTEGER] = "INTEGER",
		[ASN_BIT_STRING] = "BIT STRING",
		[ASN_OCTET_STRING] = "OCTET STRING",
		[ASN_NULL] = "NULL",
		[ASN_OID] = "OBJECT IDENTIFIER",
		[ASN_ENUMERATED] = "ENUMERATED",
		[ASN_UTF8_STRING] = "UTF8String",
		[ASN_NUMERIC_STRING] = "NumericString",
		[ASN_PRINTABLE_STRING] = "PrintableString",
		[ASN_TELETEX_STRING] = "TeletexString",
		[ASN_IA5_STRING] = "IA5String",
		[ASN_UTC_TIME] = "UTCTime",
		[ASN_GENERALIZED_TIME] = "GeneralizedTime",
		[ASN_VISIBLE_STRING] = "VisibleString",
		[ASN_UNIVERSAL_STRING] = "UniversalString",
		[ASN_BMP_STRING] = "BMPString",
		[ASN_SEQUENCE] = "SEQUENCE",
		[ASN_SET] = "SET",
	};

	return tag < COUNT_OF(names) ? names[tag] : NULL;
}
