/* service init, serve and faults. */
#include <string.h>

#include "base/suggestion.h"
#include "base/system/process.h"
#include "certset/party_file.h"
#include "cli/cli.h"
#include "cli/service/options.h"
#include "service/server/server.h"
#include "service/test_pki/hierarchy.h"
#include "service/test_pki/pki_folder.h"

#define DEFAULT_ADDRESS "127.0.0.1:8443"

enum {
	STALL_SECONDS = 10
};

static const struct cli_option option_country = { .name = "country",
						  .value = "CODE",
						  .help = "two capital letters (default UT)" };
static const struct cli_option option_curve = {
	.name = "curve", .value = "NAME", .help = "for ECDSA with SHA-256 (default brainpoolP256r1)"
};
static const struct cli_option option_eid = {
	.name = "eid", .help = "certify authentication terminals instead of inspection systems"
};
static const struct cli_option option_cvca = {
	.name = "cvca",
	.value = "CERT",
	.help = "take over this CVCA, such as a sample's trust point"
};
static const struct cli_option option_key = { .name = "key",
					      .value = "KEY",
					      .help = "the private key of --cvca" };
static const struct cli_option option_listen = { .name = "listen",
						 .value = "ADDRESS:PORT",
						 .help = "where to listen (default " DEFAULT_ADDRESS
							 "; port 0 takes a free one)" };
static const struct cli_option option_insecure = {
	.name = "insecure-http", .help = "no TLS, on loopback only: every caller is \"anonymous\""
};
static const struct cli_option option_answer = {
	.name = "answer",
	.value = "MODE",
	.help = "auto (default), syntax, ack, sync or callback-only"
};
static const struct cli_option option_schema_codes = {
	.name = "schema-codes", .help = "answer as a CVCA with only the codes of its 1.0 schema"
};
static const struct cli_option option_stall = {
	.name = "stall", .value = "SECONDS", .help = "when to drop a stalled client (default 10)"
};
static const struct cli_option option_quiet = { .name = "quiet", .help = "log no messages" };
static const struct cli_option option_server_fault = {
	.name = "fault", .value = "NAME", .help = "have a defect from 'emrtdtest service faults'"
};

static bool make_root(const struct arguments *arguments, struct cvc_party *root,
		      struct error *error)
{
	const char *country = option_value(arguments, &option_country);
	const char *curve = option_value(arguments, &option_curve);
	const struct algorithm algorithm = {
		.scheme = { SIGNATURE_ECDSA, HASH_SHA256 },
		.curve = named_group_by_name(curve ? curve : "brainpoolP256r1"),
	};
	struct date today = date_today();

	if (country && (strlen(country) != CVC_COUNTRY_SIZE ||
			strspn(country, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != CVC_COUNTRY_SIZE))
		return error_set(error, "--country %s: a country is two capital letters", country);
	if (!algorithm.curve || algorithm.curve->family == FAMILY_MODP)
		return error_set(error, "--curve %s: name one like brainpoolP384r1", curve);
	return cli_date(arguments, &today, error) &&
	       hierarchy_make_root(country ? country : "UT", &algorithm,
				   option_value(arguments, &option_eid), today, root, error);
}

static bool read_root(const struct arguments *arguments, struct cvc_party *root,
		      struct error *error)
{
	const char *certificate = option_value(arguments, &option_cvca);
	const char *key = option_value(arguments, &option_key);

	if (!certificate != !key)
		return error_set(error, "--cvca and --key go together");
	if (!certificate)
		return make_root(arguments, root, error);
	if (option_value(arguments, &option_country) || option_value(arguments, &option_curve) ||
	    option_value(arguments, &option_eid) || option_value(arguments, &option_date))
		return error_set(error,
				 "--cvca decides on country, curve, terminal type and dates");
	return party_file_read(certificate, key, root, error) &&
	       ((root->chat.role == ROLE_CVCA && cvc_name_is_sound(cvc_party_name(root))) ||
		error_set(error, "%s: not the certificate of a CVCA with a sound name",
			  certificate));
}

static enum exit_status cli_service_init(const struct arguments *arguments)
{
	const char *folder = arguments->operands[0];
	struct cvc_party root = { 0 };
	struct error error;
	bool ok = read_root(arguments, &root, &error) &&
		  pki_folder_create(folder, &root, option_value(arguments, &option_host), &error);

	if (ok) {
		text_print_line(stdout, "%s: a test PKI under %s, valid until %s", folder,
				label_text(cvc_party_name(&root)).text,
				date_label(root.expiry).text);
		text_print_line(stdout, "Serve it:  emrtdtest service serve %s", folder);
		text_print_line(stdout,
				"Call it:   emrtdtest service call https://" DEFAULT_ADDRESS
				"/dv GetMasterList --tls %s/clients/" FIRST_CLIENT,
				folder);
	}
	cvc_party_free(&root);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

static bool read_mode(const char *name, enum answer_mode *mode, struct error *error)
{
	static const char *const names[ANSWER_MODE_COUNT] = { "auto", "syntax", "ack", "sync",
							      "callback-only" };

	for (*mode = 0; *mode < ANSWER_MODE_COUNT; (*mode)++) {
		if (!name || text_equal(name, names[*mode]))
			return true;
	}
	return error_set(error, "--answer %s: it is %s", name, option_answer.help);
}

static bool refuse_fault(const char *name, struct error *error)
{
	struct suggestion suggestion = { .typed = name };

	for (enum server_fault fault = SERVER_SOUND + 1; fault < SERVER_FAULT_COUNT; fault++)
		suggestion_consider(&suggestion, server_fault_info(fault)->name);
	error_set(error, "there is no fault %s; 'emrtdtest service faults' lists them", name);
	return suggestion_append(&suggestion, error);
}

static bool read_settings(const struct arguments *arguments, struct server_settings *settings,
			  struct error *error)
{
	const char *address = option_value(arguments, &option_listen);
	const char *fault = option_value(arguments, &option_server_fault);

	*settings = (struct server_settings){
		.folder = arguments->operands[0],
		.insecure = option_value(arguments, &option_insecure),
		.schema_codes = option_value(arguments, &option_schema_codes),
		.stall_seconds = STALL_SECONDS,
		.log = option_value(arguments, &option_quiet) ? NULL : stderr,
	};
	if (fault && !server_fault_from_name(fault, &settings->fault))
		return refuse_fault(fault, error);
	return listen_address_parse(address ? address : DEFAULT_ADDRESS, &settings->address,
				    error) &&
	       read_mode(option_value(arguments, &option_answer), &settings->mode, error) &&
	       cli_seconds(arguments, &option_stall, &settings->stall_seconds, error) &&
	       cli_date(arguments, &settings->date, error);
}

static enum exit_status cli_service_serve(const struct arguments *arguments)
{
	struct server_settings settings;
	struct server *server = NULL;
	struct error error;

	interrupts_defer();
	setvbuf(stderr, NULL, _IOLBF, 0);
	if (read_settings(arguments, &settings, &error))
		server = server_start(&settings, &error);
	if (!server)
		return cli_fail(EXIT_WRONG_CALL, &error);
	text_print_line(stdout, "%s is served at %s under /cvca, /dv and /tcc; Ctrl-C ends it",
			settings.folder, server_origin(server).text);
	fflush(stdout);
	interrupts_await();
	server_stop(server);
	return EXIT_CLEAN;
}

static enum exit_status cli_service_faults(const struct arguments *arguments)
{
	json_t *list = json_array();

	for (enum server_fault fault = SERVER_SOUND + 1; fault < SERVER_FAULT_COUNT; fault++) {
		const struct server_fault_info *info = server_fault_info(fault);
		json_t *cases = json_array();
		struct label id;

		for (const char *ids = info->detected_by; text_next_word(&ids, &id);)
			json_append(cases, json_text(id.text));
		json_append(list, json_pack("{ss ss so}", "name", info->name, "description",
					    info->description, "detected_by", cases));
		if (!option_value(arguments, &option_json))
			printf("%s\n    %s\n    Detected by%s\n", info->name, info->description,
			       info->detected_by);
	}
	if (option_value(arguments, &option_json))
		json_print(list, stdout);
	json_decref(list);
	return EXIT_CLEAN;
}

const struct subcommand service_commands[] = {
	{ .name = "service init",
	  .synopsis = " DIR [--country CODE] [--cvca CERT --key KEY] [--host NAME]",
	  .summary = "Make a TR-03129 test PKI: a CVCA, a DV, a control centre and lists",
	  .options = OPTIONS(&option_country, &option_curve, &option_eid, &option_cvca, &option_key,
			     &option_host, &option_date),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_service_init },
	{ .name = "service serve",
	  .synopsis = " DIR [--listen ADDRESS:PORT] [--insecure-http] [--fault NAME]",
	  .summary = "Serve a test PKI at /cvca, /dv and /tcc",
	  .options = OPTIONS(&option_listen, &option_insecure, &option_answer, &option_schema_codes,
			     &option_stall, &option_date, &option_quiet, &option_server_fault),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_service_serve },
	{ .name = "service faults",
	  .synopsis = " [--json]",
	  .summary = "List the defects that the server can have",
	  .options = OPTIONS(&option_json),
	  .run = cli_service_faults },
	{ 0 },
};
