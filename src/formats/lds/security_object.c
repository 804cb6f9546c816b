#include "formats/lds/security_object.h"

#include "formats/x509/cms.h"

static const struct asn1_member algorithm[] = {
	{ "algorithm", .type = &asn1_oid },
	{ "parameters", .type = &asn1_any, .optional = true },
};

static const struct asn1_member group_hash[] = {
	{ "dataGroupNumber", .type = ASN_TYPE(.kind = ASN_INTEGER, ASN_RANGE(1, 16)) },
	{ "dataGroupHashValue", .type = &asn1_octet_string },
};

static const struct asn1_member version_info[] = {
	{ "ldsVersion", .type = &asn1_printable_string },
	{ "unicodeVersion", .type = &asn1_printable_string },
};

static const struct asn1_member members[] = {
	{ "version", .type = ASN_TYPE(.kind = ASN_INTEGER, ASN_RANGE(0, 1)) },
	{ "hashAlgorithm", .type = ASN_TYPE(ASN_SEQUENCE_WITH(algorithm)) },
	{ "dataGroupHashValues",
	  .type = ASN_TYPE(ASN_SEQUENCE_OF(ASN_TYPE(ASN_SEQUENCE_WITH(group_hash))),
			   ASN_SIZE(2, 16)) },
	{ "ldsVersionInfo", .type = ASN_TYPE(ASN_SEQUENCE_WITH(version_info)), .optional = true },
};

const struct asn1_type security_object_type = { "LDSSecurityObject", ASN_SEQUENCE_WITH(members) };

static bool read_hashes(struct view list, struct security_object *object)
{
	while (list.size > 0) {
		struct view fields = ber_take(&list, TAG_SEQUENCE).value;
		uint32_t number = 0;

		if (!ber_number(ber_take(&fields, TAG_INTEGER), &number))
			return false;
		enum lds_file file = lds_data_group(number);
		struct tlv hash = ber_take(&fields, TAG_OCTET_STRING);
		if (file == FILE_COUNT || !ber_present(hash))
			return false;
		if (object->hashes[file].at)
			object->repeated = file;
		object->hashes[file] = hash.value;
	}
	return true;
}

static bool read_fields(struct view fields, struct security_object *object)
{
	if (!ber_number(ber_take(&fields, TAG_INTEGER), &object->version))
		return false;
	object->algorithm = ber_take(&fields, TAG_SEQUENCE);
	struct tlv hashes = ber_take(&fields, TAG_SEQUENCE);
	struct view versions = ber_take(&fields, TAG_SEQUENCE).value;
	object->lds_version = ber_take(&versions, TAG_PRINTABLE_STRING).value;
	object->unicode_version = ber_take(&versions, TAG_PRINTABLE_STRING).value;
	return ber_present(hashes) && read_hashes(hashes.value, object);
}

void security_object_read(struct view sod, struct security_object *object)
{
	struct tlv outer;
	struct cms cms;

	*object = (struct security_object){ .repeated = FILE_COUNT };
	tlv_peek(sod, &outer);
	cms_parse(view_after(sod, outer.header.size), &cms);
	if (cms.content.at)
		buffer_set(&object->encoding, cms.content);
	cms_free(&cms);
	object->is_read = read_fields(ber_first(buffer_view(&object->encoding)).value, object);
}

void security_object_free(struct security_object *object)
{
	buffer_free(&object->encoding);
}
