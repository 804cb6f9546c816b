/* lists build and show. */
#include "certset/list_file.h"
#include "cli/cli.h"
#include "formats/x509/armor.h"
#include "report/list_json.h"

static const struct cli_option option_signer = {
	.name = "signer", .value = "CERT", .help = "the X.509 certificate of the list's signer"
};
static const struct cli_option option_key = { .name = "key",
					      .value = "KEY",
					      .help = "the signer's private key" };
static const struct cli_option option_csca = { .name = "csca",
					       .value = "CERT",
					       .help = "the CSCA's certificate, to enclose" };
static const struct cli_option option_file = { .name = "out",
					       .value = "FILE",
					       .help = "the new file for the signed list" };

static enum exit_status cli_lists_build(const struct arguments *arguments)
{
	const char *out = option_value(arguments, &option_file);
	struct error warning = { "" };
	const struct list_order order = {
		.description = arguments->operands[0],
		.signer = option_value(arguments, &option_signer),
		.key = option_value(arguments, &option_key),
		.csca = option_value(arguments, &option_csca),
		.warning = &warning,
	};
	enum list_kind kind = LIST_DEFECTS;
	struct error error;
	size_t size = 0;

	if (!list_file_write(&order, out, &kind, &size, &error))
		return cli_fail(EXIT_WRONG_CALL, &error);
	if (error_is_set(&warning))
		cli_warn("%s", warning.text);
	text_print_line(stdout, "%s: a %s of %zu bytes", out, list_kind_name(kind), size);
	return EXIT_CLEAN;
}

static enum exit_status cli_lists_show(const struct arguments *arguments)
{
	const char *path = arguments->operands[0];
	struct buffer file = { 0 };
	struct armor armor = { 0 };
	json_t *description = NULL;
	struct error error;

	if (file_read(path, LIST_SIZE_LIMIT, &file, &error)) {
		if (armor_decode(buffer_view(&file), &armor, &error))
			description = list_json(armor.objects[0].der, &error);
		if (!description)
			error_locate(&error, "%s", path);
	}
	armor_free(&armor);
	buffer_free(&file);
	if (!description)
		return cli_fail(EXIT_WRONG_CALL, &error);
	json_print(description, stdout);
	json_decref(description);
	return EXIT_CLEAN;
}

const struct subcommand lists_commands[] = {
	{ .name = "lists build",
	  .synopsis = " DESCRIPTION --signer CERT --key KEY [--csca CERT] --out FILE",
	  .summary = "Make and sign a defect list or a black list",
	  .options = OPTIONS(&option_signer, &option_key, &option_csca, &option_file),
	  .required = OPTIONS(&option_signer, &option_key, &option_file),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_lists_build },
	{ .name = "lists show",
	  .synopsis = " FILE",
	  .summary = "Print a defect list or a black list as such a description",
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_lists_show },
	{ 0 },
};
