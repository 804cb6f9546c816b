/* show: print saved files for a person. */
#include "base/text.h"
#include "cli/cli.h"
#include "runner/read/saved_files.h"

static enum exit_status cli_show(const struct arguments *arguments)
{
	struct saved_files files;
	struct error error;
	bool ok = saved_files_load(arguments->operands[0], false, &files, &error);

	for (enum lds_file file = 0; ok && file < FILE_COUNT; file++) {
		if (files.content[file].at)
			printf("%s, %zu bytes\n", lds_file_info(file)->name,
			       files.content[file].size);
	}
	saved_files_free(&files);
	return ok ? EXIT_CLEAN : cli_fail(EXIT_WRONG_CALL, &error);
}

const struct subcommand show_commands[] = {
	{ .name = "show",
	  .synopsis = " DIR",
	  .summary = "Show saved files for a person",
	  .least_operands = 1,
	  .most_operands = 1,
	  .options = OPTIONS(&option_help),
	  .run = cli_show },
	{ 0 },
};
