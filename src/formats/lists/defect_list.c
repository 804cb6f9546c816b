#include "formats/lists/defect_list.h"

#include "base/memory.h"
#include "formats/asn1/check.h"
#include "formats/asn1/lists.h"
#include "formats/eac/oid.h"
#include "formats/x509/cms.h"

#define DEFECT(category, number)                                                                   \
	{                                                                                          \
		(const uint8_t[]){ ID_DEFECT_LIST, (category), (number) }, 10                      \
	}

static const struct defect_info infos[DEFECT_UNKNOWN] = {
	{ "CertRevoked", DEFECT(CATEGORY_AUTHENTICATION, 1), TAKES_STATUS },
	{ "CertReplaced", DEFECT(CATEGORY_AUTHENTICATION, 2), TAKES_CERTIFICATE },
	{ "ChipAuthKeyRevoked", DEFECT(CATEGORY_AUTHENTICATION, 3), TAKES_NOTHING },
	{ "ActiveAuthKeyRevoked", DEFECT(CATEGORY_AUTHENTICATION, 4), TAKES_NOTHING },
	{ "ePassportDGMalformed", DEFECT(CATEGORY_EPASSPORT, 1), TAKES_DATA_GROUPS },
	{ "SODInvalid", DEFECT(CATEGORY_EPASSPORT, 2), TAKES_NOTHING },
	{ "eIDDGMalformed", DEFECT(CATEGORY_EID, 1), TAKES_DATA_GROUPS },
	{ "eIDIntegrity", DEFECT(CATEGORY_EID, 2), TAKES_NOTHING },
	{ "CardSecurityMalformed", DEFECT(CATEGORY_DOCUMENT, 1), TAKES_SECURITY_OBJECT },
	{ "ChipSecurityMalformed", DEFECT(CATEGORY_DOCUMENT, 2), TAKES_NOTHING },
	{ "PowerDownReq", DEFECT(CATEGORY_DOCUMENT, 3), TAKES_NOTHING },
};

static const char *const statuses[] = { "noIndication", "onHold", "testing", "revokedByIssuer",
					"revokedDLS" };

const struct defect_info *defect_info(enum defect_type type)
{
	return &infos[type];
}

static bool take_signer(struct view *from, struct defect *defect)
{
	struct view fields = ber_take(from, TAG_SEQUENCE).value;

	if (!fields.at) {
		defect->key_id = ber_take_string(from, TAG_SIGNER_KEY_ID);
		return ber_present(defect->key_id);
	}
	defect->issuer = ber_take(&fields, TAG_SEQUENCE);
	defect->serial = ber_only(fields, TAG_INTEGER);
	return ber_present(defect->issuer) && ber_present(defect->serial);
}

bool defect_next(struct view *defects, struct defect *defect)
{
	struct view rest = *defects;
	struct view fields = ber_take(&rest, TAG_SEQUENCE).value;

	*defect = (struct defect){ 0 };
	if (!take_signer(&fields, defect))
		return false;
	defect->certificate_hash = ber_take_string(&fields, TAG_OCTET_STRING);
	defect->known = ber_only(fields, TAG_SET).value;
	if (defect->known.at)
		*defects = rest;
	return defect->known.at != NULL;
}

bool known_defect_next(struct view *known, struct known_defect *found)
{
	struct view rest = *known;
	struct view fields = ber_take(&rest, TAG_SEQUENCE).value;
	struct view oid = ber_take(&fields, TAG_OID).value;
	struct view base = BYTES(ID_DEFECT_LIST);

	*found = (struct known_defect){ .oid = oid };
	if (oid.size == 0 ||
	    (fields.size > 0 && (!ber_next(&fields, &found->parameters) || fields.size > 0)))
		return false;
	while (found->type < DEFECT_UNKNOWN && !view_equal(oid, infos[found->type].oid))
		found->type++;
	if (view_starts_with(oid, base) && oid.size > base.size &&
	    oid.at[base.size] <= CATEGORY_DOCUMENT)
		found->category = oid.at[base.size];
	*known = rest;
	return true;
}

bool defect_list_check(struct view content, bool strictly, struct error *error)
{
	/* A signer is named as its certificate has it, and that may be the very defect. */
	static const struct asn1_type *const lenient[] = { &pkix_name, &pkix_serial_number,
							   &asn1_any, NULL };
	static const struct asn1_type *const strict[] = { &asn1_any, NULL };
	struct asn1_departure departure;

	return asn1_check_except(&defect_list_type, strictly ? strict : lenient, content, ASN_BER,
				 &departure) ||
	       error_set(error, "%s of the content", asn1_departure_in(&departure, content).text);
}

bool defect_list_parse(struct view content, struct defect_list *list, struct error *error)
{
	struct view fields = ber_first(content).value;

	*list = (struct defect_list){ 0 };
	ber_number(ber_take(&fields, TAG_INTEGER), &list->version);
	if (!defect_list_check(content, false, error))
		return false;
	list->hash = ber_take(&fields, TAG_OID).value;
	list->defects = ber_first(fields).value;
	list->count = ber_count(list->defects);
	return true;
}

bool defect_status(struct tlv parameters, uint32_t *status)
{
	return parameters.tag == TAG_STATUS_CODE && !tlv_integer_is_negative(parameters.value) &&
	       view_to_number(parameters.value, status);
}

struct parameters {
	const struct asn1_type *type;
	const char *text;
};

/* With its content and a signer, which the type leaves optional. */
static bool is_signed_data(struct view bytes)
{
	struct cms cms;
	bool whole = cms_parse(bytes, &cms);

	cms_free(&cms);
	return whole;
}

bool known_defect_check(const struct known_defect *known, struct error *error)
{
	static const struct parameters wanted[] = {
		[TAKES_STATUS] = { &defect_status_type, "a StatusCode of 0 to 4, or from 32" },
		[TAKES_CERTIFICATE] = { &pkix_certificate, "a certificate" },
		[TAKES_DATA_GROUPS] = { &passport_groups_type, "a SET of numbers from 1 to 16" },
		[TAKES_SECURITY_OBJECT] = { &cms_content_info_type,
					    "a security object, which is SignedData" },
	};
	static const struct parameters eid_groups = { &eid_groups_type,
						      "a SET of numbers from 1 to 22" };
	struct view given = known->parameters.whole;
	struct asn1_departure departure;

	if (known->type == DEFECT_UNKNOWN)
		return true;
	const struct defect_info *info = &infos[known->type];
	if (info->parameters == TAKES_NOTHING)
		return !given.at || error_set(error, "%s takes no parameter", info->name);
	const struct parameters *due =
		known->type == DEFECT_EID_DG_MALFORMED ? &eid_groups : &wanted[info->parameters];
	if (!asn1_check_except(due->type, pkix_open_types, given, ASN_BER, &departure))
		return error_set(error, "%s takes %s, but has %s", info->name, due->text,
				 asn1_departure_text(&departure).text);
	return info->parameters != TAKES_SECURITY_OBJECT || is_signed_data(given) ||
	       error_set(error, "%s takes %s", info->name, due->text);
}

struct label known_defect_label(const struct known_defect *known)
{
	return known->type == DEFECT_UNKNOWN ? oid_label(known->oid)
					     : label_format("%s", infos[known->type].name);
}

struct label defect_signer_label(const struct defect *defect)
{
	if (ber_present(defect->key_id))
		return label_format("the key %s", label_hex(defect->key_id.value).text);
	return label_format("number %s of %s", label_hex(defect->serial.value).text,
			    x509_name_label(defect->issuer).text);
}

struct label defect_status_label(uint32_t status)
{
	return status < COUNT_OF(statuses) ? label_format("%s", statuses[status])
					   : label_format("status %u", status);
}

static bool string_is(struct tlv string, struct view wanted)
{
	struct buffer joined = { 0 };
	bool equal = wanted.size > 0 && view_equal(ber_octets(string, &joined), wanted);

	buffer_free(&joined);
	return equal;
}

static bool names_signer(const struct defect *defect, struct tlv issuer, struct tlv serial,
			 struct view key_id)
{
	if (ber_present(defect->key_id))
		return string_is(defect->key_id, key_id);
	return ber_present(serial) && view_equal(defect->serial.value, serial.value) &&
	       x509_names_read_alike(defect->issuer, issuer);
}

bool defect_concerns(const struct defect_list *list, const struct defect *defect,
		     const struct x509 *certificate, struct tlv signer_id)
{
	struct view fields = signer_id.whole;
	struct defect named = { 0 };
	struct buffer digest = { 0 };
	enum hash hash = HASH_SHA256;

	take_signer(&fields, &named);
	if (!names_signer(defect, certificate->issuer, certificate->serial,
			  extension_subject_key_id(certificate->extensions)) &&
	    !names_signer(defect, named.issuer, named.serial, named.key_id.value))
		return false;
	/* Where the hash cannot tell signers apart, the entry is about all of that name. */
	if (!ber_present(defect->certificate_hash) || !ber_present(certificate->whole) ||
	    !hash_from_oid(list->hash, &hash))
		return true;
	hash_put(&digest, hash, certificate->whole.whole);
	bool same = string_is(defect->certificate_hash, buffer_view(&digest));
	buffer_free(&digest);
	return same;
}

void defect_list_put_known(struct buffer *known, struct view oid, struct view parameters)
{
	size_t start = known->size;

	tlv_put(known, TAG_OID, oid);
	buffer_put(known, parameters);
	tlv_wrap(known, start, TAG_SEQUENCE);
}

void defect_list_put_defect(struct buffer *defects, struct view signer, struct view hash,
			    struct view known)
{
	size_t start = defects->size;

	buffer_put(defects, signer);
	if (hash.size > 0)
		tlv_put(defects, TAG_OCTET_STRING, hash);
	tlv_put(defects, TAG_SET, known);
	tlv_wrap(defects, start, TAG_SEQUENCE);
}

void defect_list_encode(enum hash hash, struct view defects, struct buffer *content)
{
	size_t start = content->size;

	tlv_put_number(content, 0);
	tlv_put(content, TAG_OID, hash_oid(hash));
	tlv_put(content, TAG_SET, defects);
	tlv_wrap(content, start, TAG_SEQUENCE);
}
