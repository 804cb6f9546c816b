#include "formats/x509/signer.h"

enum {
	MOST_CANDIDATES = 16, /* each costs a verification */
	MOST_ATTRIBUTES = 64, /* of a name; they are compared in pairs */
};

bool signer_is_proven(struct verification verification)
{
	return verification.proof == PROOF_VALID || verification_only_lacks_null(verification);
}

static size_t count_attribute(struct tlv name, const struct name_attribute *wanted)
{
	struct name_walk walk = { .names = name.value };
	struct name_attribute each;
	size_t count = 0;

	while (x509_name_next(&walk, &each))
		count += !wanted || (view_equal(each.type.value, wanted->type.value) &&
				     x509_values_read_alike(each.value, wanted->value));
	return count;
}

bool signer_names_share_attributes(struct tlv a, struct tlv b)
{
	struct name_walk walk = { .names = a.value };
	struct name_attribute each;
	size_t count = count_attribute(a, NULL);

	if (count == 0 || count > MOST_ATTRIBUTES || count != count_attribute(b, NULL))
		return false;
	while (x509_name_next(&walk, &each)) {
		if (count_attribute(a, &each) != count_attribute(b, &each))
			return false;
	}
	return true;
}

static struct verification check_digest(const struct cms *cms)
{
	struct verification result = { .proof = PROOF_VALID };
	struct buffer digest = { 0 };
	struct tlv values;

	if (!cms_put_digest(cms, &digest))
		result = (struct verification){ .proof = PROOF_UNDECIDED,
						.detail = "an unknown digest algorithm" };
	else if (ber_present(cms->signer.attributes) &&
		 (cms_find_attribute(cms, OID_MESSAGE_DIGEST, &values) != 1 ||
		  !view_equal(ber_only(values.value, TAG_OCTET_STRING).value,
			      buffer_view(&digest))))
		result = (struct verification){
			.proof = PROOF_INVALID,
			.detail = "content that differs from the signed digest"
		};
	buffer_free(&digest);
	return result;
}

static struct verification verify_with(const struct cms *cms, const struct x509 *certificate)
{
	struct public_key key = x509_key(certificate, NULL);

	return cms_verify_signature(cms, &key);
}

/* The one that the sid names comes first, since several certificates may have the same key. */
static struct verification try_certificates(const struct cms *cms, struct x509 *certificate)
{
	struct verification result = { .proof = PROOF_INVALID,
				       .detail = "no certificate of its signer" };
	struct view rest = cms->certificates.value;
	struct tlv each;

	if (cms_find_signer(cms, certificate) > 0)
		result = verify_with(cms, certificate);
	bool is_named = ber_present(certificate->whole);
	for (size_t i = 0;
	     i < MOST_CANDIDATES && !signer_is_proven(result) && ber_next(&rest, &each); i++) {
		if (!x509_parse(each.whole, certificate))
			continue;
		struct verification other = verify_with(cms, certificate);
		if (!is_named || signer_is_proven(other))
			result = other;
	}
	return result;
}

enum proof signer_verify(const struct cms *cms, struct x509 *certificate, const char **detail)
{
	struct verification result = check_digest(cms);

	if (result.proof == PROOF_VALID)
		result = try_certificates(cms, certificate);
	if (signer_is_proven(result))
		return PROOF_VALID;
	*certificate = (struct x509){ 0 };
	if (detail)
		*detail = result.detail;
	return result.proof;
}

static const char *difference_of(struct tlv named, struct tlv issuer)
{
	if (x509_names_read_alike(named, issuer))
		return "in another string type or spelling than";
	if (signer_names_share_attributes(named, issuer))
		return "in another order than";
	return "otherwise than";
}

static void check_id(const struct cms *cms, const char *file, const struct x509 *certificate,
		     struct departures *departures)
{
	struct view fields = cms->signer.id.value;

	if (cms->signer.id.tag != TAG_SEQUENCE) {
		if (!view_equal(fields, extension_subject_key_id(certificate->extensions)))
			departures_add(departures,
				       "%s names its signer by the key identifier %s, which the "
				       "signer's certificate does not have (RFC 5652, 5.3)",
				       file, label_hex(fields).text);
		return;
	}
	struct tlv named = ber_take(&fields, TAG_SEQUENCE);
	struct view serial = ber_take(&fields, TAG_INTEGER).value;
	if (!view_equal(named.value, certificate->issuer.value))
		departures_add(departures,
			       "%s names its signer's issuer %s the certificate does: \"%s\" for "
			       "\"%s\" (RFC 5652, 5.3)",
			       file, difference_of(named, certificate->issuer),
			       x509_name_label(named).text,
			       x509_name_label(certificate->issuer).text);
	if (!view_equal(serial, certificate->serial.value))
		departures_add(departures,
			       "%s names its signer by the serial number %s, but the signer's "
			       "certificate has %s (RFC 5652, 5.3)",
			       file, label_hex(serial).text,
			       label_hex(certificate->serial.value).text);
}

static bool lists_digest(const struct cms *cms, struct view oid)
{
	struct tlv each;

	for (struct view rest = cms->digest_algorithms.value; ber_next(&rest, &each);) {
		if (view_equal(algorithm_id_of(each).oid.value, oid))
			return true;
	}
	return false;
}

static void check_hashes(const struct cms *cms, const char *file, struct departures *departures)
{
	const struct cms_signer *signer = &cms->signer;
	struct view oid = algorithm_id_of(signer->digest_algorithm).oid.value;
	struct signing_method method;
	enum hash digest = HASH_SHA1;

	if (!hash_from_oid(oid, &digest))
		return;
	if (signing_method_of(signer->algorithm, signer->digest_algorithm, &method) &&
	    method.hash != digest)
		departures_add(departures,
			       "%s names two hashes, %s as its digestAlgorithm and %s in its "
			       "signatureAlgorithm, where one is due (RFC 5652, 5.4)",
			       file, hash_name(digest), hash_name(method.hash));
	if (!lists_digest(cms, oid))
		departures_add(departures,
			       "%s is signed with %s, which its digestAlgorithms lack (RFC 5652, "
			       "5.1)",
			       file, hash_name(digest));
}

static void check_type(const struct cms *cms, struct cms_kind kind, struct departures *departures)
{
	struct view type = cms->content_type.value;
	struct view signed_type = cms_attribute_value(cms, OID_CONTENT_TYPE).value;

	if (!view_equal(type, kind.content_type))
		departures_add(departures, "%s has the content type %s, where Doc 9303 demands %s",
			       kind.name, oid_label(type).text, oid_label(kind.content_type).text);
	if (signed_type.size == 0)
		departures_add(departures,
			       "%s has no content type among its signed attributes (RFC 5652, 5.3)",
			       kind.name);
	else if (!view_equal(type, signed_type))
		departures_add(departures,
			       "%s has the content type %s, but signs %s (RFC 5652, 11.1)",
			       kind.name, oid_label(type).text, oid_label(signed_type).text);
}

void signer_find_departures(const struct cms *cms, struct cms_kind kind,
			    const struct x509 *certificate, struct departures *departures)
{
	struct verification verification = verify_with(cms, certificate);

	check_type(cms, kind, departures);
	check_id(cms, kind.name, certificate, departures);
	check_hashes(cms, kind.name, departures);
	if (verification.proof != PROOF_VALID && signer_is_proven(verification))
		departures_add(departures, "the signature of %s has %s", kind.name,
			       verification.detail);
}
