/* service test: run our own cases against a service. */
#include <stdlib.h>

#include "certset/party_file.h"
#include "cli/conclude.h"
#include "cli/service/options.h"
#include "results/console.h"
#include "service/cases/cases.h"
#include "service/test_pki/admin.h"
#include "service/test_pki/pki_folder.h"

static const struct cli_option option_pki = {
	.name = "pki", .value = "DIR", .help = "take what is not given from the test PKI under test"
};
static const struct cli_option option_cvca = {
	.name = "cvca", .value = "CERT", .help = "a CV certificate of the service's CVCA, to trust"
};
static const struct cli_option option_csca = {
	.name = "csca",
	.value = "CERT",
	.help = "the CSCA that must have certified the list signers"
};
static const struct cli_option option_holder = {
	.name = "holder",
	.value = "NAME",
	.help = "country and mnemonic to request certificates for (default: made up)"
};
static const struct cli_option option_signer = {
	.name = "signer",
	.value = "CERT",
	.help = "a valid certificate from the service, to sign with"
};
static const struct cli_option option_signer_key = { .name = "signer-key",
						     .value = "KEY",
						     .help = "the private key of --signer" };
static const struct cli_option option_expired = {
	.name = "expired",
	.value = "CERT",
	.help = "a certificate from the service that has expired"
};
static const struct cli_option option_expired_key = { .name = "expired-key",
						      .value = "KEY",
						      .help = "the private key of --expired" };
static const struct cli_option option_foreign = {
	.name = "foreign", .value = "CERT", .help = "a foreign CVCA to which the service forwards"
};
static const struct cli_option option_delta_base = {
	.name = "delta-base", .value = "HEX", .help = "the listID of an earlier black list"
};
static const struct cli_option option_download_from = {
	.name = "download-from", .value = "URL", .help = "another server that may hold black lists"
};

/* The arguments, and the values that --pki has added to them. */
struct filled_arguments {
	struct arguments arguments;
	char *values[8];
	size_t count;
};

/* Takes over `value`. */
static void fill_in(struct filled_arguments *filled, const struct cli_option *option, char *value)
{
	filled->values[filled->count++] = value;
	if (!option_value(&filled->arguments, option))
		arguments_add(&filled->arguments, option, value);
}

static bool fill_in_files(struct filled_arguments *filled, const char *folder,
			  enum service_role role, struct error *error)
{
	const char *name = service_role_name(role);
	struct buffer id = { 0 };
	bool ok = admin_previous_black_list(folder, &id, error);

	if (id.size > 0)
		fill_in(filled, &option_delta_base, text_hex(buffer_view(&id)));
	buffer_free(&id);
	fill_in(filled, &option_cvca,
		path_join(folder, role == SERVICE_TCC ? "root.cvcert" : "cvca.cvcert"));
	if (role != SERVICE_TCC) {
		fill_in(filled, &option_csca, path_join(folder, LIST_SIGNER_FOLDER "/ca.pem"));
		fill_in(filled, &option_expired, text_format("%s/expired/%s.cvcert", folder, name));
		fill_in(filled, &option_expired_key,
			text_format("%s/expired/%s.pkcs8", folder, name));
	}
	return ok;
}

static bool read_party(const struct arguments *arguments, const struct cli_option *certificate,
		       const struct cli_option *key, struct cvc_party *party, struct error *error)
{
	const char *path = option_value(arguments, certificate);
	const char *key_path = key ? option_value(arguments, key) : NULL;

	if (key && !path != !key_path)
		return error_set(error, "--%s and --%s go together", certificate->name, key->name);
	return !path || party_file_read(path, key_path, party, error);
}

static bool read_inputs(const struct arguments *arguments, struct service_setup *setup,
			struct error *error)
{
	const char *base = option_value(arguments, &option_delta_base);
	const char *csca = option_value(arguments, &option_csca);
	struct url url;

	setup->only = option_values(arguments, &option_only);
	setup->skip = option_values(arguments, &option_skip);
	setup->holder = option_value(arguments, &option_holder);
	setup->download_from = option_value(arguments, &option_download_from);
	setup->folder = option_value(arguments, &option_out);
	if (setup->holder &&
	    !cvc_name_is_sound(view_of_text(label_format("%s00001", setup->holder).text)))
		return error_set(error,
				 "--holder %s: give a country code and up to nine characters",
				 setup->holder);
	if (base && !text_parse_hex(base, &setup->delta_base))
		return error_set(error, "--delta-base %s: this is not hex", base);
	return service_cases_check_selection(setup, error) &&
	       cli_date(arguments, &setup->today, error) &&
	       (!setup->download_from || url_parse(setup->download_from, &url, error)) &&
	       (!csca || credentials_read_authorities(csca, &setup->csca, error)) &&
	       read_party(arguments, &option_cvca, NULL, &setup->cvca, error) &&
	       read_party(arguments, &option_foreign, NULL, &setup->foreign_cvca, error) &&
	       read_party(arguments, &option_signer, &option_signer_key, &setup->signer, error) &&
	       read_party(arguments, &option_expired, &option_expired_key, &setup->expired, error);
}

static void print_results(const struct results *results)
{
	text_print_line(stdout, "These cases are emrtdtest's own, from TR-03129 v1.10; not BSI's.");
	for (size_t i = 0; i < results->count; i++)
		console_case(stdout, &results->cases[i]);
	console_summary(stdout, results);
}

static enum exit_status run_cases(const struct arguments *arguments, struct caller *caller,
				  struct service_setup *setup)
{
	struct results results = { .subject = text_copy(caller->client.url) };
	const struct conclusion conclusion = { .results = &results,
					       .print = print_results,
					       .folder_exists = true };

	setup->role = caller->role;
	setup->client = &caller->client;
	setup->tls = &caller->tls;
	setup->seconds = caller->seconds;
	setup->receiver = caller->receiver;
	service_cases_run(setup, &results);
	trace_close(caller->client.trace);
	caller->client.trace = NULL;
	enum exit_status status = cli_conclude(arguments, &conclusion);
	results_free(&results);
	return status;
}

static enum exit_status cli_service_test(const struct arguments *given)
{
	const char *folder = option_value(given, &option_pki);
	struct filled_arguments filled = { .arguments = arguments_copy(given) };
	const struct arguments *arguments = &filled.arguments;
	struct service_setup setup = { .today = date_today() };
	struct caller caller;
	struct error error;

	if (folder)
		fill_in(&filled, &option_tls, path_join(folder, "clients/" FIRST_CLIENT));
	bool ok = caller_open(arguments, arguments->operands[0], &caller, &error) &&
		  (!folder || fill_in_files(&filled, folder, caller.role, &error)) &&
		  read_inputs(arguments, &setup, &error) &&
		  cli_reporting_check(arguments, &error) &&
		  caller_start_trace(arguments, &caller, &error);
	enum exit_status status =
		ok ? run_cases(arguments, &caller, &setup) : cli_fail(EXIT_WRONG_CALL, &error);
	caller_close(&caller);
	service_setup_free(&setup);
	for (size_t i = 0; i < filled.count; i++)
		free(filled.values[i]);
	arguments_free(&filled.arguments);
	return status;
}

const struct subcommand service_test_commands[] = {
	{ .name = "service test",
	  .synopsis =
		  " URL --role cvca|dv|tcc [--tls DIR] [--cvca CERT] [--callback URL] [--out DIR]",
	  .summary = "Test a TR-03129 service with cases of our own; it issues certificates",
	  .options =
		  OPTIONS(CALLER_OPTIONS, &option_pki, &option_cvca, &option_csca, &option_holder,
			  &option_signer, &option_signer_key, &option_expired, &option_expired_key,
			  &option_foreign, &option_delta_base, &option_download_from, &option_date,
			  &option_only, &option_skip, REPORTING_OPTIONS),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_service_test },
	{ 0 },
};
