/* lds: run the layer 7 cases on saved files. */
#include "cli/conclude.h"
#include "runner/read/input_files.h"
#include "runner/read/saved_cases.h"

static const struct cli_option option_signer_cases = {
	.name = "signer-cases", .help = "also run the certificate cases on the signer in EF.SOD"
};
static const struct cli_option option_issuer = {
	.name = "issuer",
	.value = "FILE",
	.help = "the CSCA that certifies that signer, or a master list"
};

static bool load_cscas(const struct arguments *arguments, struct buffer *cscas, struct error *error)
{
	const char *path = option_value(arguments, &option_issuer);

	return !path || cscas_read_file(path, cscas, error);
}

static enum exit_status judge(const struct arguments *arguments, const struct saved_files *files,
			      struct view cscas)
{
	struct results results = { .subject = text_copy(arguments->operands[0]),
				   .started = clock_timestamp() };
	struct kept_file kept[FILE_COUNT + 1];
	struct error error;
	struct label names[FILE_COUNT];
	struct conclusion conclusion = { .results = &results, .files = kept };

	for (enum lds_file file = 0; file < FILE_COUNT; file++) {
		names[file] = label_format("files/%s", lds_file_info(file)->saved_as);
		if (files->content[file].at)
			kept[conclusion.file_count++] =
				(struct kept_file){ names[file].text,
						    buffer_view(&files->content[file]) };
	}
	if (cscas.size > 0)
		kept[conclusion.file_count++] = (struct kept_file){ SAVED_CSCAS, cscas };
	saved_files_judge(files, cscas, &results);
	bool ok = !option_value(arguments, &option_signer_cases) ||
		  saved_files_judge_signer(files, cscas, &results, &error);
	enum exit_status status =
		ok ? cli_conclude(arguments, &conclusion) : cli_fail(EXIT_WRONG_CALL, &error);
	results_free(&results);
	return status;
}

static enum exit_status cli_lds(const struct arguments *arguments)
{
	bool with_signer = option_value(arguments, &option_signer_cases);
	struct saved_files files;
	struct buffer cscas = { 0 };
	struct error error;
	bool ok = saved_files_load(arguments->operands[0], with_signer, &files, &error) &&
		  load_cscas(arguments, &cscas, &error);
	enum exit_status status = ok ? judge(arguments, &files, buffer_view(&cscas))
				     : cli_fail(EXIT_WRONG_CALL, &error);

	buffer_free(&cscas);
	saved_files_free(&files);
	return status;
}

const struct subcommand lds_commands[] = {
	{ .name = "lds",
	  .synopsis = " DIR [--signer-cases] [--issuer FILE] [--out DIR] [--json]",
	  .summary = "Run the layer 7 cases on saved files",
	  .options = OPTIONS(&option_signer_cases, &option_issuer, REPORTING_OPTIONS),
	  .least_operands = 1,
	  .most_operands = 1,
	  .run = cli_lds },
	{ 0 },
};
