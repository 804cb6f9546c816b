#include "formats/x509/cms.h"

#include "base/memory.h"
#include "formats/x509/armor.h"

static bool octets_fit(struct tlv object)
{
	return (object.tag & ~(uint32_t)TAG_CONSTRUCTED) == TAG_OCTET_STRING;
}

static bool signer_id_fits(struct tlv object)
{
	return object.tag == 0x80 || (object.tag == TAG_SEQUENCE && !algorithm_id_fits(object));
}

struct cms_signer cms_signer_of(struct tlv sequence)
{
	struct cms_signer signer = { .whole = sequence };
	const struct ber_field fields[] = {
		{ &signer.version, .tag = TAG_INTEGER },
		{ &signer.id, .fits = signer_id_fits },
		{ &signer.digest_algorithm, .fits = algorithm_id_fits },
		{ &signer.attributes, .tag = 0xA0 },
		{ &signer.algorithm, .fits = algorithm_id_fits },
		{ &signer.signature, .tag = TAG_OCTET_STRING },
		{ &signer.unsigned_attributes, .tag = 0xA1 },
	};

	if (sequence.tag != TAG_SEQUENCE)
		return (struct cms_signer){ 0 };
	signer.stray = ber_fields(sequence.value, fields, COUNT_OF(fields));
	return signer;
}

static void parse_content(struct cms *cms)
{
	struct tlv tagged;
	const struct ber_field fields[] = {
		{ &cms->content_type, .tag = TAG_OID },
		{ &tagged, .tag = 0xA0 },
	};
	const struct ber_field string = { &cms->content_string, .fits = octets_fit };

	cms->content_stray = ber_fields(cms->encapsulated.value, fields, COUNT_OF(fields));
	struct tlv stray = ber_fields(tagged.value, &string, 1);
	if (ber_present(stray))
		cms->content_stray = stray;
	cms->content = ber_octets(cms->content_string, &cms->joined);
}

static void parse_signed_data(struct cms *cms)
{
	const struct ber_field fields[] = {
		{ &cms->version, .tag = TAG_INTEGER },
		{ &cms->digest_algorithms, .tag = TAG_SET },
		{ &cms->encapsulated, .tag = TAG_SEQUENCE },
		{ &cms->certificates, .tag = 0xA0 },
		{ &cms->crls, .tag = 0xA1 },
		{ &cms->signers, .tag = TAG_SET },
	};

	cms->data_stray = ber_fields(cms->signed_data.value, fields, COUNT_OF(fields));
	parse_content(cms);
	cms->signer = cms_signer_of(ber_first(cms->signers.value));
}

bool cms_parse(struct view der, struct cms *cms)
{
	struct tlv tagged;
	const struct ber_field fields[] = {
		{ &cms->outer_type, .tag = TAG_OID },
		{ &tagged, .tag = 0xA0 },
	};
	const struct ber_field data = { &cms->signed_data, .tag = TAG_SEQUENCE };

	*cms = (struct cms){ .whole = ber_first(der) };
	if (cms->whole.tag != TAG_SEQUENCE)
		return false;
	cms->stray = ber_fields(cms->whole.value, fields, COUNT_OF(fields));
	struct tlv stray = ber_fields(tagged.value, &data, 1);
	if (ber_present(stray))
		cms->stray = stray;
	parse_signed_data(cms);
	return cms->whole.value.size == cms->whole.length &&
	       ber_is_oid(cms->outer_type, OID_SIGNED_DATA) && cms->content.at &&
	       ber_present(cms->signer.signature);
}

void cms_free(struct cms *cms)
{
	buffer_free(&cms->joined);
}

static bool cms_names_signer(const struct cms *cms, const struct x509 *certificate)
{
	struct tlv id = cms->signer.id;
	struct view fields = id.value;

	if (id.tag != TAG_SEQUENCE)
		return id.value.size > 0 &&
		       view_equal(id.value, extension_subject_key_id(certificate->extensions));
	struct tlv issuer = ber_take(&fields, TAG_SEQUENCE);
	struct tlv serial = ber_only(fields, TAG_INTEGER);
	return ber_present(issuer) && ber_present(serial) &&
	       view_equal(serial.value, certificate->serial.value) &&
	       x509_names_match(issuer, certificate->issuer);
}

size_t cms_find_signer(const struct cms *cms, struct x509 *certificate)
{
	struct view rest = cms->certificates.value;
	struct x509 candidate;
	struct tlv object;
	size_t count = 0;

	*certificate = (struct x509){ 0 };
	while (ber_next(&rest, &object)) {
		x509_parse(object.whole, &candidate);
		if (cms_names_signer(cms, &candidate) && count++ == 0)
			*certificate = candidate;
	}
	return count;
}

size_t cms_find_attribute(const struct cms *cms, struct view type, struct tlv *values)
{
	struct view rest = cms->signer.attributes.value;
	struct tlv attribute;
	size_t count = 0;

	*values = (struct tlv){ 0 };
	while (ber_next(&rest, &attribute)) {
		struct view fields = attribute.tag == TAG_SEQUENCE ? attribute.value : NO_BYTES;

		if (ber_is_oid(ber_take(&fields, TAG_OID), type) && count++ == 0)
			*values = ber_only(fields, TAG_SET);
	}
	return count;
}

struct tlv cms_attribute_value(const struct cms *cms, struct view type)
{
	struct tlv values;

	cms_find_attribute(cms, type, &values);
	return ber_first(values.value);
}

bool cms_signer_is_whole(const struct cms_signer *signer)
{
	return ber_present(signer->id) && ber_present(signer->digest_algorithm) &&
	       ber_present(signer->attributes) && ber_present(signer->algorithm) &&
	       ber_present(signer->signature);
}

uint8_t cms_signer_due_version(const struct cms_signer *signer)
{
	return signer->id.tag == TAG_SEQUENCE ? 1 : 3;
}

bool cms_put_digest(const struct cms *cms, struct buffer *digest)
{
	enum hash hash = HASH_SHA256;

	if (!cms->content.at ||
	    !hash_from_oid(algorithm_id_of(cms->signer.digest_algorithm).oid.value, &hash))
		return false;
	hash_put(digest, hash, cms->content);
	return true;
}

struct verification cms_verify_signature(const struct cms *cms, const struct public_key *key)
{
	const struct cms_signer *signer = &cms->signer;
	struct buffer retagged = { 0 };

	tlv_put(&retagged, TAG_SET, signer->attributes.value);
	struct verification result = x509_verify_bytes(
		key, signer->algorithm, signer->digest_algorithm,
		ber_present(signer->attributes) ? buffer_view(&retagged) : cms->content,
		signer->signature.value);
	buffer_free(&retagged);
	return result;
}

static bool attribute_is(const struct cms *cms, struct view type, uint32_t tag, struct view wanted)
{
	struct tlv values;

	return cms_find_attribute(cms, type, &values) == 1 && wanted.size > 0 &&
	       view_equal(ber_only(values.value, tag).value, wanted);
}

struct verification cms_verify(const struct cms *cms, const struct x509 *signer)
{
	struct public_key key = x509_key(signer, NULL);
	struct buffer digest = { 0 };

	if (!cms_put_digest(cms, &digest))
		return (struct verification){ PROOF_UNDECIDED,
					      "no content, or an unknown digest algorithm" };
	bool bound = attribute_is(cms, OID_MESSAGE_DIGEST, TAG_OCTET_STRING, buffer_view(&digest));
	buffer_free(&digest);
	if (ber_present(cms->signer.attributes) && !bound)
		return (struct verification){ PROOF_INVALID,
					      "content that differs from the signed digest" };
	if (ber_present(cms->signer.attributes) &&
	    !attribute_is(cms, OID_CONTENT_TYPE, TAG_OID, cms->content_type.value))
		return (struct verification){ PROOF_INVALID,
					      "a content type that differs from the signed one" };
	return cms_verify_signature(cms, &key);
}

struct verification cms_verify_signer(const struct x509 *signer, struct view csca)
{
	struct verification best = x509_no_issuer;
	struct x509 issuer;
	struct armor armor;
	struct error unused;
	bool decoded = armor_decode(csca, &armor, &unused);

	for (size_t i = 0; decoded && i < armor.count; i++) {
		if (x509_parse(armor.objects[i].der, &issuer))
			x509_try_issuer(signer, &issuer, &best);
	}
	armor_free(&armor);
	return best;
}

bool cms_check(const struct cms *cms, struct cms_kind kind, struct view csca, struct error *error)
{
	struct x509 signer;

	if (!view_equal(cms->content_type.value, kind.content_type))
		return error_set(error, "%s must have the content type %s, not %s", kind.name,
				 oid_label(kind.content_type).text,
				 oid_label(cms->content_type.value).text);
	if (cms_find_signer(cms, &signer) == 0)
		return error_set(error, "%s does not hold its signer's certificate", kind.name);
	struct verification result = cms_verify(cms, &signer);
	if (result.proof == PROOF_UNDECIDED)
		return error_set(error, "%s could not be verified, because of %s", kind.name,
				 result.detail);
	if (result.proof != PROOF_VALID)
		return error_set(error, "%s does not verify: %s", kind.name, result.detail);
	if (csca.size > 0)
		result = cms_verify_signer(&signer, csca);
	if (result.proof == PROOF_UNDECIDED)
		return error_set(error, "the signer of %s could not be verified, because of %s",
				 kind.name, result.detail);
	return result.proof == PROOF_VALID ||
	       error_set(error, "the signer of %s, %s, was not certified by the given CSCA",
			 kind.name, x509_name_label(signer.subject).text);
}

bool cms_open(struct view der, struct cms_kind kind, struct view csca, struct buffer *content,
	      struct error *error)
{
	struct cms cms;
	bool ok = cms_parse(der, &cms) ? cms_check(&cms, kind, csca, error)
				       : error_set(error, "%s is no whole SignedData", kind.name);

	buffer_set(content, ok ? cms.content : NO_BYTES);
	cms_free(&cms);
	return ok;
}

struct master_list master_list_of(struct view content)
{
	struct master_list list = { .whole = ber_first(content) };
	const struct ber_field fields[] = {
		{ &list.version, .tag = TAG_INTEGER },
		{ &list.certificates, .tag = TAG_SET },
	};

	if (list.whole.tag == TAG_SEQUENCE)
		list.stray = ber_fields(list.whole.value, fields, COUNT_OF(fields));
	return list;
}
