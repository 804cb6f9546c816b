#include "cli/conclude.h"

#include "base/memory.h"
#include "report/certifier/lab.h"
#include "report/certifier/pdf.h"
#include "report/certifier/written_date.h"
#include "report/results_json.h"
#include "results/console.h"

const struct cli_option option_pdf = { .name = "pdf",
				       .help = "also write report.pdf; needs Chromium" };
const struct cli_option option_keep_biometrics = {
	.name = "keep-biometrics", .help = "do not leave out what was read of DG3 and DG4"
};
const struct cli_option option_lab = {
	.name = "lab",
	.value = "FILE",
	.help = "for the report: name, address, logo and accreditation"
};
const struct cli_option option_laboratory = { .name = "laboratory",
					      .value = "TEXT",
					      .help = "for the report: its name and address" };
const struct cli_option option_customer = { .name = "customer",
					    .value = "TEXT",
					    .help = "for the report: name and contact" };
const struct cli_option option_operator = { .name = "operator",
					    .value = "NAME",
					    .help = "for the report: who runs the test" };
const struct cli_option option_authorised_by = { .name = "authorised-by",
						 .value = "NAME",
						 .help = "for the report: who releases it" };
const struct cli_option option_received = { .name = "received",
					    .value = "DATE",
					    .help = "for the report: when the sample arrived" };
const struct cli_option option_report_id = { .name = "report-id",
					     .value = "TEXT",
					     .help = "instead of a generated one" };
const struct cli_option option_deviation = { .name = "deviation",
					     .value = "TEXT",
					     .help = "for the report: a departure from the method",
					     .repeatable = true };
const struct cli_option option_sign_key = { .name = "sign-key",
					    .value = "FILE",
					    .help = "the lab's private key, to sign the manifest" };
const struct cli_option option_sign_cert = { .name = "sign-cert",
					     .value = "FILE",
					     .help = "its certificate, then any of its issuers" };

static json_t *particulars_json(const struct arguments *arguments)
{
	static const struct {
		const struct cli_option *option;
		const char *member;
	} texts[] = {
		{ &option_report_id, "id" },
		{ &option_laboratory, "laboratory" },
		{ &option_customer, "customer" },
		{ &option_operator, "operator" },
		{ &option_authorised_by, "authorised_by" },
		{ &option_received, "received" },
	};
	struct text_list deviations = option_values(arguments, &option_deviation);
	json_t *particulars = json_object();

	for (size_t i = 0; i < COUNT_OF(texts); i++) {
		const char *value = option_value(arguments, texts[i].option);

		if (value)
			json_put(particulars, texts[i].member, json_text(value));
	}
	if (deviations.count > 0)
		json_put(particulars, "deviations", json_array());
	for (size_t i = 0; i < deviations.count; i++)
		json_append(json_object_get(particulars, "deviations"),
			    json_text(deviations.items[i]));
	if (option_value(arguments, &option_pdf))
		json_put(particulars, "pdf", json_true());
	if (option_value(arguments, &option_keep_biometrics))
		json_put(particulars, "biometrics", json_true());
	return particulars;
}

static bool complete_particulars(const struct arguments *arguments, json_t *particulars,
				 struct error *error)
{
	const char *received = option_value(arguments, &option_received);
	const char *lab = option_value(arguments, &option_lab);

	if (received && !written_date_is_valid(received))
		return error_set(error, "--received \"%s\" is no date; " WRITTEN_DATE_ADVICE,
				 received);
	if (lab && option_value(arguments, &option_laboratory))
		return error_set(
			error, "--lab and --laboratory both name the laboratory; give one of them");
	return (!lab || lab_load(lab, particulars, error)) &&
	       (!option_value(arguments, &option_pdf) || pdf_find_printer(error));
}

bool cli_reporting_load(const struct arguments *arguments, struct reporting *reporting,
			struct error *error)
{
	const char *key = option_value(arguments, &option_sign_key);
	const char *certificates = option_value(arguments, &option_sign_cert);

	*reporting = (struct reporting){ .particulars = particulars_json(arguments) };
	if (!complete_particulars(arguments, reporting->particulars, error))
		return false;
	if (!key && !certificates)
		return true;
	if (!key || !certificates)
		return error_set(error, "--sign-key FILE and --sign-cert FILE go together");
	reporting->signer = signer_load(key, certificates, error);
	return reporting->signer != NULL;
}

static bool load_for_conclusion(const struct arguments *arguments, struct reporting *reporting,
				struct error *error)
{
	if (!cli_reporting_load(arguments, reporting, error))
		return false;
	if (option_value(arguments, &option_out))
		return true;
	if (reporting->signer)
		return error_set(error, "--sign-key signs a run folder, so it needs --out DIR");
	return !option_value(arguments, &option_pdf) ||
	       error_set(error, "--pdf writes into a run folder, so it needs --out DIR");
}

bool cli_reporting_check(const struct arguments *arguments, struct error *error)
{
	struct reporting reporting;
	bool ok = load_for_conclusion(arguments, &reporting, error);

	reporting_free(&reporting);
	return ok;
}

static void print_every_case(const struct results *results)
{
	for (size_t i = 0; i < results->count; i++)
		console_case(stdout, &results->cases[i]);
	console_summary(stdout, results);
}

enum exit_status cli_conclude(const struct arguments *arguments,
			      const struct conclusion *conclusion)
{
	const char *out = option_value(arguments, &option_out);
	const struct results *results = conclusion->results;
	struct reporting reporting;
	struct error error;
	json_t *facts = NULL;

	if (load_for_conclusion(arguments, &reporting, &error))
		facts = conclusion_save(conclusion, out, &reporting, &error);
	bool ok = facts != NULL;
	if (ok && option_value(arguments, &option_json))
		results_print(stdout, results, facts);
	else if (ok)
		(conclusion->print ? conclusion->print : print_every_case)(results);
	json_decref(facts);
	reporting_free(&reporting);
	return ok ? cli_status_of(results) : cli_fail(EXIT_WRONG_CALL, &error);
}
