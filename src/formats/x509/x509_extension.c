#include "formats/x509/x509_extension.h"

#define ID_CE(arc) { 0x55, 0x1D, arc }, 3
#define ID_PE(arc) { 0x2B, 6, 1, 5, 5, 7, 1, arc }, 8

static const struct {
	const char *name;
	uint8_t oid[9];
	size_t size;
} types[EXTENSION_TYPE_COUNT] = {
	[EXTENSION_OTHER] = { "other", { 0 }, 0 },
	[EXTENSION_AUTHORITY_KEY_ID] = { "AuthorityKeyIdentifier", ID_CE(35) },
	[EXTENSION_SUBJECT_KEY_ID] = { "SubjectKeyIdentifier", ID_CE(14) },
	[EXTENSION_KEY_USAGE] = { "KeyUsage", ID_CE(15) },
	[EXTENSION_PRIVATE_KEY_USAGE] = { "PrivateKeyUsagePeriod", ID_CE(16) },
	[EXTENSION_POLICIES] = { "CertificatePolicies", ID_CE(32) },
	[EXTENSION_POLICY_MAPPINGS] = { "PolicyMappings", ID_CE(33) },
	[EXTENSION_SUBJECT_ALT_NAME] = { "SubjectAltName", ID_CE(17) },
	[EXTENSION_ISSUER_ALT_NAME] = { "IssuerAltName", ID_CE(18) },
	[EXTENSION_DIRECTORY_ATTRIBUTES] = { "SubjectDirectoryAttributes", ID_CE(9) },
	[EXTENSION_BASIC_CONSTRAINTS] = { "BasicConstraints", ID_CE(19) },
	[EXTENSION_NAME_CONSTRAINTS] = { "NameConstraints", ID_CE(30) },
	[EXTENSION_POLICY_CONSTRAINTS] = { "PolicyConstraints", ID_CE(36) },
	[EXTENSION_EXTENDED_KEY_USAGE] = { "ExtKeyUsage", ID_CE(37) },
	[EXTENSION_DISTRIBUTION_POINTS] = { "CRLDistributionPoints", ID_CE(31) },
	[EXTENSION_INHIBIT_ANY_POLICY] = { "InhibitAnyPolicy", ID_CE(54) },
	[EXTENSION_FRESHEST_CRL] = { "FreshestCRL", ID_CE(46) },
	[EXTENSION_AUTHORITY_ACCESS] = { "AuthorityInfoAccess", ID_PE(1) },
	[EXTENSION_SUBJECT_ACCESS] = { "SubjectInfoAccess", ID_PE(11) },
	[EXTENSION_NAME_CHANGE] = { "NameChange", { ICAO_SECURITY, 6, 1 }, 7 },
	[EXTENSION_DOCUMENT_TYPE] = { "DocumentType", { ICAO_SECURITY, 6, 2 }, 7 },
	[EXTENSION_NETSCAPE_TYPE] = { "NetscapeCertificateType",
				      { 0x60, 0x86, 0x48, 1, 0x86, 0xF8, 0x42, 1, 1 },
				      9 },
	[EXTENSION_CRL_NUMBER] = { "CRLNumber", ID_CE(20) },
	[EXTENSION_DELTA_CRL] = { "DeltaCRLIndicator", ID_CE(27) },
	[EXTENSION_ISSUING_POINT] = { "IssuingDistributionPoint", ID_CE(28) },
	[EXTENSION_REASON_CODE] = { "ReasonCode", ID_CE(21) },
	[EXTENSION_HOLD_INSTRUCTION] = { "HoldInstructionCode", ID_CE(23) },
	[EXTENSION_INVALIDITY_DATE] = { "InvalidityDate", ID_CE(24) },
	[EXTENSION_CERTIFICATE_ISSUER] = { "CertificateIssuer", ID_CE(29) },
};

const char *extension_type_name(enum extension_type type)
{
	return types[type].name;
}

struct view extension_type_oid(enum extension_type type)
{
	return (struct view){ types[type].oid, types[type].size };
}

bool extension_next(struct view *extensions, struct extension *extension)
{
	struct view rest = *extensions;

	extension->whole = ber_take(&rest, TAG_SEQUENCE);
	struct view fields = extension->whole.value;
	extension->oid = ber_take(&fields, TAG_OID);
	extension->critical = ber_take(&fields, TAG_BOOLEAN);
	extension->value = ber_only(fields, TAG_OCTET_STRING).value;
	if (!ber_present(extension->oid) || !extension->value.at)
		return false;
	extension->type = EXTENSION_TYPE_COUNT - 1;
	while (extension->type != EXTENSION_OTHER &&
	       !view_equal(extension->oid.value, extension_type_oid(extension->type)))
		extension->type--;
	*extensions = rest;
	return true;
}

struct extension extension_find(struct view extensions, enum extension_type type)
{
	struct extension extension;

	while (extension_next(&extensions, &extension)) {
		if (extension.type == type)
			return extension;
	}
	return (struct extension){ 0 };
}

struct label extension_label(const struct extension *extension)
{
	if (extension->type == EXTENSION_OTHER)
		return oid_label(extension->oid.value);
	return label_format("%s", extension_type_name(extension->type));
}

static struct view content_of(struct view extensions, enum extension_type type, uint32_t tag)
{
	return ber_only(extension_find(extensions, type).value, tag).value;
}

struct view extension_subject_key_id(struct view extensions)
{
	return content_of(extensions, EXTENSION_SUBJECT_KEY_ID, TAG_OCTET_STRING);
}

struct view extension_authority_key_id(struct view extensions)
{
	struct view fields = content_of(extensions, EXTENSION_AUTHORITY_KEY_ID, TAG_SEQUENCE);

	return ber_take(&fields, 0x80).value;
}

unsigned extension_key_usage(struct view extensions)
{
	struct view bits =
		view_after(content_of(extensions, EXTENSION_KEY_USAGE, TAG_BIT_STRING), 1);
	unsigned usage = view_is_zero(view_after(bits, 2)) ? 0 : USAGE_UNDEFINED;

	for (unsigned bit = 0; bit < 16 && bit / 8 < bits.size; bit++) {
		if (bits.at[bit / 8] & 0x80U >> bit % 8)
			usage |= bit < 9 ? 1U << bit : USAGE_UNDEFINED;
	}
	return usage;
}

bool extension_says_ca(struct view extensions)
{
	struct view fields = content_of(extensions, EXTENSION_BASIC_CONSTRAINTS, TAG_SEQUENCE);

	return !view_is_zero(ber_take(&fields, TAG_BOOLEAN).value);
}

bool extension_has_purpose(struct view extensions, struct view purpose, bool or_below)
{
	struct view purposes = content_of(extensions, EXTENSION_EXTENDED_KEY_USAGE, TAG_SEQUENCE);
	struct tlv oid;

	while (ber_next(&purposes, &oid)) {
		if (oid.tag == TAG_OID && view_starts_with(oid.value, purpose) &&
		    (or_below || oid.value.size == purpose.size))
			return true;
	}
	return false;
}
