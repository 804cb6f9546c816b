/* The document signer's certificate, as far as verifying a passport rests on it (Doc 9303-12). */
#include "formats/asn1/pkix.h"
#include "formats/x509/csca.h"
#include "rules/doc9303/signed_file.h"

static const char *algorithm_flaw(const struct x509 *certificate)
{
	struct signing_method method;

	if (!view_equal(certificate->algorithm.whole, certificate->body_algorithm.whole))
		return "two that differ";
	if (!signing_method_of(certificate->algorithm, (struct tlv){ 0 }, &method))
		return "an algorithm or parameters that Doc 9303-12 does not have";
	return method.hash == HASH_SHA1 ? "one with SHA-1" : NULL;
}

static const char *key_flaw(const struct x509 *certificate)
{
	struct spki spki = spki_of(certificate->key_info);

	if (spki.key.family == KEY_UNKNOWN)
		return "a key of another kind";
	if (spki.key.family != KEY_EC)
		return NULL;
	if (!spki.ec.sound)
		return "a curve that is named, or not well described";
	if (!ber_present(spki.ec.cofactor))
		return "a curve without its cofactor";
	return view_starts_with(spki.key.value, BYTES(0x04)) ? NULL : "a compressed point";
}

static const char *usage_flaw(const struct x509 *certificate)
{
	struct extension usage = extension_find(certificate->extensions, EXTENSION_KEY_USAGE);

	if (!ber_present(usage.whole))
		return "no such extension";
	if (view_is_zero(usage.critical.value))
		return "an extension that is not critical";
	if (extension_key_usage(certificate->extensions) != USAGE_DIGITAL_SIGNATURE)
		return "other usages";
	return NULL;
}

static void step_csca(struct pass_result *pass, const struct x509 *certificate, struct view cscas)
{
	const char *expected = "a signature by the CSCA that was named";
	struct error account;

	if (cscas.size == 0) {
		step_left_out(
			pass, "issuer", expected,
			label_format(
				"anyone may have issued the certificate, since no CSCA was named"));
		return;
	}
	enum proof proof = csca_check_signer(cscas, certificate->whole.whole, NULL, &account);
	step_verification(pass, "issuer", expected, proof, account.text);
}

static void check_certificate(const struct rule_input *input, const struct cms *cms,
			      struct pass_result *pass, struct case_result *result)
{
	struct x509 certificate;

	(void)result;
	if (!find_signer_certificate(cms, &certificate)) {
		pass_conclude(pass, VERDICT_INCONCLUSIVE, "the file does not hold its certificate");
		return;
	}
	struct view country = x509_name_country(certificate.subject);
	struct view issuer_country = x509_name_country(certificate.issuer);
	bool is_version_3 = view_equal(certificate.version.value, BYTES(TAG_INTEGER, 1, 2));
	step_der(pass, &pkix_certificate, NULL, input->content, certificate.whole.whole);
	step_no_flaw(pass, "version", "v3", is_version_3 ? NULL : "another");
	step_no_flaw(pass, "signature algorithm", "the same permitted one in both places",
		     algorithm_flaw(&certificate));
	step(pass, "countryName", country.size > 0 && view_equal(country, issuer_country),
	     "the same in subject and issuer",
	     label_format("%.20s and %.20s", quoted(country).text, quoted(issuer_country).text));
	step_no_flaw(pass, "public key", "RSA, DSA, or ECDSA with explicit parameters",
		     key_flaw(&certificate));
	step_no_flaw(pass, "authorityKeyIdentifier", "the extension, with a keyIdentifier",
		     extension_authority_key_id(certificate.extensions).size > 0 ? NULL : "none");
	step_no_flaw(pass, "keyUsage", "digitalSignature alone, marked as critical",
		     usage_flaw(&certificate));
	step_csca(pass, &certificate, input->document->cscas);
}

void judge_signer_certificates(const struct rule_input *input, struct case_result *result)
{
	for_each_signer(input, check_certificate, result);
}
