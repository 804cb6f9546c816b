#include "rules/doc9303/signed_file.h"

#include "formats/asn1/pkix.h"
#include "formats/asn1/signed_data.h"
#include "formats/lds/security_object.h"
#include "formats/x509/signer.h"

enum {
	SIGNER_LIMIT = 16
};

static struct view content_info_of(const struct rule_input *input)
{
	struct tlv outer;

	if (input->file != FILE_SOD)
		return without_padding(input->content);
	enum tlv_status status = tlv_peek(input->content, &outer);
	/* A wrong length of the object 77 is another case's failure. */
	if (status == TLV_OK && ber_present(ber_only(outer.value, TAG_SEQUENCE)))
		return outer.value;
	return view_after(input->content, outer.header.size);
}

bool open_signed_data(const struct rule_input *input, struct cms *cms, struct case_result *result)
{
	cms_parse(content_info_of(input), cms);
	return ber_present(cms->signed_data) ||
	       cannot_judge(input, "it holds no SignedData", result);
}

void judge_signed_data_syntax(const struct rule_input *input, struct case_result *result)
{
	static const struct asn1_type *const others[] = { &pkix_certificate, NULL };
	struct pass_result *pass = whole_file_pass(input, result);
	struct view bytes = content_info_of(input);
	struct view fields = ber_first(bytes).value;
	struct tlv type = ber_take(&fields, TAG_OID);

	if (step(pass, "content type", ber_is_oid(type, OID_SIGNED_DATA), "id-signedData",
		 ber_present(type) ? oid_label(type.value) : label_format("no ContentInfo")))
		step_der(pass, &cms_content_info_type, others, input->content, bytes);
	if (input->file != FILE_SOD) /* that has a case on its length */
		note_padding(input, result);
}

static const char *hash_flaw(struct algorithm_id id)
{
	enum hash hash = HASH_SHA1;

	if (!hash_from_oid(id.oid.value, &hash) || hash == HASH_SHA1)
		return "which is not permitted";
	if (ber_present(id.parameters) && id.parameters.tag != TAG_NULL)
		return "with parameters";
	return NULL;
}

bool step_hash_algorithm(struct pass_result *pass, const char *action, struct tlv algorithm,
			 struct case_result *result)
{
	struct algorithm_id id = algorithm_id_of(algorithm);
	struct label name = oid_label(id.oid.value);
	const char *flaw = hash_flaw(id);
	enum hash hash = HASH_SHA1;

	if (hash_from_oid(id.oid.value, &hash))
		name = label_format("%s", hash_name(hash));
	/* Note 2 of Doc 9303-10, 4.6.2.3 forbids it, and has every inspection system accept it. */
	if (id.parameters.tag == TAG_NULL)
		add_finding(result, "NULL parameters", "A digest algorithm has no parameters.",
			    label_format("%s: %s has NULL as parameters", pass->name, action));
	return step(pass, action, !flaw, "SHA-224, SHA-256, SHA-384 or SHA-512",
		    flaw ? label_format("%.100s, %s", name.text, flaw) : name);
}

/* The signer's own is judged with its SignerInfo, so that one wrong choice fails one case. */
static void step_digest_algorithms(struct pass_result *pass, const struct cms *cms,
				   struct case_result *result)
{
	struct view rest = cms->digest_algorithms.value;
	struct tlv shown = { 0 };
	struct tlv each;

	while (ber_next(&rest, &each)) {
		if (!view_equal(each.whole, cms->signer.digest_algorithm.whole) &&
		    (!ber_present(shown) || hash_flaw(algorithm_id_of(each))))
			shown = each;
	}
	if (ber_present(shown))
		step_hash_algorithm(pass, "digestAlgorithms", shown, result);
	else
		step_no_flaw(pass, "digestAlgorithms",
			     "the signer's, and no other but permitted ones",
			     cms->digest_algorithms.value.size > 0 ? NULL : "none");
}

/* Appendix D of Doc 9303-10 lets the older EF.SOD leave it out. */
static bool may_lack_certificate(const struct rule_input *input)
{
	struct security_object object;

	security_object_read(input->content, &object);
	bool may = input->file == FILE_SOD && object.version == 0;
	security_object_free(&object);
	return may;
}

static void steps_of_values(const struct rule_input *input, const struct cms *cms,
			    struct case_result *result)
{
	struct view type =
		input->file == FILE_SOD ? OID_LDS_SECURITY_OBJECT : OID_CARD_SECURITY_OBJECT;
	struct pass_result *pass = whole_file_pass(input, result);
	size_t certificates = ber_count(cms->certificates.value);
	size_t signers = ber_count(cms->signers.value);
	const char *name = lds_file_info(input->file)->name;

	step(pass, "version", view_equal(cms->version.value, BYTES(3)), "03",
	     label_hex(cms->version.value));
	step_digest_algorithms(pass, cms, result);
	step(pass, "eContentType", ber_is_oid(cms->content_type, type), oid_label(type).text,
	     oid_label(cms->content_type.value));
	step(pass, "eContent", cms->content.size > 0, "the signed object",
	     label_format("%zu bytes", cms->content.size));
	step(pass, "certificates", certificates > 0 || may_lack_certificate(input),
	     "that of the document signer, unless EF.SOD has version 0",
	     label_format("%zu", certificates));
	step(pass, "signerInfos", signers > 0, "at least one", label_format("%zu", signers));
	if (ber_present(cms->crls))
		add_finding(result, "crls", "A signed file carries no CRL.",
			    label_format("%s has the field crls", name));
	if (signers > 1)
		add_finding(result, "one signer", "A signed file has one SignerInfo.",
			    label_format("%s has %zu SignerInfos", name, signers));
}

void judge_signed_data_values(const struct rule_input *input, struct case_result *result)
{
	struct cms cms;

	if (open_signed_data(input, &cms, result) &&
	    (ber_present(cms.signers) || cms.signed_data.value.size == cms.signed_data.length ||
	     cannot_judge(input, "its SignedData is cut off", result)))
		steps_of_values(input, &cms, result);
	cms_free(&cms);
}

void for_each_signer(const struct rule_input *input, signer_check *check,
		     struct case_result *result)
{
	struct cms cms;
	struct tlv each;
	bool is_open = open_signed_data(input, &cms, result);
	struct view rest = cms.signers.value;
	size_t count = 0;

	while (is_open && count < SIGNER_LIMIT && ber_next(&rest, &each)) {
		struct label name =
			label_format("%s, signer %zu", lds_file_info(input->file)->name, ++count);

		cms.signer = cms_signer_of(each);
		check(input, &cms, case_add_pass(result, name.text), result);
	}
	if (is_open && count == 0)
		cannot_judge(input, "it has no whole SignerInfo", result);
	else if (count == SIGNER_LIMIT && rest.size > 0)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "there are more than the limit of %d signers", SIGNER_LIMIT);
	cms_free(&cms);
}

/* Absent if the sid is a key identifier. */
static struct tlv named_issuer(const struct cms *cms)
{
	return cms->signer.id.tag == TAG_SEQUENCE ? ber_first(cms->signer.id.value)
						  : (struct tlv){ 0 };
}

/* RFC 5280 lets the types of the strings differ. Issued passports also have another order. */
bool find_signer_certificate(const struct cms *cms, struct x509 *certificate)
{
	struct view rest = cms->certificates.value;
	struct tlv issuer = named_issuer(cms);
	struct view serial = view_after(cms->signer.id.value, issuer.whole.size);
	struct tlv each;

	if (cms_find_signer(cms, certificate) > 0)
		return true;
	while (ber_present(issuer) && ber_next(&rest, &each)) {
		if (x509_parse(each.whole, certificate) &&
		    view_equal(serial, certificate->serial.whole) &&
		    (x509_names_match(issuer, certificate->issuer) ||
		     signer_names_share_attributes(issuer, certificate->issuer)))
			return true;
	}
	return false;
}

void step_verification(struct pass_result *pass, const char *action, const char *expected,
		       enum proof proof, const char *detail)
{
	if (proof == PROOF_UNDECIDED)
		step_undecided(pass, action, expected,
			       label_format("it could not be verified, because of %s", detail));
	else
		step(pass, action, proof == PROOF_VALID, expected, label_format("%s", detail));
}

static bool lists_algorithm(const struct cms *cms)
{
	struct view wanted = algorithm_id_of(cms->signer.digest_algorithm).oid.value;
	struct view rest = cms->digest_algorithms.value;
	struct tlv each;

	while (ber_next(&rest, &each)) {
		if (view_equal(algorithm_id_of(each).oid.value, wanted))
			return true;
	}
	return false;
}

static void step_attribute(struct pass_result *pass, const char *name, const struct cms *cms,
			   struct view type, struct view wanted)
{
	struct tlv values;
	size_t count = cms_find_attribute(cms, type, &values);
	struct view value = ber_first(values.value).value;
	bool is_single = count == 1 && ber_count(values.value) == 1;
	struct label counts = label_format("%zu such attributes, the first with %zu values", count,
					   ber_count(values.value));

	if (is_single && wanted.size == 0)
		step_undecided(pass, name, "that of the content",
			       label_format("the content or its algorithm is missing or unknown"));
	else
		step(pass, name, is_single && view_equal(value, wanted),
		     label_format("one signed attribute, with %.130s", label_hex(wanted).text).text,
		     is_single ? label_hex(value) : counts);
}

static const char *signing_flaw(const struct cms_signer *signer)
{
	struct algorithm_id id = algorithm_id_of(signer->algorithm);
	struct signing_method method;

	if (!signing_method_of(signer->algorithm, signer->digest_algorithm, &method))
		return "an algorithm or parameters that Doc 9303-12 does not have";
	if (method.hash == HASH_SHA1)
		return "one with SHA-1";
	if (method.family == KEY_RSA && !method.pss && id.parameters.tag != TAG_NULL)
		return "RSA without NULL as its parameters";
	return NULL;
}

/* Issued passports have both, and some inspection systems get past them. */
static void note_habits(const struct cms *cms, const struct x509 *certificate, const char *name,
			struct case_result *result)
{
	struct tlv issuer = named_issuer(cms);
	struct signing_method method;
	enum hash digest = HASH_SHA1;

	if (ber_present(issuer) && !x509_names_match(issuer, certificate->issuer))
		add_finding(result, "issuer's name",
			    "A signer names its issuer as its certificate does.",
			    label_format("%s has the attributes of its issuer's name in another "
					 "order than its certificate",
					 name));
	if (hash_from_oid(algorithm_id_of(cms->signer.digest_algorithm).oid.value, &digest) &&
	    signing_method_of(cms->signer.algorithm, cms->signer.digest_algorithm, &method) &&
	    method.hash != digest)
		add_finding(result, "one hash", "A signer uses one hash algorithm (RFC 5652, 5.4).",
			    label_format("%s has %s as its digestAlgorithm, and %s in its "
					 "signatureAlgorithm",
					 name, hash_name(digest), hash_name(method.hash)));
}

static void check_signer(const struct rule_input *input, const struct cms *cms,
			 struct pass_result *pass, struct case_result *result)
{
	const struct cms_signer *signer = &cms->signer;
	uint8_t version = cms_signer_due_version(signer);
	struct buffer digest = { 0 };
	struct x509 certificate;
	bool is_found = find_signer_certificate(cms, &certificate);

	(void)input;
	step(pass, "version", view_equal(signer->version.value, BYTES(version)),
	     label_format("%02X, for this form of sid", version).text,
	     label_hex(signer->version.value));
	if (cms->certificates.value.size == 0)
		step_undecided(
			pass, "sid", "a certificate in the file",
			label_format("the file holds no certificate to verify the signature with"));
	else
		step_no_flaw(pass, "sid", "the name of a certificate in the file",
			     is_found ? NULL : "that of none");
	step_hash_algorithm(pass, "digestAlgorithm", signer->digest_algorithm, result);
	step_no_flaw(pass, "digestAlgorithms", "the signer's among them",
		     lists_algorithm(cms) ? NULL : "only others");
	step_attribute(pass, "contentType", cms, OID_CONTENT_TYPE, cms->content_type.value);
	cms_put_digest(cms, &digest);
	step_attribute(pass, "messageDigest", cms, OID_MESSAGE_DIGEST, buffer_view(&digest));
	buffer_free(&digest);
	step_no_flaw(pass, "signatureAlgorithm", "RSA, DSA or ECDSA with a permitted hash",
		     signing_flaw(signer));
	if (is_found) {
		struct public_key key = x509_key(&certificate, NULL);
		struct verification check = cms_verify_signature(cms, &key);

		step_verification(pass, "signature", "one by the key in that certificate",
				  check.proof, check.detail);
		note_habits(cms, &certificate, pass->name, result);
	}
}

void judge_signer_infos(const struct rule_input *input, struct case_result *result)
{
	for_each_signer(input, check_signer, result);
}
