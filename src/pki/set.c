/* Takes objects into a set: tells their kind, holds them to the limits, and unpacks lists. */
#include <stdlib.h>

#include "base/der.h"
#include "base/memory.h"
#include "formats/eac/oid.h"
#include "formats/x509/signer.h"
#include "pki/object.h"
#include "rules/lists/lists.h"

enum {
	TAG_SOD = 0x77,
	MOST_OBJECTS = 100000,
	MOST_JUDGED_ENTRIES = 20000 /* two bytes can be an entry, whose verdicts take 43 KiB */
};

const char *pki_profile_name(enum pki_profile profile)
{
	static const char *const names[PKI_PROFILE_COUNT] = {
		"none", "CSCA-Root",   "CSCA-Root-New", "CSCA-Link", "DS",
		"MLS",  "DLS",         "COMM",          "CRL",       "ML",
		"DL",   "defect-list", "black-list",
	};

	return names[profile];
}

bool pki_profile_from_name(const char *name, enum pki_profile *profile)
{
	for (*profile = PKI_ROOT; *profile < PKI_PROFILE_COUNT; (*profile)++) {
		if (text_equal_any_case(name, pki_profile_name(*profile)))
			return true;
	}
	return false;
}

struct pki_set *pki_set_new(void)
{
	struct pki_set *set = memory_alloc(1, sizeof(*set));

	pki_key_memos_new(set);
	return set;
}

void pki_set_free(struct pki_set *set)
{
	for (size_t i = 0; i < set->count; i++) {
		struct pki_object *object = set->objects[i];

		if (object->kind == KIND_LIST)
			cms_free(&object->cms);
		pki_outcomes_free(object);
		free(object->name);
		free(object);
	}
	memo_free(set->moduli);
	memo_free(set->dsa_domains);
	memo_free(set->curves);
	memo_free(set->points);
	free(set->index);
	free(set->objects);
	free(set);
}

/* Takes over `name`. A list is left for the caller to parse. */
static struct pki_object *add_object(struct pki_set *set, char *name, struct view der,
				     enum pki_kind kind)
{
	struct pki_object *object = memory_alloc(1, sizeof(*object));

	set->objects = memory_grow(set->objects, set->count, sizeof(struct pki_object *));
	object->number = set->count;
	set->objects[set->count++] = object;
	object->set = set;
	object->name = name;
	object->der = der;
	object->kind = kind;
	if (kind == KIND_CERTIFICATE)
		x509_parse(der, &object->x509);
	else if (kind == KIND_CRL)
		x509_parse_crl(der, &object->x509);
	return object;
}

static struct pki_object *add_input(struct pki_set *set, const struct pki_input *input,
				    enum pki_kind kind, enum pki_profile profile)
{
	struct pki_object *object = add_object(set, text_copy(input->name), input->der, kind);

	object->profile = profile;
	object->profile_given = input->profile != PKI_DETECT;
	object->state = input->state;
	object->judged = !input->issuer_only;
	object->named_as_issuer = input->issuer_only;
	return object;
}

/* For what is inside an OCTET STRING as much as for a file. */
static bool is_shallow(struct view der, struct view file, struct error *error)
{
	struct der_summary summary = der_summarise(der);

	return !summary.too_deep ||
	       error_set(error, "offset %td: nesting deeper than the limit of %d levels",
			 summary.structure.place.at - file.at, BER_DEEPEST);
}

static bool has_room(const struct pki_set *set, size_t count, struct error *error)
{
	return set->count + count <= MOST_OBJECTS ||
	       error_set(error, "more than the limit of %d objects in one run", MOST_OBJECTS);
}

static bool has_room_for_entries(const struct pki_set *set, const struct pki_input *input,
				 size_t count, struct error *error)
{
	if (input->entries && !input->issuer_only &&
	    set->judged_entries + count > MOST_JUDGED_ENTRIES)
		return error_set(
			error,
			"its %zu entries pass the limit of %d that --entries judges in one run",
			count, MOST_JUDGED_ENTRIES);
	return has_room(set, count + 2, error); /* with the list and its signer */
}

static bool is_within_limits(const struct x509 *certificate, struct view file, struct error *error)
{
	struct public_key key = x509_key(certificate, NULL);
	size_t bits = public_key_largest_bits(&key);
	struct view extensions = certificate->extensions;
	struct extension extension;

	while (extension_next(&extensions, &extension)) {
		if (!is_shallow(extension.value, file, error))
			return false;
	}
	return bits <= LARGEST_KEY_BITS ||
	       error_set(error, "offset %td: a key of %zu bits, beyond the limit of %d",
			 certificate->key_info.whole.at - file.at, bits, LARGEST_KEY_BITS);
}

static bool has_own_profile(const struct x509 *certificate)
{
	return extension_has_purpose(certificate->extensions, BYTES(ICAO_SECURITY, 9), true) ||
	       extension_has_purpose(certificate->extensions, BYTES(ICAO_SECURITY, 11), true);
}

static enum pki_add_status add_x509(struct pki_set *set, const struct pki_input *input,
				    struct error *error)
{
	struct x509 certificate;
	struct x509 crl;
	enum pki_profile profile = input->profile;

	x509_parse(input->der, &certificate);
	x509_parse_crl(input->der, &crl);
	bool certifies =
		ber_present(certificate.validity) || ber_present(certificate.tagged_extensions);
	if (profile == PKI_DETECT && !certifies &&
	    (ber_present(crl.this_update) || crl.extensions.size > 0))
		profile = PKI_CRL;
	if (profile == PKI_DETECT && !certifies &&
	    !(ber_present(certificate.version) && ber_present(certificate.serial))) {
		error_set(error,
			  "it is no certificate, CRL or list; --profile has it judged as one");
		return PKI_FOREIGN;
	}
	if (!input->issuer_only && (profile == PKI_DETECT || profile == PKI_DS) &&
	    has_own_profile(&certificate)) {
		error_set(error,
			  "it is a bar code or LDS2 signer, for which Part 5 has no profile");
		return PKI_FOREIGN;
	}
	if (!is_within_limits(profile == PKI_CRL ? &crl : &certificate, input->der, error))
		return PKI_REFUSED;
	add_input(set, input, profile == PKI_CRL ? KIND_CRL : KIND_CERTIFICATE, profile);
	return PKI_ADDED;
}

static enum pki_profile profile_of_type(struct tlv type)
{
	enum list_kind kind = LIST_MASTER;

	if (lists_kind_of(type.value, &kind))
		return kind == LIST_BLACK ? PKI_BLACK_LIST : PKI_DEFECT_LIST;
	if (ber_is_oid(type, OID_MASTER_LIST))
		return PKI_ML;
	return ber_is_oid(type, OID_DEVIATION_LIST) ? PKI_DL : PKI_DETECT;
}

/* A wrong content type is a defect under test, so two more witnesses are heard. */
static enum pki_profile detect_list(const struct cms *cms, const struct x509 *signer)
{
	enum pki_profile profile = profile_of_type(cms->content_type);

	if (profile == PKI_DETECT)
		profile = profile_of_type(cms_attribute_value(cms, OID_CONTENT_TYPE));
	if (profile != PKI_DETECT)
		return profile;
	if (extension_has_purpose(signer->extensions, OID_MASTER_LIST_SIGNER, false))
		return PKI_ML;
	if (extension_has_purpose(signer->extensions, OID_DEVIATION_LIST_SIGNER, false))
		return PKI_DL;
	return PKI_DETECT;
}

/* Takes over `cms`. */
static enum pki_add_status add_list(struct pki_set *set, const struct pki_input *input,
				    enum pki_profile profile, struct cms *cms, struct error *error)
{
	struct view entries =
		profile == PKI_ML ? master_list_of(cms->content).certificates.value : NO_BYTES;
	struct x509 signer;
	struct tlv entry;
	bool signed_inside = cms_find_signer(cms, &signer) > 0;

	if (!has_room_for_entries(set, input, ber_count(entries), error) ||
	    !is_within_limits(&signer, input->der, error) ||
	    !is_shallow(cms->content, cms->joined.at ? cms->content : input->der, error))
		return PKI_REFUSED;
	struct pki_object *list = add_input(set, input, KIND_LIST, profile);
	list->cms = *cms;
	*cms = (struct cms){ 0 };
	while (ber_next(&entries, &entry)) {
		char *name = text_format("%s#entry-%zu", input->name, ++list->entry_count);
		struct pki_object *certificate =
			add_object(set, name, entry.whole, KIND_CERTIFICATE);

		certificate->list = list;
		certificate->judged = list->judged && input->entries;
		set->judged_entries += certificate->judged;
	}
	if (signed_inside && profile <= PKI_DL) {
		list->signer = add_object(set, text_format("%s#signer", input->name),
					  signer.whole.whole, KIND_CERTIFICATE);
		list->signer->list = list;
		list->signer->profile = profile == PKI_ML ? PKI_MLS : PKI_DLS;
	}
	return PKI_ADDED;
}

/* The certificates of a .p7b file or of a bare master list, or the signer in EF.SOD. */
static enum pki_add_status add_carried(struct pki_set *set, const struct pki_input *input,
				       struct view certificates, struct error *error)
{
	bool several = ber_count(certificates) > 1;
	enum pki_add_status status = PKI_FOREIGN;
	struct pki_input inner = *input;
	struct tlv certificate;

	error_set(error, "it carries no certificate of its signer");
	for (size_t number = 1; ber_next(&certificates, &certificate); number++) {
		char *name = several ? text_format("%s#%zu", input->name, number)
				     : text_copy(input->name);

		inner.name = name;
		inner.der = certificate.whole;
		status = has_room(set, 1, error) ? add_x509(set, &inner, error) : PKI_REFUSED;
		free(name);
		if (status != PKI_ADDED)
			break;
	}
	return status;
}

static enum pki_add_status add_signed(struct pki_set *set, const struct pki_input *input,
				      struct cms *cms, struct error *error)
{
	struct pki_input as_signer = *input;
	struct x509 signer;

	cms_find_signer(cms, &signer);
	if (input->profile >= PKI_ML)
		return add_list(set, input, input->profile, cms, error);
	if (input->der.at[0] == TAG_SOD || ber_is_oid(cms->content_type, OID_LDS_SECURITY_OBJECT)) {
		if (!ber_present(signer.whole))
			signer_verify(cms, &signer, NULL); /* whatever its sid says */
		as_signer.profile = input->profile == PKI_DETECT ? PKI_DS : input->profile;
		return add_carried(set, &as_signer, signer.whole.whole, error);
	}
	enum pki_profile profile = detect_list(cms, &signer);
	if (profile != PKI_DETECT && input->profile == PKI_DETECT)
		return add_list(set, input, profile, cms, error);
	if (profile == PKI_DETECT && cms->signers.value.size == 0 &&
	    cms->certificates.value.size > 0)
		return add_carried(set, input, cms->certificates.value, error);
	if (input->profile != PKI_DETECT)
		error_set(error, "it is signed data, which the profile %s is not for",
			  pki_profile_name(input->profile));
	else
		error_set(error,
			  "it is signed data of the type %s, which no case is for; --profile has "
			  "it judged as a list",
			  ber_present(cms->content_type) ? oid_label(cms->content_type.value).text
							 : "none");
	return PKI_FOREIGN;
}

static enum pki_add_status add_unsigned(struct pki_set *set, const struct pki_input *input,
					struct error *error)
{
	struct master_list list = master_list_of(input->der);

	if (input->profile != PKI_DETECT || !ber_present(list.version) || ber_present(list.stray) ||
	    ber_first(list.certificates.value).tag != TAG_SEQUENCE)
		return add_x509(set, input, error);
	if (input->issuer_only)
		return add_carried(set, input, list.certificates.value, error);
	error_set(error, "it is the content of a master list without its signature; judge the "
			 "signed file, or give this one with --issuer");
	return PKI_FOREIGN;
}

enum pki_add_status pki_set_add(struct pki_set *set, const struct pki_input *input,
				struct error *error)
{
	struct tlv outer = ber_first(input->der);
	struct cms cms;

	if (!has_room(set, 1, error) || !is_shallow(input->der, input->der, error))
		return PKI_REFUSED;
	cms_parse(outer.tag == TAG_SOD ? outer.value : input->der, &cms);
	bool is_signed = input->profile >= PKI_ML || ber_present(cms.signed_data) ||
			 ber_is_oid(cms.outer_type, OID_SIGNED_DATA);
	enum pki_add_status status =
		is_signed ? add_signed(set, input, &cms, error) : add_unsigned(set, input, error);
	cms_free(&cms);
	return status;
}
