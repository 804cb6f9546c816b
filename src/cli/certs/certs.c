/* certs generate, import, renew, check and show. */
#include <stdlib.h>

#include "cli/certs/import.h"
#include "cli/certs/set_report.h"
#include "cli/run/samples.h"
#include "cli/run/subject.h"
#include "report/certificate_text.h"
#include "runner/apps/application.h"
#include "runner/ledger/first_set.h"
#include "runner/ledger/renewal.h"
#include "runner/ledger/round_start.h"

static const struct cli_option option_cvca = {
	.name = "cvca", .value = "CERT", .help = "the certificate of the sample's trust point"
};
static const struct cli_option option_key = { .name = "key",
					      .value = "KEY",
					      .help = "that trust point's private key" };
static const struct cli_option each_cvca = {
	.name = "cvca",
	.value = "CERT",
	.help = "the certificate of the sample's trust point; for eSign that for id-ST, then id-AT",
	.repeatable = true
};
static const struct cli_option each_key = { .name = "key",
					    .value = "KEY",
					    .help = "the private key of each, in the same order",
					    .repeatable = true };
static const struct cli_option option_target = {
	.name = "target", .value = "N", .help = "migrate to the Nth target in the ICS (default 1)"
};
static const struct cli_option option_migrate_back = {
	.name = "migrate-back", .help = "after a migration, make the former algorithm a target"
};

/* A signature card has two roots. Both are the vendor's, or both are new. */
static bool order_esign(const struct arguments *arguments, struct set_order *order,
			struct error *error)
{
	struct text_list certificates = option_values(arguments, &each_cvca);
	struct text_list keys = option_values(arguments, &each_key);

	if (certificates.count == 0 && keys.count == 0)
		return true;
	if (certificates.count != ROOT_LIMIT || keys.count != ROOT_LIMIT)
		return error_set(error, "a signature card has two roots: give --cvca and --key for "
					"id-ST, and again for id-AT");
	order->root_certificate = certificates.items[0];
	order->root_key = keys.items[0];
	order->second_root_certificate = certificates.items[1];
	order->second_root_key = keys.items[1];
	return true;
}

static bool make_order(const struct arguments *arguments, const struct ics *ics,
		       struct set_order *order, struct error *error)
{
	const struct ics_terminal_authentication *ta = &ics->ta;
	const char *chosen = option_value(arguments, &option_target);
	const char *certificate = option_value(arguments, &each_cvca);
	unsigned target = 1;

	if (chosen &&
	    (!text_parse_number(chosen, (unsigned)ta->target_count, &target) || target == 0))
		return error_set(error,
				 "--target %s: the ICS has %zu migration targets, counted from 1",
				 chosen, ta->target_count);
	*order = first_set_order(ics, target - 1);
	order->root_key = option_value(arguments, &each_key);
	if (certificate)
		order->root_certificate = certificate;
	if (order->book == BOOK_ESIGN)
		return order_esign(arguments, order, error);
	return (option_values(arguments, &each_cvca).count < 2 &&
		option_values(arguments, &each_key).count < 2) ||
	       error_set(error, "a passport has one root: give --cvca and --key once");
}

static void print_next_step(const struct certset *set)
{
	for (size_t i = 0; i < set->recipes.root_count; i++)
		text_print_line(stdout,
				"Send %s/%s to the vendor, to personalise the samples with.",
				set->folder, certset_file(&set->recipes.certificates[i]).text);
	puts("The root's key is new, so a sample that has another root will refuse this set.\n"
	     "For such a sample, ask the vendor for its set and use 'emrtdtest certs import'.");
}

static enum exit_status cli_certs_generate(const struct arguments *arguments)
{
	const char *folder = option_value(arguments, &option_out);
	struct certset set = { 0 };
	struct set_order order = { 0 };
	struct error error;
	struct ics ics;
	bool ok = load_ics_with_ta(option_value(arguments, &option_ics), &ics, &error) &&
		  make_order(arguments, &ics, &order, &error) &&
		  certset_generate(&order, folder, &error) &&
		  certset_load(folder, NULL, &set, &error);
	enum exit_status status =
		ok ? set_report_print(&set, &ics, false) : cli_fail(EXIT_WRONG_CALL, &error);

	if (ok && !order.root_key)
		print_next_step(&set);
	if (ok && order.root_key)
		puts("The set holds an unencrypted copy of the root's key.");
	if (ok && order.root_key && !order.root_certificate)
		cli_warn("nothing confirms the trust point's dates in the ICS. If the effective "
			 "date is later than the sample's, the first certificate moves the "
			 "sample's date for good.");

	certset_free(&set);
	ics_free(&ics);
	return status;
}

static enum exit_status cli_certs_import(const struct arguments *arguments)
{
	const char *root = option_value(arguments, &option_cvca);
	enum exit_status status = EXIT_WRONG_CALL;
	struct set_order order = { 0 };
	struct error error;
	struct ics ics;

	if (load_ics_with_ta(option_value(arguments, &option_ics), &ics, &error) &&
	    make_order(arguments, &ics, &order, &error)) {
		if (root)
			order.root_certificate = root;
		status = import_perform(arguments, &ics, &order);
	} else {
		cli_fail(status, &error);
	}
	ics_free(&ics);
	return status;
}

static bool find_start(const struct arguments *arguments, const struct ics *ics,
		       struct round_start *start, struct error *error)
{
	const struct round_folders folders = {
		.ledger = option_value(arguments, &option_ledger),
		.chip = option_value(arguments, &option_chip),
		.set = option_value(arguments, &option_certs),
	};
	bool ok = round_start_find(&folders, ics, start, error);

	if (error_is_set(&start->note))
		text_print_line(stdout, "%s", start->note.text);
	if (error_is_set(&start->warning))
		cli_warn("%s", start->warning.text);
	return ok;
}

static bool renew(const struct arguments *arguments, const struct ics *ics,
		  struct round_start *start, struct error *error)
{
	const char *certificate = option_value(arguments, &option_cvca);
	const char *key = option_value(arguments, &option_key);
	const char *chosen = option_value(arguments, &option_target);
	struct error warning = { "" };
	unsigned target = 1;

	if (application_driver_of(ics)->reset)
		return error_set(error, "a signature card keeps its set; 'emrtdtest esign reset' "
					"readies it for the next round");
	start->certificate = certificate ? text_copy(certificate) : NULL;
	start->key = key ? text_copy(key) : NULL;
	if (chosen && (!text_parse_number(chosen, ICS_LIST_MAX, &target) || target == 0))
		return error_set(error, "--target %s: migration targets are counted from 1",
				 chosen);
	if (!certificate && !find_start(arguments, ics, start, error))
		return false;
	if (!start->key)
		return error_set(error, "%s: its private key is not at hand; name it with --key",
				 start->certificate);
	const struct renewal renewal = {
		.ics = ics,
		.certificate = start->certificate,
		.key = start->key,
		.today = start->has_date ? &start->today : NULL,
		.target = target - 1,
		.migrates_back = option_value(arguments, &option_migrate_back) != NULL,
	};
	bool ok = renewal_write(&renewal, option_value(arguments, &option_out), &warning, error);
	if (ok && error_is_set(&warning))
		cli_warn("%s", warning.text);
	return ok;
}

static enum exit_status cli_certs_renew(const struct arguments *arguments)
{
	const char *folder = option_value(arguments, &option_out);
	char *next_path = path_join(folder, RENEWED_ICS);
	struct round_start start = { 0 };
	struct certset set = { 0 };
	struct ics next = { 0 };
	struct error error;
	struct ics ics;
	bool ok = samples_load_statement(arguments, &ics, &error) && check_has_ta(&ics, &error) &&
		  renew(arguments, &ics, &start, &error) && ics_load(next_path, &next, &error) &&
		  certset_load(folder, NULL, &set, &error);
	enum exit_status status =
		ok ? set_report_print(&set, &next, false) : cli_fail(EXIT_WRONG_CALL, &error);

	if (ok)
		text_print_line(stdout, "Run the next round with --ics %s", next_path);
	certset_free(&set);
	ics_free(&next);
	ics_free(&ics);
	round_start_free(&start);
	free(next_path);
	return status;
}

static enum exit_status cli_certs_check(const struct arguments *arguments)
{
	const char *path = option_value(arguments, &option_ics);
	const char *root = option_value(arguments, &option_cvca);
	struct certset set = { 0 };
	struct ics ics = { 0 };
	struct error error;
	bool ok = (!path || load_ics_with_ta(path, &ics, &error)) &&
		  certset_load(arguments->operands[0], root ? root : ics.ta.trust_point_file, &set,
			       &error);
	const struct ics *declared = path ? &ics : NULL;
	bool as_json = option_value(arguments, &option_json);
	enum exit_status status =
		ok ? set_report_print(&set, declared, as_json) : cli_fail(EXIT_WRONG_CALL, &error);

	certset_free(&set);
	ics_free(&ics);
	return status;
}

/* A card pads the file in which it keeps a chain. */
static bool is_padding(struct view bytes)
{
	for (size_t i = 0; i < bytes.size; i++) {
		if (bytes.at[i] != 0x00 && bytes.at[i] != 0xFF)
			return false;
	}
	return true;
}

static bool show_chain(const char *path, struct view rest, struct error *error)
{
	struct view each = cvc_take_from_chain(&rest);

	if (!certificate_print(stdout, path, each, error))
		return false;
	for (size_t number = 2; !is_padding(rest); number++) {
		char *name = text_format("%s, object %zu", path, number);

		putchar('\n');
		bool ok = certificate_print(stdout, name, cvc_take_from_chain(&rest), error);
		free(name);
		if (!ok)
			return false;
	}
	if (rest.size > 0)
		text_print_line(stdout, "%s: %zu bytes of padding follow", path, rest.size);
	return true;
}

static enum exit_status cli_certs_show(const struct arguments *arguments)
{
	enum exit_status status = EXIT_CLEAN;
	struct buffer file = { 0 };
	struct error error;

	for (size_t i = 0; i < arguments->operand_count; i++) {
		const char *path = arguments->operands[i];

		if (i > 0)
			putchar('\n');
		if (!certset_read_file(path, &file, &error) ||
		    !show_chain(path, buffer_view(&file), &error))
			status = cli_fail(EXIT_WRONG_CALL, &error);
	}
	buffer_free(&file);
	return status;
}

const struct subcommand certs_commands[] = {
	{ .name = "certs generate",
	  .synopsis = " --ics FILE [--cvca CERT --key KEY] --out DIR",
	  .summary = "Make a certificate set, under a vendor's CVCA or a new root",
	  .options = OPTIONS(&option_ics, &each_cvca, &each_key, &option_target, &option_out),
	  .required = OPTIONS(&option_ics, &option_out),
	  .run = cli_certs_generate },
	{ .name = "certs import",
	  .synopsis = " DIR --ics FILE --out DIR",
	  .summary = "Make a certificate set from a vendor's files, whatever their names",
	  .options = OPTIONS(&option_ics, &option_cvca, &option_target, &option_out, &option_json),
	  .required = OPTIONS(&option_ics, &option_out),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_certs_import },
	{ .name = "certs renew",
	  .synopsis = " --ics FILE [--chip DIR | --ledger DIR | --cvca CERT --key KEY] --out DIR",
	  .summary = "Make the set and the ICS for a sample's next round",
	  .options = OPTIONS(&option_ics, SAMPLE_OPTIONS, &option_chip, &option_ledger,
			     &option_certs, &option_cvca, &option_key, &option_target,
			     &option_migrate_back, &option_out),
	  .required = OPTIONS(&option_ics, &option_out),
	  .run = cli_certs_renew },
	{ .name = "certs check",
	  .synopsis = " DIR [--ics FILE] [--cvca CERT]",
	  .summary = "Say whether a folder is a sound certificate set",
	  .options = OPTIONS(&option_ics, &option_cvca, &option_json),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_certs_check },
	{ .name = "certs show",
	  .synopsis = " FILE...",
	  .summary = "Print CV certificates and requests",
	  .least_operands = 1,
	  .most_operands = SIZE_MAX,
	  .run = cli_certs_show },
	{ 0 },
};
