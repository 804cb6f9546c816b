#include "seal/rules/policy.h"

#include "base/memory.h"
#include "seal/format/values.h"

/* Returns false. The detail is set beforehand. */
static bool set_defect(struct validation *validation, enum seal_part part, enum flaw flaw)
{
	validation->defect = (struct defect){ .part = part, .flaw = flaw };
	validation->indication = defect_indication(validation->defect);
	return false;
}

static bool check_start(const struct seal *seal, struct validation *validation)
{
	struct error *detail = &validation->detail;
	struct signer_reference reference;
	struct c40_text country;

	if (!view_equal(seal->magic, BYTES(SEAL_MAGIC))) {
		error_set(detail, "the first byte is %s, not DC", label_hex(seal->magic).text);
		return set_defect(validation, PART_MAGIC, FLAW_INVALID);
	}
	if (!view_equal(seal->version, BYTES(SEAL_VERSION_3)) &&
	    !view_equal(seal->version, BYTES(SEAL_VERSION_4))) {
		error_set(detail, "the second byte is not 02 or 03");
		return set_defect(validation, PART_VERSION, FLAW_INVALID);
	}
	if (!seal_check_country(seal, &country, detail))
		return set_defect(validation, PART_COUNTRY, FLAW_INVALID);
	return seal_check_reference(seal, &reference, detail) ||
	       set_defect(validation, PART_SIGNER, FLAW_INVALID);
}

static bool check_profile(const struct seal *seal, struct validation *validation)
{
	uint8_t category = seal->category.at[0];
	enum seal_kind kind = seal_declared_kind(seal);

	if (kind == SEAL_OTHER) {
		error_set(&validation->detail,
			  "definition %02X with category %02X is not a visa or an ETD, but %s",
			  seal->definition.at[0], category, seal_other_profile_name(seal));
		bool is_known = category == VISA_CATEGORY || category == ETD_CATEGORY;
		return set_defect(validation, is_known ? PART_DEFINITION : PART_CATEGORY,
				  FLAW_INVALID);
	}
	error_set(&validation->detail, "an ETD must be of version 4");
	return kind == SEAL_VISA || seal->has_layout_4 ||
	       set_defect(validation, PART_VERSION, FLAW_INVALID);
}

static bool check_header(const struct seal *seal, struct validation *validation)
{
	if (!check_start(seal, validation))
		return false;
	if (seal->header_size == 0) {
		error_set(&validation->detail, "the seal ends within its header");
		return set_defect(validation, PART_MESSAGE, FLAW_MISSING);
	}
	if (!seal_check_date(seal->issued, &validation->detail))
		return set_defect(validation, PART_ISSUE_DATE, FLAW_INVALID);
	if (!seal_check_date(seal->signed_on, &validation->detail))
		return set_defect(validation, PART_SIGNING_DATE, FLAW_INVALID);
	return check_profile(seal, validation);
}

static bool check_zones(const struct seal *seal, struct validation *validation)
{
	const struct seal_field *signature = &seal->signature;

	error_set(&validation->detail, "%s", seal_end_label(seal).text);
	if (!seal_message_is_whole(seal))
		return set_defect(validation, PART_MESSAGE, FLAW_MALFORMED);
	if (signature->status == FIELD_ABSENT)
		return set_defect(validation, PART_SIGNATURE, FLAW_MISSING);
	if (seal->trailing.size > 0)
		error_set(&validation->detail, "%zu bytes follow the signature",
			  seal->trailing.size);
	if (signature->status != FIELD_WHOLE || !signature->is_shortest || seal->trailing.size > 0)
		return set_defect(validation, PART_SIGNATURE, FLAW_MALFORMED);
	return signature->length > 0 || set_defect(validation, PART_SIGNATURE, FLAW_EMPTY);
}

static enum seal_part part_of(enum seal_feature feature)
{
	static const enum seal_part parts[SEAL_FEATURE_COUNT] = {
		[FEATURE_MRZ_A] = PART_MRZ,
		[FEATURE_MRZ_B] = PART_MRZ,
		[FEATURE_ENTRIES] = PART_ENTRIES,
		[FEATURE_DURATION] = PART_DURATION,
		[FEATURE_PASSPORT] = PART_PASSPORT,
		[FEATURE_VISA_TYPE] = PART_VISA_TYPE,
		[FEATURE_ADDITIONAL] = PART_ADDITIONAL,
		[FEATURE_ETD_MRZ] = PART_MRZ,
	};

	return parts[feature];
}

/* What the features tell the later checks. */
struct content {
	unsigned parts; /* a bit for each that is present */
	bool has_unknown;
	struct c40_text mrz;
};

static bool check_value(const struct seal_field *field, enum seal_feature feature,
			struct content *content, struct error *detail)
{
	const struct feature_spec *spec = feature_spec(feature);
	struct c40_text number;

	if (field->length < spec->least || field->length > spec->most)
		return error_set(detail, "%s, where %s takes %s", seal_field_label(field).text,
				 spec->name, feature_size_label(feature).text);
	if (!field->is_shortest)
		return error_set(detail, "the length %s is not DER",
				 label_hex(field->length_bytes).text);
	if (feature == FEATURE_PASSPORT)
		return c40_decode(field->value, &number, detail) &&
		       seal_check_passport_number(number.text, detail);
	return !feature_is_mrz(feature) || (c40_decode(field->value, &content->mrz, detail) &&
					    seal_check_mrz(feature, content->mrz.text, detail));
}

static bool check_features(const struct seal *seal, struct content *content,
			   struct validation *validation)
{
	static const enum seal_part required[] = { PART_MRZ, PART_DURATION, PART_PASSPORT };
	enum seal_kind kind = seal_declared_kind(seal);

	for (size_t i = 0; i < seal->feature_count; i++) {
		const struct seal_field *field = &seal->features[i];
		enum seal_feature feature = feature_by_tag(kind, field->tag);

		content->has_unknown |= feature == SEAL_FEATURE_COUNT;
		if (feature == SEAL_FEATURE_COUNT)
			continue;
		error_set(&validation->detail, "the second is %s", seal_field_label(field).text);
		if (content->parts & 1U << part_of(feature))
			return set_defect(validation, part_of(feature), FLAW_REPEATED);
		content->parts |= 1U << part_of(feature);
		if (!check_value(field, feature, content, &validation->detail))
			return set_defect(validation, part_of(feature), FLAW_INVALID);
	}
	error_set(&validation->detail, "the profile requires it");
	for (size_t i = 0; i < (kind == SEAL_VISA ? COUNT_OF(required) : 1); i++) {
		if (!(content->parts & 1U << required[i]))
			return set_defect(validation, required[i], FLAW_MISSING);
	}
	return true;
}

/* A single letter stands for every code that starts with it. */
static bool may_sign(const struct x509 *signer, const char *mrz)
{
	struct extension extension = extension_find(signer->extensions, EXTENSION_DOCUMENT_TYPE);
	struct view fields = ber_only(extension.value, TAG_SEQUENCE).value;
	struct tlv type;

	if (!ber_present(extension.whole))
		return true;
	ber_take(&fields, TAG_INTEGER);
	for (struct view types = ber_take(&fields, TAG_SET).value; ber_next(&types, &type);) {
		if (type.value.size > 0 &&
		    view_starts_with(view_head(view_of_text(mrz), 2), type.value))
			return true;
	}
	return false;
}

static bool is_current(const struct known_certificate *certificate, struct date day,
		       struct error *detail)
{
	struct date first = x509_time_of(certificate->x509.not_before).date;
	struct date last = x509_time_of(certificate->x509.not_after).date;

	return (date_compare(first, day) <= 0 && date_compare(day, last) <= 0) ||
	       error_set(detail, "%s is valid from %s to %s", certificate->source,
			 date_label(first).text, date_label(last).text);
}

static enum indication check_signer(const struct seal *seal, const struct content *content,
				    const struct known_certificate *signer, struct date day,
				    struct error *detail)
{
	error_set(detail, "no trusted CSCA has signed %s", signer->source);
	if (signer->trust == TRUST_NONE)
		return INDICATION_UNTRUSTED_CERTIFICATE;
	error_set(detail, "%s is not for documents of type %.2s", signer->source,
		  content->mrz.text);
	if (!may_sign(&signer->x509, content->mrz.text))
		return INDICATION_INVALID_DOCUMENTTYPE;
	if (!is_current(signer, day, detail))
		return INDICATION_EXPIRED_CERTIFICATE;
	error_set(detail, "%s is on a CRL", signer->source);
	if (signer->is_revoked)
		return INDICATION_REVOKED_CERTIFICATE;
	error_set(detail, "the key of %s is not one on a prime curve", signer->source);
	if (!signer->key || !seal_verify(seal, signer->key, detail))
		return INDICATION_INVALID_SIGNATURE;
	if (signer->issuer && !is_current(signer->issuer, day, detail))
		return INDICATION_UNTRUSTED_CERTIFICATE;
	error_set(detail, "signed with %s%s", signer->source,
		  signer->issuer ? "" : ", which is trusted as given, without a CSCA");
	return content->has_unknown ? INDICATION_UNKNOWN_FEATURE : INDICATION_NONE;
}

/* NULL unless the signer's check stopped at a signature that cannot be verified here. */
static const char *doubt_about(const struct known_certificate *signer, enum indication indication)
{
	if (indication == INDICATION_UNTRUSTED_CERTIFICATE && signer->trust == TRUST_NONE)
		return signer->doubt;
	if (indication == INDICATION_INVALID_SIGNATURE && !signer->key)
		return key_unsupported(signer->x509.key_info.whole);
	return NULL;
}

/* Of several certificates that fit the reference, a trusted one has the say. */
static void check_signature(const struct seal *seal, const struct content *content,
			    const struct keyring *keyring, struct date day,
			    struct validation *validation)
{
	const struct known_certificate *signer = NULL;
	struct signer_reference reference;
	bool has_trusted_result = false;
	struct error doubt = { "" };

	seal_read_reference(seal, &reference, &validation->detail);
	validation->indication = INDICATION_UNKNOWN_CERTIFICATE;
	error_set(&validation->detail, "no certificate has C=%.2s, CN=%s and the serial number %s",
		  reference.signer, reference.signer + 2, reference.serial);
	while (!validation_is_valid(validation) &&
	       (signer = keyring_next_signer(keyring, &reference, signer))) {
		if (has_trusted_result && signer->trust == TRUST_NONE)
			continue;
		has_trusted_result |= signer->trust != TRUST_NONE;
		validation->indication =
			check_signer(seal, content, signer, day, &validation->detail);
		if (doubt_about(signer, validation->indication))
			error_set(&doubt, "the seal could not be verified with %s, because of %s",
				  signer->source, doubt_about(signer, validation->indication));
	}
	validation->is_undecided = !validation_is_valid(validation) && error_is_set(&doubt);
	if (validation->is_undecided)
		validation->detail = doubt;
	else if (validation->indication == INDICATION_INVALID_SIGNATURE)
		set_defect(validation, PART_SIGNATURE, FLAW_INVALID);
}

struct validation seal_validate(const struct seal *seal, const struct keyring *keyring,
				struct date day)
{
	struct validation validation = { 0 };
	struct content content = { 0 };

	if (check_header(seal, &validation) && check_zones(seal, &validation) &&
	    check_features(seal, &content, &validation))
		check_signature(seal, &content, keyring, day, &validation);
	return validation;
}

bool validation_is_valid(const struct validation *validation)
{
	return validation->indication <= INDICATION_UNKNOWN_FEATURE;
}

const char *validation_trust_level(const struct validation *validation)
{
	if (validation_is_valid(validation))
		return "trustable";
	if (validation->indication <= INDICATION_EXPIRED_CERTIFICATE)
		return "medium fraud potential";
	return "high fraud potential";
}
