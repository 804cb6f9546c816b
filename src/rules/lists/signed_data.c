/*
 * Appendix C: the profile of the SignedData around a list. It reads the same view as Part 5's cases
 * in pki/cases/signed_data.c, but allows what those fail: BER, SHA-1, several signers and digests.
 */
#include "formats/asn1/signed_data.h"
#include "base/der.h"
#include "formats/asn1/check.h"
#include "rules/lists/list_rule.h"

static struct label presence(struct tlv object)
{
	return label_format("%s", ber_present(object) ? "it is there" : "it is missing");
}

static struct label number_label(struct tlv integer)
{
	return ber_present(integer) ? label_hex(integer.value) : presence(integer);
}

/* Adds a step, which fails, only if the bytes depart from the type in BER. */
static bool has_syntax(const struct list_input *input, struct pass_result *pass, const char *action,
		       const struct asn1_type *type, const struct asn1_type *const *others,
		       struct view bytes)
{
	struct asn1_departure departure;

	if (asn1_check_except(type, others, bytes, ASN_BER, &departure))
		return true;
	pass_add_step(pass, (unsigned)pass->step_count + 1, VERDICT_FAIL, action,
		      "the syntax of RFC 3852",
		      asn1_departure_in(&departure, input->list->file).text);
	return false;
}

static bool each_has_syntax(const struct list_input *input, struct pass_result *pass,
			    const char *action, const struct asn1_type *type,
			    const struct asn1_type *const *others, struct view elements)
{
	for (struct tlv element; ber_next(&elements, &element);) {
		if (!has_syntax(input, pass, action, type, others, element.whole))
			return false;
	}
	return true;
}

static void judge_encoding(const struct list_input *input, struct pass_result *pass)
{
	static const struct asn1_type *const others[] = { &cms_digest_algorithms_type,
							  &cms_certificate_choice_type,
							  &cms_revocation_choice_type,
							  &cms_signer_info_type, NULL };
	const struct cms *cms = input->cms;
	struct der_summary survey = der_summarise(input->list->file);

	step(pass, "decode the file", !survey.structure.what, "one object in BER",
	     label_format("%s", survey.structure.what ? survey.structure.what : "one object"));
	step(pass, "read the outer content type", ber_is_oid(cms->outer_type, OID_SIGNED_DATA),
	     "id-signedData", oid_label(cms->outer_type.value));
	if (has_syntax(input, pass, "walk the SignedData", &cms_content_info_type, others,
		       input->list->file))
		step(pass, "walk the SignedData", true, "only the fields of RFC 3852",
		     label_format("only those"));
}

static void judge_version(const struct list_input *input, struct pass_result *pass)
{
	step(pass, "read the version of the SignedData",
	     view_equal(input->cms->version.value, BYTES(3)), "03",
	     number_label(input->cms->version));
}

static void judge_digest_algorithms(const struct list_input *input, struct pass_result *pass)
{
	struct view wanted = algorithm_id_of(input->cms->signer.digest_algorithm).oid.value;
	struct view rest = input->cms->digest_algorithms.value;
	struct tlv algorithm;
	bool listed = false;

	if (!each_has_syntax(input, pass, "read digestAlgorithms", &pkix_digest_algorithm, NULL,
			     rest))
		return;
	while (ber_next(&rest, &algorithm))
		listed |=
			wanted.size > 0 && view_equal(algorithm_id_of(algorithm).oid.value, wanted);
	step(pass, "look for the signer's digest algorithm in digestAlgorithms", listed,
	     "it is listed",
	     label_format("%s is %slisted", oid_label(wanted).text, listed ? "" : "not "));
}

static void judge_content(const struct list_input *input, struct pass_result *pass)
{
	struct view type = input->cms->content_type.value;
	enum list_kind kind = LIST_MASTER;

	step(pass, "read eContentType",
	     list_kind_from_type(type, &kind) && kind == input->list->kind,
	     input->list->kind == LIST_BLACK ? "id-BlackList" : "id-DefectList", oid_label(type));
	step(pass, "look for eContent", input->cms->content.at, "it is there",
	     presence(input->cms->content_string));
}

static bool includes_issuer(const struct list_input *input)
{
	struct view rest = input->cms->certificates.value;
	struct x509 certificate;
	struct tlv object;

	while (ber_next(&rest, &object)) {
		if (x509_parse(object.whole, &certificate) &&
		    view_equal(certificate.subject.whole, input->signer.issuer.whole))
			return true;
	}
	return false;
}

static void judge_certificates(const struct list_input *input, struct pass_result *pass)
{
	if (each_has_syntax(input, pass, "read the certificates", &cms_certificate_choice_type,
			    pkix_keys_and_extensions, input->cms->certificates.value) &&
	    step(pass, "look for the signer's certificate", ber_present(input->signer.whole),
		 "it is there", presence(input->signer.whole)) &&
	    !includes_issuer(input))
		pass_conclude(pass, VERDICT_PASS, "the CSCA's certificate should be there too");
}

static void judge_crls(const struct list_input *input, struct pass_result *pass)
{
	step(pass, "look for crls", !ber_present(input->cms->crls), "it is missing",
	     presence(input->cms->crls));
}

static void judge_signer(const struct list_input *input, struct pass_result *pass)
{
	static const struct asn1_type *const others[] = { &cms_signing_time_value,
							  &cms_list_description_value, NULL };
	const struct cms_signer *signer = &input->cms->signer;
	struct view version = BYTES(cms_signer_due_version(signer));
	bool whole = cms_signer_is_whole(signer);

	if (each_has_syntax(input, pass, "read the SignerInfo", &cms_signer_info_type, others,
			    input->cms->signers.value))
		step(pass, "read the SignerInfo", whole,
		     "sid, digestAlgorithm, signedAttrs, signatureAlgorithm and signature",
		     label_format("%s", whole ? "all of them" : "one or more are missing"));
	step(pass, "hold its version against its sid", view_equal(signer->version.value, version),
	     label_hex(version).text, number_label(signer->version));
	if (pass->verdict == VERDICT_PASS && signer->id.tag == TAG_SEQUENCE)
		pass_conclude(pass, VERDICT_PASS, "a subjectKeyIdentifier is recommended as sid");
	if (pass->verdict == VERDICT_PASS && ber_count(input->cms->signers.value) > 1)
		pass_conclude(pass, VERDICT_PASS, "a single SignerInfo is recommended");
}

static void judge_signing_time(const struct list_input *input, struct pass_result *pass)
{
	struct tlv values;
	size_t count = cms_find_attribute(input->cms, OID_SIGNING_TIME, &values);
	struct tlv time = ber_first(values.value);
	bool single = count == 1 && ber_count(values.value) == 1 && x509_time_fits(time);

	if (single && !has_syntax(input, pass, "read the signed attribute signingTime",
				  &cms_signing_time_value, NULL, time.whole))
		return;
	step(pass, "read the signed attribute signingTime", single, "one time",
	     single ? x509_time_label(x509_time_of(time))
		    : label_format("%zu such attributes, and no single time", count));
}

static void judge_description(const struct list_input *input, struct pass_result *pass)
{
	struct tlv values;
	size_t count = cms_find_attribute(input->cms, OID_LIST_DESCRIPTION, &values);

	if (count == 1 &&
	    !has_syntax(input, pass, "read the signed attribute ListContentDescription",
			&cms_list_description_value, NULL, values.value))
		return;
	step(pass, "read the signed attribute ListContentDescription", input->description.at,
	     "one UTF8String",
	     input->description.at
		     ? label_text(input->description)
		     : label_format("%s", count ? "something else" : "no such attribute"));
}

static void step_proof(struct pass_result *pass, const char *action, struct verification result)
{
	struct label detail =
		label_format("%s", result.proof == PROOF_VALID ? "it verifies" : result.detail);

	if (result.proof == PROOF_UNDECIDED)
		step_undecided(pass, action, "it verifies", detail);
	else
		step(pass, action, result.proof == PROOF_VALID, "it verifies", detail);
}

static const struct verification no_signer = { PROOF_UNDECIDED,
					       "the signer's certificate is missing" };

static void judge_signature(const struct list_input *input, struct pass_result *pass)
{
	step_proof(pass, "verify the signature",
		   ber_present(input->signer.whole) ? cms_verify(input->cms, &input->signer)
						    : no_signer);
	if (ber_count(input->cms->signers.value) > 1)
		pass_conclude(pass, VERDICT_INCONCLUSIVE, "only the first signer was verified");
}

static struct verification verify_by_any(const struct x509 *signer, const struct x509 *issuers,
					 size_t count)
{
	struct verification best = x509_no_issuer;

	for (size_t i = 0; i < count; i++)
		x509_try_issuer(signer, &issuers[i], &best);
	return best;
}

static void judge_issuer(const struct list_input *input, struct pass_result *pass)
{
	const struct list_under_test *list = input->list;

	if (list->issuer_count == 0)
		pass_conclude(pass, VERDICT_NOT_APPLICABLE, "no issuer was named");
	else
		step_proof(
			pass, "verify the signer's certificate with the issuer's key",
			ber_present(input->signer.whole)
				? verify_by_any(&input->signer, list->issuers, list->issuer_count)
				: no_signer);
}

#define BOTH "defect-list black-list"

const struct list_rule signed_data_rules[] = {
	{ LIST_CASE("SD_01", BOTH, 3, "The list is one SignedData in BER (A.1, B.1)."),
	  NEEDS_NOTHING, judge_encoding },
	{ LIST_CASE("SD_02", BOTH, 1, "The SignedData has version 3 (C)."), NEEDS_NOTHING,
	  judge_version },
	{ LIST_CASE("SD_03", BOTH, 1, "digestAlgorithms names the signer's hash (C)."),
	  NEEDS_NOTHING, judge_digest_algorithms },
	{ LIST_CASE("SD_04", BOTH, 2, "The content is enclosed, under the list's own type (C)."),
	  NEEDS_NOTHING, judge_content },
	{ LIST_CASE("SD_05", BOTH, 1, "The signer's certificate is enclosed (C)."), NEEDS_NOTHING,
	  judge_certificates },
	{ LIST_CASE("SD_06", BOTH, 1, "No CRL is enclosed (C)."), NEEDS_NOTHING, judge_crls },
	{ LIST_CASE("SD_07", BOTH, 2, "The SignerInfo is whole, in the version for its sid (C)."),
	  NEEDS_NOTHING, judge_signer },
	{ LIST_CASE("SD_08", BOTH, 1, "The time of signing is signed (C)."), NEEDS_NOTHING,
	  judge_signing_time },
	{ LIST_CASE("SD_09", BOTH, 1, "A description of the content is signed (C, C.1)."),
	  NEEDS_NOTHING, judge_description },
	{ LIST_CASE("SD_10", BOTH, 1, "The signature covers the content and verifies (C)."),
	  NEEDS_NOTHING, judge_signature },
	{ LIST_CASE("SD_11", BOTH, 1, "The named issuer has certified the signer (C)."),
	  NEEDS_NOTHING, judge_issuer },
	{ .judge = NULL },
};
