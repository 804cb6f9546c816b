/* Part 6 clause 3.4. */
#include "base/memory.h"
#include "rules/steps.h"
#include "seal/rules/generator.h"

static void judge_marker(const struct seal_subject *subject, enum seal_feature feature,
			 struct case_result *result)
{
	const struct seal *seal = subject->seal;

	(void)feature;
	if (seal->is_unmeasurable) {
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "the message zone cannot be found, since the header is damaged");
		return;
	}
	step(seal_pass(result), "byte after the message zone",
	     seal->signature.status != FIELD_ABSENT, "FF", seal_end_label(seal));
}

static bool require_marker(const struct seal *seal, struct case_result *result)
{
	if (seal->signature.status == FIELD_ABSENT)
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "VDS-Seal-Signature-01 found no signature");
	return seal->signature.status != FIELD_ABSENT;
}

static void judge_length(const struct seal_subject *subject, enum seal_feature feature,
			 struct case_result *result)
{
	const struct seal *seal = subject->seal;
	struct label found = seal_field_label(&seal->signature);

	(void)feature;
	if (!require_marker(seal, result))
		return;
	if (seal->trailing.size > 0)
		found = label_format("%s, where %zu bytes follow", found.text,
				     seal->signature.length + seal->trailing.size);
	struct pass_result *pass = seal_pass(result);
	step(pass, "length", seal->signature.status == FIELD_WHOLE && seal->trailing.size == 0,
	     "the number of bytes that remain", found);
	step_shortest_length(pass, &seal->signature, true);
}

/* Test PKIs reuse names and serial numbers, so each certificate that fits is tried. */
static void judge_with_signers(const struct seal_subject *subject,
			       const struct signer_reference *reference, struct case_result *result)
{
	const struct known_certificate *signer = NULL;
	struct error error = { "" };

	while ((signer = keyring_next_signer(subject->signers, reference, signer))) {
		if (signer->key && seal_verify(subject->seal, signer->key, &error))
			break;
	}
	if (signer || error_is_set(&error))
		step(seal_pass(result), "signature", signer != NULL, "valid",
		     signer ? label_format("valid with %s", path_name(signer->source))
			    : seal_finding(&error));
	else if (keyring_next_signer(subject->signers, reference, NULL))
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "the signer's key cannot be read as one on a prime curve");
	else
		case_conclude(result, VERDICT_INCONCLUSIVE,
			      "--signer gave no certificate with C=%.2s, CN=%s and the serial "
			      "number %s",
			      reference->signer, reference->signer + 2, reference->serial);
}

static void judge_value(const struct seal_subject *subject, enum seal_feature feature,
			struct case_result *result)
{
	const struct seal *seal = subject->seal;
	struct signer_reference reference;
	struct error error;

	(void)feature;
	if (!require_marker(seal, result))
		return;
	if (!seal_read_reference(seal, &reference, &error)) {
		case_conclude(result, VERDICT_INCONCLUSIVE, "the header names no signer: %s",
			      error.text);
		return;
	}
	judge_with_signers(subject, &reference, result);
}

static const struct seal_rule rules[] = {
	{ SEAL_CASE("VDS-Seal-Signature-01", "VISA ETD", 1,
		    "The signature marker follows the features.", NULL),
	  .judge = judge_marker },
	{ SEAL_CASE("VDS-Seal-Signature-02", "VISA ETD", 2, "The signature ends with the seal.",
		    "The length is in DER form in version 3 too (Doc 9303-13), which matters from "
		    "128 bytes."),
	  .judge = judge_length },
	{ SEAL_CASE("VDS-Seal-Signature-03", "VISA ETD", 1,
		    "The signer's key verifies the header and the features.",
		    "The hash is the shortest SHA-2 that is as long as the curve's order."),
	  .judge = judge_value },
};

const struct seal_unit seal_signature_unit = { rules, COUNT_OF(rules) };
