/* lists build and show. */
#include <stdlib.h>

#include "base/file_system.h"
#include "certset/list_recipe.h"
#include "cli/cli.h"
#include "formats/x509/armor.h"
#include "report/list_json.h"

enum {
	SIGNER_SIZE_LIMIT = 1 << 20
};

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

static bool read_given(const struct arguments *arguments, const struct cli_option *option,
		       struct buffer *content, struct error *error)
{
	const char *path = option_value(arguments, option);

	return !path || file_read(path, SIGNER_SIZE_LIMIT, content, error);
}

static bool sign(const struct arguments *arguments, const struct made_list *made,
		 struct buffer *list, struct error *error)
{
	struct buffer certificate = { 0 };
	struct buffer key = { 0 };
	struct buffer csca = { 0 };
	bool ok = read_given(arguments, &option_signer, &certificate, error) &&
		  read_given(arguments, &option_key, &key, error) &&
		  read_given(arguments, &option_csca, &csca, error);
	const struct list_signer signer = { buffer_view(&certificate), buffer_view(&key),
					    buffer_view(&csca) };

	ok = ok && signed_list_make(made->kind, buffer_view(&made->content), made->description,
				    &signer, list, error);
	buffer_free(&csca);
	buffer_free(&key);
	buffer_free(&certificate);
	return ok;
}

static enum exit_status cli_lists_build(const struct arguments *arguments)
{
	const char *out = option_value(arguments, &option_file);
	char *folder = path_beside(out, ".");
	struct made_list made = { 0 };
	struct buffer list = { 0 };
	struct error error;
	bool ok = (!path_is_taken(out) ||
		   error_set(&error, "%s: this file exists; name a new one", out)) &&
		  list_recipe_make(arguments->operands[0], &made, &error) &&
		  sign(arguments, &made, &list, &error) &&
		  file_write(folder, path_name(out), buffer_view(&list), WRITE_DURABLE, &error);

	if (ok)
		text_print_line(stdout, "%s: a %s of %zu bytes", out, list_kind_name(made.kind),
				list.size);
	buffer_free(&list);
	made_list_free(&made);
	free(folder);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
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
