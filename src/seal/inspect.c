#include "seal/inspect.h"

#include <stdlib.h>

#include "seal/format/carrier.h"
#include "seal/format/describe.h"
#include "seal/rules/policy.h"

static const struct case_info policy_case = {
	.id = "VDS-Validation",
	.standard = "ICAO Doc 9303-13, 8th edition",
	.version = "8",
	.purpose = "The seal is valid by the policy of appendix D.",
	.steps = 1,
	.profile_names = "VISA ETD",
};

/* Only for a seal of another profile, which would otherwise hide among those that passed. */
static const struct case_info profile_case = {
	.id = "VDS-Profile",
	.standard = ICAO_PART_6,
	.version = "1.0",
	.purpose = "The seal is a visa's or an ETD's, the only ones that Part 6 has cases for.",
	.steps = 1,
	.profile_names = "VISA ETD",
};

static json_t *details_of(const struct symbol *symbol, const struct seal *seal, enum seal_kind kind)
{
	json_t *details = json_object();

	if (symbol->symbology != SYMBOLOGY_COUNT)
		json_put(details, "symbology", json_text(symbology_name(symbol->symbology)));
	seal_describe(seal, kind, details);
	return details;
}

static const char *add_subject(struct results *results, const char *name,
			       const struct carrier *carrier, size_t index, json_t *details)
{
	char *full = carrier->seals.count > 1 ? text_format("%s, seal %zu", name, index + 1)
					      : text_copy(name);
	const char *subject = results_add_subject(results, full, details);

	free(full);
	return subject;
}

/* No case is about another profile's signature, but whoever gave its signer wants to know. */
static void note_signature(const struct seal *seal, const struct keyring *keyring, json_t *details)
{
	const struct known_certificate *signer = NULL;
	struct signer_reference reference;
	struct error error;

	if (seal->signature.status != FIELD_WHOLE || !seal_read_reference(seal, &reference, &error))
		return;
	while ((signer = keyring_next_signer(keyring, &reference, signer))) {
		if (!signer->key)
			continue;
		bool is_valid = seal_verify(seal, signer->key, &error);
		json_put(details, "signature", json_text(is_valid ? "valid" : "invalid"));
		if (is_valid)
			return;
	}
}

static void note_unjudged(const struct seal *seal, const char *subject, struct results *results)
{
	struct case_result *result = results_add_case(results, &profile_case);

	result->subject = subject;
	case_conclude(result, VERDICT_INCONCLUSIVE,
		      "no case judged this seal, which is of %s (definition %02X, category %02X); "
		      "if it is meant to be a visa's or an ETD's, give --profile",
		      seal_other_profile_name(seal), seal->definition.at[0], seal->category.at[0]);
}

static bool judge_seal(const struct seal_inspection *inspection, const char *name,
		       const struct carrier *carrier, size_t index, struct error *error)
{
	const struct symbol *symbol = &carrier->seals.items[index];
	struct seal seal;

	seal_parse(buffer_view(&symbol->content), &seal);
	struct seal_subject subject = { .seal = &seal,
					.kind = inspection->kind,
					.declared_mrz = inspection->declared_mrz,
					.declared_version = inspection->declared_version,
					.signers = inspection->keyring };
	if (subject.kind == SEAL_UNKNOWN)
		subject.kind = seal_detect_kind(&seal);
	bool is_seal = subject.kind != SEAL_UNKNOWN || view_equal(seal.magic, BYTES(SEAL_MAGIC));
	if (is_seal) {
		json_t *details = details_of(symbol, &seal, subject.kind);
		const char *full_name =
			add_subject(inspection->results, name, carrier, index, details);
		seal_judge(&subject, full_name, inspection->results);
		if (subject.kind == SEAL_OTHER) {
			note_signature(&seal, inspection->keyring, details);
			note_unjudged(&seal, full_name, inspection->results);
		}
	} else {
		error_set(
			error,
			"%s no seal: its bytes start with %s, not DC. Images must be PNG or JPEG; "
			"--profile judges it all the same",
			carrier->is_image ? "the bar code is" : "this is",
			label_hex(view_head(seal.bytes, 4)).text);
	}
	seal_free(&seal);
	return is_seal;
}

bool inspect_by_cases(const struct seal_inspection *inspection, const char *name, struct view file,
		      struct error *error)
{
	struct carrier carrier;
	bool ok = carrier_read(file, &carrier, error) &&
		  (carrier.seals.count > 0 ||
		   error_set(error, "no Data Matrix, QR or Aztec code can be read in the image"));

	for (size_t i = 0; ok && i < carrier.seals.count; i++)
		ok = judge_seal(inspection, name, &carrier, i, error);
	symbols_free(&carrier.seals);
	return ok || error_locate(error, "%s", name);
}

static void add_undecided(struct results *results, const char *subject, json_t *details,
			  const struct validation *validation)
{
	struct case_result *result = results_add_case(results, &policy_case);

	json_put(details, "status", json_text("UNDECIDED"));
	json_put(details, "sub_indication", json_null());
	json_put(details, "defect", json_null());
	json_put(details, "trust_level", json_null());
	result->subject = subject;
	case_conclude(result, VERDICT_INCONCLUSIVE, "UNDECIDED: %s", validation->detail.text);
}

static void add_validation(struct results *results, const char *subject, json_t *details,
			   const struct validation *validation)
{
	bool is_valid = validation_is_valid(validation);
	bool has_defect = validation->defect.part != PART_NONE;
	const char *status = is_valid ? "VALID" : "INVALID";
	const char *indication = indication_name(validation->indication);
	struct label defect = has_defect ? defect_name(validation->defect) : (struct label){ "" };
	char *line = text_format("%s%s%s%s%s: %s", status, *indication ? " " : "", indication,
				 has_defect ? " " : "", defect.text, validation->detail.text);
	struct case_result *result = results_add_case(results, &policy_case);

	json_put(details, "status", json_text(status));
	json_put(details, "sub_indication", json_text(*indication ? indication : NULL));
	json_put(details, "defect", json_text(has_defect ? defect.text : NULL));
	json_put(details, "trust_level", json_text(validation_trust_level(validation)));
	result->subject = subject;
	pass_add_step(seal_pass(result), 1, is_valid ? VERDICT_PASS : VERDICT_FAIL, "validation",
		      "VALID", line);
	case_conclude(result, is_valid ? VERDICT_PASS : VERDICT_FAIL, "%s", line);
	free(line);
}

/* To the case that was just added. */
static void add_departures(const struct departures *departures, struct results *results)
{
	for (size_t i = 0; i < departures->count; i++)
		case_add_control(&results->cases[results->count - 1], "CSCAs",
				 "The trusted master lists keep to their standards.",
				 CONTROL_FINDING, departures->each[i]);
}

static bool is_certificate(const struct carrier *carrier)
{
	struct x509 certificate;

	return !carrier->is_image &&
	       x509_parse(buffer_view(&carrier->seals.items[0].content), &certificate);
}

bool inspect_by_policy(const struct seal_inspection *inspection, const char *name, struct view file,
		       struct error *error)
{
	static const struct validation unread = { .indication = INDICATION_READ_ERROR,
						  .detail = { "no bar code can be read" } };
	struct results *results = inspection->results;
	struct carrier carrier;

	if (!carrier_read(file, &carrier, error))
		return error_locate(error, "%s", name);
	if (is_certificate(&carrier)) {
		symbols_free(&carrier.seals);
		return error_set(error, "%s: a certificate; name the seal first, or repeat --trust",
				 name);
	}
	if (carrier.seals.count == 0) {
		json_t *details = json_object();

		add_validation(results, results_add_subject(results, name, details), details,
			       &unread);
		add_departures(&inspection->keyring->departures, results);
	}
	for (size_t i = 0; i < carrier.seals.count; i++) {
		struct seal seal;

		seal_parse(buffer_view(&carrier.seals.items[i].content), &seal);
		struct validation validation =
			seal_validate(&seal, inspection->keyring, inspection->day);
		json_t *details =
			details_of(&carrier.seals.items[i], &seal, seal_detect_kind(&seal));
		const char *subject = add_subject(results, name, &carrier, i, details);
		if (validation.is_undecided)
			add_undecided(results, subject, details, &validation);
		else
			add_validation(results, subject, details, &validation);
		add_departures(&inspection->keyring->departures, results);
		seal_free(&seal);
	}
	symbols_free(&carrier.seals);
	return true;
}
